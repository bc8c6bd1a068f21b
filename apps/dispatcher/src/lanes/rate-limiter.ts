/** Makes up for timers that fire late, at the price of 2% more in the busiest second. */
const SLACK_MS = 20;

/** Spaces attempts evenly, as a burst would break the receiver's limit in its first second. */
export class RateLimiter {
  private nextAt = 0;

  /** Milliseconds until the next attempt may start. */
  wait(now: number): number {
    return Math.max(0, this.nextAt - now);
  }

  spend(perSecond: number, now: number): void {
    const isBackToBack = now - this.nextAt <= SLACK_MS;
    this.nextAt = (isBackToBack ? this.nextAt : now) + 1000 / perSecond;
  }

  reset(): void {
    this.nextAt = 0;
  }
}
