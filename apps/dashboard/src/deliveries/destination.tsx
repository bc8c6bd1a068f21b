import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { ApiError } from '../api/api-error';
import { useSubscription } from '../api/queries';

/** A subscription's URL, linked to its page. Rows of one subscription share one request. */
export function Destination({ id }: { id: string }): ReactNode {
  const { data, error } = useSubscription(id);
  if (error instanceof ApiError && error.status === 404) {
    return <span className="muted">A deleted subscription</span>;
  }
  return (
    <Link className="subtle" href={`/subscriptions/${encodeURIComponent(id)}`}>
      {data?.url ?? id}
    </Link>
  );
}
