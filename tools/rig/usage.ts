import { readFileSync, writeFileSync } from 'node:fs';

// Read from Linux's /proc. Elsewhere these figures are NaN, and print as a dash.

/** The kernel's USER_HZ, which is the same on every architecture that Node supports. */
const TICKS_PER_SECOND = 100;

function read(pid: number | undefined, file: string): string | undefined {
  try {
    return readFileSync(`/proc/${String(pid)}/${file}`, 'utf8');
  } catch {
    return undefined;
  }
}

/** User and system time, with that of its children, living or not: Postgres works in those. */
export function processorSeconds(pid: number | undefined): number {
  const stat = read(pid, 'stat');
  if (stat === undefined) return NaN;
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const own = fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0);
  const children = read(pid, `task/${String(pid)}/children`)?.match(/\d+/g) ?? [];
  return children.reduce(
    (sum: number, child) => sum + (processorSeconds(Number(child)) || 0),
    own / TICKS_PER_SECOND,
  );
}

/** The highest resident size since the start or `forgetPeak`. */
export function peakMegabytes(pid: number | undefined): number {
  return (Number(/VmHWM:\s*(\d+)/.exec(read(pid, 'status') ?? '')?.[1]) * 1024) / 1e6;
}

export function forgetPeak(pid: number | undefined): void {
  if (read(pid, 'stat') !== undefined) writeFileSync(`/proc/${String(pid)}/clear_refs`, '5');
}
