import { logger } from '@cartwire/telemetry';

export function reportUnreadable(err: unknown, offset: number): void {
  logger('directory').error(
    { err, offset },
    'skipped an unreadable record of the directory stream',
  );
}
