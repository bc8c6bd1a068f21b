import type { Subscription } from '../api/types';

const HOUR_MS = 3_600_000;
/** `standard` stretches each gap by up to a tenth. */
const JITTER = 1.1;

/**
 * A time from which a replay finds all that an outage cost. A replay goes by when an event was
 * accepted, which for a delivery that has just failed may be a whole retry schedule ago. Starting
 * early does no harm, as what succeeded is not sent again.
 */
export function replayStart(
  subscription: Pick<
    Subscription,
    'status' | 'status_changed_at' | 'created_at' | 'retry_schedule_seconds'
  >,
  failingSince: string | null | undefined,
  now: number,
): number {
  const scheduleMs = subscription.retry_schedule_seconds.reduce((sum, gap) => sum + gap * 1000, 0);
  const end =
    subscription.status === 'disabled'
      ? Date.parse(subscription.status_changed_at)
      : now - 23 * HOUR_MS;
  const start = Math.min(end - scheduleMs * JITTER, failingSince ? Date.parse(failingSince) : end);
  return Math.max(start - HOUR_MS, Date.parse(subscription.created_at));
}
