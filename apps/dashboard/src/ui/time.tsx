import { type ReactNode, useEffect, useState } from 'react';
import { fromNow, moment } from './format';

const IN_FULL = { year: 'numeric', second: '2-digit', timeZoneName: 'short' } as const;

export function Time({ at }: { at: string }): ReactNode {
  return (
    <time dateTime={at} title={moment(at, IN_FULL)}>
      {moment(at)}
    </time>
  );
}

/** "5 minutes ago" or "in 5 minutes", kept current. */
export function Ago({ at }: { at: string }): ReactNode {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <time dateTime={at} title={moment(at, IN_FULL)}>
      {fromNow(at, now)}
    </time>
  );
}
