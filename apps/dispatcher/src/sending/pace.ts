import { setTimeout as sleep } from 'node:timers/promises';

export interface Intake {
  /** Whether enough new deliveries are in hand to keep the process busy for a while. */
  readonly isStocked: boolean;
  /** Attempts started so far. */
  readonly started: number;
}

const RECHECK_MS = 4;
/** Shorter samples are mostly noise. */
const SAMPLE_MS = 30;
const BUSY_SHARE = 0.5;
/** 3,000 a second. At the default concurrency, one lane gets there only if answers take 10 ms. */
const BRISK_PER_MS = 3;
/** By then, whatever is still queued has been parked. */
const LONGEST_WAIT_MS = 1000;

/**
 * Decides when to read on. Queues grow for two reasons. If this process is the bottleneck, reading on
 * would only park work that is about to be sent, so it waits. If a receiver is, waiting would delay
 * all the others, so it reads on.
 */
export class Pace {
  private sampledAt = performance.now();
  private loop = performance.eventLoopUtilization();
  private started = 0;
  private isBottleneck = false;

  constructor(private readonly intake: Intake) {}

  async readyForMore(): Promise<void> {
    const giveUpAt = performance.now() + LONGEST_WAIT_MS;
    this.sample();
    while (this.isBottleneck && this.intake.isStocked && performance.now() < giveUpAt) {
      await sleep(RECHECK_MS);
      this.sample();
    }
  }

  private sample(): void {
    const now = performance.now();
    const elapsed = now - this.sampledAt;
    if (elapsed < SAMPLE_MS) return;
    const loop = performance.eventLoopUtilization();
    this.isBottleneck =
      performance.eventLoopUtilization(loop, this.loop).utilization > BUSY_SHARE ||
      this.intake.started - this.started > BRISK_PER_MS * elapsed;
    this.sampledAt = now;
    this.loop = loop;
    this.started = this.intake.started;
  }
}
