import type { Database } from '@cartwire/database';
import type { Log } from '@cartwire/messaging';

/** Alone it changes nothing, as retry-scheduler skips the facts before its stored positions. */
export function rewindScheduler(log: Log): Promise<void> {
  return log.rewind('scheduler', 'attempts');
}

/**
 * Makes retry-scheduler read every retained fact again, which it does before it releases anything.
 * A timer may be older than the stream's retention, and is then its delivery's only copy. So timers
 * are deleted only on request.
 */
export async function resetTimers(
  database: Database,
  log: Log,
  { discard = false }: { discard?: boolean },
): Promise<void> {
  await rewindScheduler(log);
  await database.query(discard ? 'TRUNCATE timers, timer_positions' : 'TRUNCATE timer_positions');
}
