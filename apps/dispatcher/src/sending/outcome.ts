import type { Attempt, DeliveryHeader, Standing } from '@cartwire/schema';

export interface RetryPolicy {
  gapsSeconds: readonly number[];
  /** The share by which a gap may be shorter or longer. */
  jitter: number;
  honoursRetryAfter: boolean;
  goneDisables: boolean;
}

export interface Circumstances {
  /** From 0 up to 1. */
  random: number;
  retryAfter?: string;
}

const LONGEST_RETRY_AFTER_MS = 86_400_000;

/** Seconds or an HTTP date. Anything else asks for nothing. */
function requestedWait(retryAfter: string, now: number): number {
  const text = retryAfter.trim();
  if (/^\d+$/.test(text)) return Math.min(Number(text) * 1000, LONGEST_RETRY_AFTER_MS);
  // Date.parse alone would find a date in "-5" or "1.5". The obsolete asctime form names no zone.
  if (!/\d\d:\d\d:\d\d/.test(text)) return 0;
  const date = Date.parse(/GMT|UTC|Z$|[+-]\d\d:?\d\d$/.test(text) ? text : `${text} GMT`);
  return Number.isNaN(date) ? 0 : Math.min(date - now, LONGEST_RETRY_AFTER_MS);
}

/** Where a delivery stands after an attempt. `step` counts the earlier attempts of the round. */
export function standingAfter(
  attempt: Attempt,
  step: number,
  policy: RetryPolicy,
  { random, retryAfter }: Circumstances,
): Standing {
  if (attempt.error === null) return { state: 'succeeded' };
  if (attempt.httpStatus === 410 && policy.goneDisables) return { state: 'failed', reason: 'gone' };
  const gap = policy.gapsSeconds[step];
  if (gap === undefined) return { state: 'failed', reason: 'exhausted' };
  const endedAt = attempt.startedAt + attempt.durationMs;
  const planned = gap * 1000 * (1 + policy.jitter * (2 * random - 1));
  const requested = retryAfter && policy.honoursRetryAfter ? requestedWait(retryAfter, endedAt) : 0;
  return { state: 'retrying', dueAt: endedAt + Math.round(Math.max(planned, requested)) };
}

export function countAttempt(delivery: DeliveryHeader, { startedAt }: Attempt): void {
  delivery.attempts++;
  delivery.step++;
  delivery.roundStartedAt ??= startedAt;
  delivery.firstAttemptAt ??= startedAt;
}
