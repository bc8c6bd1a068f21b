import { constants, type PerformanceEntry, PerformanceObserver } from 'node:perf_hooks';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';

/** Buffers count too, and a dispatcher turns over 8 KB of them for each event. */
const HEADROOM_MIB = 56;
/** For a heap that holds a large directory. */
const LEAST_PERCENT = 50;
/** A percentage applies from the next collection on, and at a start the heap may double by then. */
const MOST_PERCENT = 150;

/** How far the heap may outgrow its live objects before the next full collection. */
export function growthPercent(liveBytes: number, headroomMib = HEADROOM_MIB): number {
  const percent = Math.round((100 * headroomMib * 1024 * 1024) / liveBytes);
  return Math.min(Math.max(percent, LEAST_PERCENT), MOST_PERCENT);
}

function isFullCollection(entry: PerformanceEntry): boolean {
  const { detail } = entry as { detail?: { kind?: number } };
  return detail?.kind === constants.NODE_PERFORMANCE_GC_MAJOR;
}

/**
 * Left to V8, the growth is 10% in a service that only reads, which then collects too often, and up to
 * 300% in event-ingest, which passes its memory target. V8 takes only a percentage, so that is set anew
 * after each full collection, for the rest of the process's life.
 */
export function steerHeapGrowth(headroomMib?: number): void {
  const apply = (): void => {
    const percent = growthPercent(getHeapStatistics().used_heap_size, headroomMib);
    setFlagsFromString(`--heap-growing-percent=${percent}`);
  };
  apply();
  new PerformanceObserver((list) => {
    if (list.getEntries().some(isFullCollection)) apply();
  }).observe({ entryTypes: ['gc'] });
}
