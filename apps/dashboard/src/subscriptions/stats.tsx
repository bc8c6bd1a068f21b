import type { ReactNode } from 'react';
import { api, read } from '../api/client';
import type { Stats } from '../api/types';
import { percent, words } from '../ui/format';
import { Ago } from '../ui/time';

export async function readStats(ids: string[]): Promise<Stats[]> {
  if (ids.length === 0) return [];
  const query = { subscription_ids: ids.join(',') };
  return (await read(api.GET('/v1/subscription-stats', { params: { query } }))).data;
}

export function SuccessRate({ stats }: { stats?: Stats }): ReactNode {
  const rate = stats?.success_rate ?? null;
  if (rate === null) return <span className="muted">No attempts</span>;
  return (
    <span className="rate">
      <progress aria-hidden value={rate} />
      {percent(rate)}
    </span>
  );
}

export function LastError({ stats }: { stats?: Stats }): ReactNode {
  if (!stats?.last_error || !stats.last_failure_at) return <span className="muted">None</span>;
  return (
    <>
      <span className={stats.failing_since ? 'error' : undefined}>{words(stats.last_error)}</span>{' '}
      <small className="muted under">
        <Ago at={stats.last_failure_at} />
      </small>
    </>
  );
}
