import type { Log } from '@cartwire/messaging';
import { type ProductProcess, waitFor } from '@cartwire/testing';
import { setTimeout as sleep } from 'node:timers/promises';

/** Fine enough to time a phase of some seconds, and too seldom to cost the detector anything. */
const SAMPLE_MS = 200;
const STALL_MS = 60_000;

export interface FoldResult {
  events: number;
  perSecond: number;
  cpuMicrosPerEvent: number;
  /** The highest resident memory while each quarter of the events was folded. */
  peakMegabytes: number[];
}

export async function usageOf(
  detector: ProductProcess,
): Promise<{ cpuSeconds: number; megabytes: number }> {
  const text = await (await fetch(`${detector.url}/metrics`)).text();
  const read = (name: string): number =>
    Number(new RegExp(`^cartwire_process_${name} (\\S+)`, 'm').exec(text)?.[1]);
  return { cpuSeconds: read('cpu_seconds_total'), megabytes: read('resident_memory_bytes') / 1e6 };
}

/** Starts the detector on a backlog, and times it from its joining the group to its last commit. */
export async function foldBacklog(
  detector: ProductProcess,
  log: Log,
  progress: (left: number) => void,
): Promise<FoldResult> {
  const mark = await log.mark('events');
  const events = await log.lag('cart-detector', mark);
  await detector.start({ wait: false });
  // It listens before it consumes, so the time includes joining the group.
  const before = await waitFor(() => usageOf(detector), { what: 'the detector to listen' });
  const startedAt = performance.now();
  const peakMegabytes: number[] = [];
  let [left, movedAt, usage] = [events, startedAt, before];
  while (left > 0) {
    await sleep(SAMPLE_MS);
    const quarter = Math.floor(4 * (1 - left / events));
    const lag = await log.lag('cart-detector', mark);
    if (lag < left) [left, movedAt] = [lag, performance.now()];
    if (performance.now() - movedAt > STALL_MS) {
      throw new Error(`The detector stalled with ${left} events left:\n${detector.logs()}`);
    }
    usage = await usageOf(detector);
    peakMegabytes[quarter] = Math.max(peakMegabytes[quarter] ?? 0, Math.round(usage.megabytes));
    progress(left);
  }
  return {
    events,
    perSecond: Math.round((events * 1000) / (movedAt - startedAt)),
    cpuMicrosPerEvent: Math.round(((usage.cpuSeconds - before.cpuSeconds) * 1e6) / events),
    peakMegabytes: peakMegabytes.filter(Boolean),
  };
}
