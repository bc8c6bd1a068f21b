import type { TestTenant } from '@cartwire/testing';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Rig } from '../rig/rig';
import { type BenchRun, medianBy } from './bench-run';
import { coresInUse, type Measurement, secondsOf, servicePids } from './measure';
import type { Workload } from './side-by-side';
import { burstOverHttp, fromKafka, overHttp, steadily } from './workloads';

export const HTTP_CASE = 'HTTP, one event per request';
export const HTTP_SECONDS = 10;
/** V8 goes on compiling for some 30,000 events, and until then a round is up to a third slower. */
export const WARM_UP_SECONDS = 20;
const BROKER_WARM_UP_SECONDS = 60;
export const BURST_EVENTS = 60_000;
export const CALM = { perSecond: 100, seconds: 10 };
/** After a change of load, V8 compiles other code and gives memory back, for about this long. */
const SETTLE_SECONDS = 30;

export function httpFor(run: BenchRun, seconds: number): Workload {
  return (rig, tenants) => overHttp(rig, tenants, run.scaled(seconds));
}

/** Small batches run other code than a flood does, and a calm platform has run it all day. */
export function settleCalm(run: BenchRun): Workload {
  return (rig, tenants) => steadily(rig, tenants, 2 * CALM.perSecond, run.scaled(SETTLE_SECONDS));
}

type SharedCase = (run: BenchRun, rig: Rig, tenants: TestTenant[]) => Promise<void>;

async function share(
  run: BenchRun,
  name: string,
  atLeast: number | undefined,
  round: () => Promise<Measurement>,
): Promise<void> {
  const { shareOfBare = NaN } = await run.againstBare(name, round);
  run.findings.push({ name, value: shareOfBare * 100, unit: '% of bare', atLeast });
}

async function waits(
  run: BenchRun,
  perSecond: number,
  round: () => Promise<Measurement>,
  targets: { p50?: number; p99: number; cores?: number },
): Promise<void> {
  const name = `${perSecond.toLocaleString('en')} events a second`;
  const rounds: Measurement[] = [];
  while (rounds.length < run.options.rounds) rounds.push(await run.round(name, round));
  const { p99Ms } = run.record(name, rounds, (each) => each.p99Ms);
  // The round with the median p99 may be the best or the worst in these.
  const { p50Ms } = medianBy(rounds, (each) => each.p50Ms);
  const cores = coresInUse(medianBy(rounds, coresInUse));
  run.findings.push(
    { name: `${name}, p50`, value: p50Ms, unit: ' ms', atMost: targets.p50 },
    { name: `${name}, p99`, value: p99Ms, unit: ' ms', atMost: targets.p99 },
    { name: `${name}, cores in use`, value: cores, unit: '', atMost: targets.cores },
  );
}

/** These run one after the other on one product. */
export const SHARED_CASES: Record<string, SharedCase> = {
  http: (run, rig, tenants) =>
    share(run, HTTP_CASE, 40, () => overHttp(rig, tenants, run.scaled(HTTP_SECONDS))),

  kafka: (run, rig, tenants) =>
    share(run, 'From Kafka', 55, () => fromKafka(rig, tenants, run.scaled(BURST_EVENTS))),

  large: (run, rig, tenants) => {
    const burst = { events: run.scaled(BURST_EVENTS / 3), bytes: 8 * 1024 };
    const name = 'HTTP, orders of 8 KiB';
    return share(run, name, undefined, () => burstOverHttp(rig, tenants, burst));
  },

  batch: (run, rig, tenants) => {
    const burst = { events: run.scaled(BURST_EVENTS), perRequest: 100, connections: 8 };
    return share(run, 'HTTP, batches of 100', 36, () => burstOverHttp(rig, tenants, burst));
  },

  'fan-out': async (run, rig) => {
    const tenants = await rig.populate({ tenants: 20, subscriptionsEach: 10 });
    const burst = { events: run.scaled(BURST_EVENTS / 10), copies: 10 };
    await share(run, 'One event to 10 subscriptions', 50, () => burstOverHttp(rig, tenants, burst));
  },

  busy: (run, rig, tenants) =>
    waits(run, 1000, () => steadily(rig, tenants, 1000, run.scaled(4)), { p99: 75 }),

  calm: async (run, rig, tenants) => {
    await settleCalm(run)(rig, tenants);
    await waits(
      run,
      CALM.perSecond,
      () => steadily(rig, tenants, CALM.perSecond, run.scaled(CALM.seconds)),
      { p50: 3, p99: 10, cores: 0.35 },
    );
  },

  idle: async (run, rig) => {
    const spent = (): number => secondsOf(Object.values(servicePids(rig)).flat());
    await sleep(run.scaled(SETTLE_SECONDS * 1000));
    const [before, startedAt] = [spent(), performance.now()];
    await sleep(run.scaled(20_000));
    const value = ((spent() - before) * 100_000) / (performance.now() - startedAt);
    run.findings.push({ name: 'Idle, five services', value, unit: '% of a core', atMost: 5 });
  },
};

/** Java compiles what it runs often, which a broker in production has long done. Small requests count most. */
export function warmUpBroker(run: BenchRun): Promise<void> {
  return run.withProduct('warming up the broker', {}, async (rig, tenants) => {
    await overHttp(rig, tenants, run.scaled(BROKER_WARM_UP_SECONDS / 4));
    await fromKafka(rig, tenants, run.scaled(BURST_EVENTS / 2));
    await steadily(rig, tenants, 300, run.scaled(BROKER_WARM_UP_SECONDS));
  });
}

export function runSharedCases(run: BenchRun, names: string[]): Promise<void> {
  return run.withProduct('kafka', {}, async (rig, tenants) => {
    await overHttp(rig, tenants, run.scaled(WARM_UP_SECONDS));
    for (const name of names) await SHARED_CASES[name]?.(run, rig, tenants);
  });
}

export function runEmbedded(run: BenchRun): Promise<void> {
  return run.withProduct('embedded', { embedded: true }, async (rig, tenants) => {
    await overHttp(rig, tenants, run.scaled(WARM_UP_SECONDS / 2));
    const round = (): Promise<Measurement> => overHttp(rig, tenants, run.scaled(HTTP_SECONDS / 2));
    await share(run, 'Embedded log, HTTP', 12, round);
  });
}
