import type { Log, NewRecord } from '@cartwire/messaging';
import { type DeliveryHeader, encodeFact, type FactRecord } from '@cartwire/schema';
import { logger } from '@cartwire/telemetry';
import type { CommitHold } from './commit-hold';

/**
 * Three processes pay for each append, so a fact waits as long as it can. The next delivery of an
 * ordered key waits for it, and so does the release of more parked work. Nothing waits for a first
 * attempt's, but a kill repeats this much more of what was sent.
 */
function gatherMs({ ordered, tracked }: DeliveryHeader): number {
  if (ordered) return 0;
  return tracked ? 20 : 100;
}

/** Gathers facts into appends to the attempts stream. */
export class FactWriter {
  /** Gathered or being written. */
  unwrittenBytes = 0;
  private records: NewRecord[] = [];
  private holds: CommitHold[] = [];
  private timer?: NodeJS.Timeout;
  private dueAt = Infinity;
  private readonly appends = new Set<Promise<void>>();

  constructor(private readonly log: Pick<Log, 'append'>) {}

  write(fact: FactRecord, hold: CommitHold | undefined): void {
    const value = encodeFact(fact);
    this.records.push({ key: fact.header.delivery.subscriptionId, value });
    this.unwrittenBytes += value.length;
    if (hold) this.holds.push(hold);
    const wait = gatherMs(fact.header.delivery);
    const dueAt = performance.now() + wait;
    if (dueAt >= this.dueAt) return;
    clearTimeout(this.timer);
    this.dueAt = dueAt;
    this.timer = setTimeout(() => this.append(), wait);
  }

  /** Resolves once every fact so far is durable, or the log has closed. */
  async flush(): Promise<void> {
    this.append();
    await Promise.all(this.appends);
  }

  private append(): void {
    clearTimeout(this.timer);
    this.dueAt = Infinity;
    const { records, holds } = this;
    if (records.length === 0) return;
    this.records = [];
    this.holds = [];
    const append = this.log
      .append('attempts', records)
      .then(
        () => holds.forEach((hold) => hold.releaseOne()),
        (err: unknown) => {
          logger('sender').error({ err }, 'could not record attempts, which will be repeated');
          holds.forEach((hold) => hold.fail(err));
        },
      )
      .finally(() => {
        for (const { value } of records) this.unwrittenBytes -= value.length;
        this.appends.delete(append);
      });
    this.appends.add(append);
  }
}
