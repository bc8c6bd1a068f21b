import { type TestTenant, waitFor } from '@cartwire/testing';
import { Ledger } from '../rig/ledger';
import { publishFlatOut } from '../rig/loads';
import type { Rig, RigOptions } from '../rig/rig';
import { figure } from '../rig/table';
import { type BenchRun, medianBy } from './bench-run';
import { costEach, type Measurement } from './measure';
import { seedDeliveries, seedTimers } from './seeds';
import { BURST_EVENTS } from './speed-cases';
import { burstOverHttp, fromKafka } from './workloads';

type Round = () => Promise<Measurement>;

const DAY_SECONDS = 86_400;

/** Compares the processor time of a delivery from Kafka before and after `grow`, in one product. */
function growth(
  name: string,
  grow: (run: BenchRun, rig: Rig, tenants: TestTenant[], small: Round) => Promise<Round>,
  { rounds, ...options }: RigOptions & { rounds?: number } = {},
): (run: BenchRun) => Promise<void> {
  return (run) =>
    run.withProduct(name, options, async (rig, tenants) => {
      const small: Round = () => fromKafka(rig, tenants, run.scaled(BURST_EVENTS));
      await small();
      const before = await run.repeated(`Before: ${name}`, small, costEach);
      const after = await run.repeated(
        name,
        await grow(run, rig, tenants, small),
        costEach,
        rounds,
      );
      const value = (100 * costEach(after)) / costEach(before);
      run.findings.push({ name, value, unit: '% of the small case’s cost', atMost: 120 });
    });
}

async function withWaitingRetries(run: BenchRun, rig: Rig, tenants: TestTenant[]): Promise<void> {
  for (const tenant of tenants) {
    const { body } = await tenant.get<{ data: { id: string }[] }>('/v1/subscriptions');
    const path = `/v1/subscriptions/${String(body.data[0]?.id)}`;
    await tenant.patch(path, { retry_schedule_seconds: [DAY_SECONDS] });
  }
  rig.receivers.behaviour = () => 'fail';
  await publishFlatOut(rig.load(new Ledger(tenants.length), tenants));
  await waitFor(
    async () => (await rig.database.query('SELECT FROM timers')).length === tenants.length,
  );
  rig.receivers.behaviour = undefined;
  await seedTimers(rig.database, run.scaled(1_000_000), Date.now());
  await rig.product.process('retry-scheduler').restart();
}

/** From spawning all five services until the last is ready. */
async function timeStart(run: BenchRun, rig: Rig, name: string, atMost?: number): Promise<void> {
  const rounds: number[] = [];
  while (rounds.length < run.options.rounds) {
    await rig.product.stop();
    const startedAt = performance.now();
    await rig.product.start();
    const seconds = (performance.now() - startedAt) / 1000;
    console.error(`  ${name}: ${figure(seconds, 1)} s`);
    rounds.push(seconds);
  }
  run.findings.push({ name, value: medianBy(rounds, Number), unit: ' s', atMost });
}

export const GROWTH_CASES: Record<string, (run: BenchRun) => Promise<void>> = {
  tenfold: growth(
    'Ten times the events',
    (run, rig, tenants) =>
      Promise.resolve(() => fromKafka(rig, tenants, run.scaled(BURST_EVENTS * 10))),
    { rounds: 1 },
  ),

  subscriptions: growth(
    '10,000 subscriptions on 1,000 origins',
    async (run, rig) => {
      const tenants = await rig.populate({
        tenants: Math.ceil(run.scaled(1000)),
        subscriptionsEach: 10,
        fieldsOf: (endpoint) => ({ store_ids: [endpoint % 10] }),
      });
      const storeOf = (number: number): string =>
        `"store_id":${Math.floor(number / tenants.length) % 10},`;
      const round: Round = () => fromKafka(rig, tenants, run.scaled(BURST_EVENTS), storeOf);
      await round();
      return round;
    },
    { origins: 1000 },
  ),

  retries: growth('A million waiting retries', async (run, rig, tenants, small) => {
    await withWaitingRetries(run, rig, tenants);
    await small();
    return small;
  }),

  stored: growth('Three million deliveries stored', async (run, rig, _tenants, small) => {
    await seedDeliveries(rig.database, run.scaled(3_000_000), Date.now() - 600_000);
    return small;
  }),

  size: (run) =>
    run.withProduct('size', {}, async (rig, tenants) => {
      const costPerByte = async (name: string, bytes: number): Promise<number> => {
        const burst = { bytes, events: run.scaled(200e6 / bytes), connections: 8 };
        const round: Round = () => burstOverHttp(rig, tenants, burst);
        return costEach(await run.repeated(name, round, costEach)) / bytes;
      };
      const small = await costPerByte('Events of 10 KiB', 10 * 1024);
      // The envelope counts towards the limit.
      const large = await costPerByte('Events of 1 MiB', 1024 * 1024 - 100);
      const unit = '% of the cost per byte at 10 KiB';
      run.findings.push({
        name: 'Events of 1 MiB',
        value: (100 * large) / small,
        unit,
        atMost: 100,
      });
    }),

  start: (run) =>
    run.withProduct('start', {}, async (rig) => {
      await timeStart(run, rig, 'Start with 20 subscriptions');
      console.error('  Creating subscriptions through the API, which takes some minutes');
      await rig.populate({ tenants: Math.ceil(run.scaled(1000)), subscriptionsEach: 100 });
      await timeStart(run, rig, 'Start with 100,000 subscriptions', 6);
    }),
};
