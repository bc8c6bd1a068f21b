import type { Log, NewRecord } from '@cartwire/messaging';
import {
  encodeDelivery,
  encodeFact,
  type EventRecord,
  newDelivery,
  type Subscription,
} from '@cartwire/schema';

/** A batch of 2 MB for 100 subscriptions is 200 MB, so it is written in parts of about this size. */
const PART_BYTES = 4 * 1024 * 1024;

/** Turns events into deliveries, and writes them with at most two parts in memory. */
export class FanOut {
  private deliveries: NewRecord[] = [];
  private facts: NewRecord[] = [];
  private bytes = 0;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(private readonly log: Pick<Log, 'append'>) {}

  get isFull(): boolean {
    return this.bytes >= PART_BYTES;
  }

  /** An ordered delivery starts out with the retry-scheduler, which releases one of a key at a time. */
  add(
    { header: event, data }: EventRecord,
    subscription: Subscription,
    directoryPosition: number,
  ): void {
    const key = subscription.id;
    const delivery = newDelivery(event, key);
    if (subscription.ordered && event.key !== undefined) {
      const header = {
        delivery: { ...delivery, revision: 1, ordered: true, tracked: true },
        at: Date.now(),
        standing: { state: 'parked', reason: 'ordered' },
      } as const;
      this.keep(this.facts, { key, value: encodeFact({ header, data }) });
    } else {
      this.keep(this.deliveries, {
        key,
        value: encodeDelivery({ header: delivery, directoryPosition, data }),
      });
    }
  }

  /** Starts writing what was added, then waits for the part before it. */
  async write(): Promise<{ durable: Promise<unknown> }> {
    const { deliveries, facts, writing: earlier } = this;
    this.deliveries = [];
    this.facts = [];
    this.bytes = 0;
    const durable = Promise.all([
      deliveries.length > 0 && this.log.append('deliveries', deliveries),
      facts.length > 0 && this.log.append('attempts', facts),
    ]);
    // A failure reaches the log through `durable`, and must not fail the next batch too.
    this.writing = durable.catch(() => undefined);
    await earlier;
    return { durable };
  }

  private keep(records: NewRecord[], record: NewRecord): void {
    records.push(record);
    this.bytes += record.value.length;
  }
}
