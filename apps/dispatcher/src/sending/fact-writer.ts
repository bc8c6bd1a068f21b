import type { Log, NewRecord } from '@cartwire/messaging';
import { encodeFact, type FactRecord } from '@cartwire/schema';
import { logger } from '@cartwire/telemetry';
import type { CommitHold } from './commit-hold';

/**
 * No receiver waits for the fact of a first attempt, and three processes pay for each append. A kill
 * repeats this much more of what was sent.
 */
const GATHER_MS = 25;

/** Gathers facts into appends to the attempts stream. */
export class FactWriter {
  /** Gathered or being written. */
  unwrittenBytes = 0;
  private records: NewRecord[] = [];
  private holds: CommitHold[] = [];
  private timer?: NodeJS.Timeout;
  private immediate?: NodeJS.Immediate;
  private readonly appends = new Set<Promise<void>>();

  constructor(private readonly log: Pick<Log, 'append'>) {}

  /** `urgent` facts are those that the retry-scheduler awaits before it releases more. */
  write(fact: FactRecord, hold: CommitHold | undefined, urgent: boolean): void {
    const value = encodeFact(fact);
    this.records.push({ key: fact.header.delivery.subscriptionId, value });
    this.unwrittenBytes += value.length;
    if (hold) this.holds.push(hold);
    if (urgent) this.immediate ??= setImmediate(() => this.append());
    else this.timer ??= setTimeout(() => this.append(), GATHER_MS);
  }

  /** Resolves once every fact so far is durable, or the log has closed. */
  async flush(): Promise<void> {
    this.append();
    await Promise.all(this.appends);
  }

  private append(): void {
    clearTimeout(this.timer);
    clearImmediate(this.immediate);
    this.timer = this.immediate = undefined;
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
