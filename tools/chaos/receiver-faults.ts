import { Ledger, percentile } from '../rig/ledger';
import { publishSteadily } from '../rig/loads';
import { figure } from '../rig/table';
import { forgetPeak, peakMegabytes } from '../rig/usage';
import type { Result, Scenario } from './scenario';

const TENANTS = 20;
const MOST_MEGABYTES = 400;
/** The profile's second gap is five minutes, after which the ledger has counted a retry as lost. */
const FULL_FIELDS = { retry_schedule_seconds: [5, 30, 30, 30, 30, 30, 30, 30, 30] };
const SHORT_FIELDS = { timeout_seconds: 1, retry_schedule_seconds: [1, 1, 2, 2, 4, 4] };

interface Trouble {
  /** The tenant, and so the endpoint, of an event. */
  tenantOf: (number: number) => number;
  /** The first so many endpoints misbehave. */
  endpoints: number;
  behaviour: 'hang' | 'slow';
}

/** Compares the healthy receivers' waits under one load, without and with the trouble. */
function isolation({ tenantOf, endpoints, behaviour }: Trouble): Scenario['run'] {
  return async (rig, { events, rate, short }): Promise<Result> => {
    const fields = short ? SHORT_FIELDS : FULL_FIELDS;
    const tenants = await rig.populate({ tenants: TENANTS, fieldsOf: () => fields });
    const isHealthy = (number: number): boolean => tenantOf(number) >= endpoints;
    const publish = async (step: string, count: number): Promise<Ledger> => {
      console.error(`  ${step}`);
      const ledger = new Ledger(Math.ceil(count));
      const keyOf = (number: number): string => tenants[tenantOf(number)]?.key ?? '';
      await publishSteadily({ ...rig.load(ledger, tenants), keyOf }, rate);
      return ledger;
    };
    let lost = await (await publish('Warming up', events / 4)).settle();
    const calm = await publish('With every receiver healthy', events / 2);
    lost += await calm.settle();

    const { pid } = rig.product.process('dispatcher');
    forgetPeak(pid);
    rig.receivers.behaviour = (_number, endpoint) => (endpoint < endpoints ? behaviour : 'ok');
    const troubled = await publish(`With ${endpoints} of ${TENANTS} receivers in trouble`, events);
    console.error('  They recover, and get what waited for them');
    rig.receivers.behaviour = undefined;
    lost += await troubled.settle();

    const before = percentile(calm.waits(isHealthy), 0.99);
    const during = percentile(troubled.waits(isHealthy), 0.99);
    const megabytes = peakMegabytes(pid);
    const breaches = [
      during > 2 * before && 'the healthy receivers’ p99 more than doubled',
      megabytes > MOST_MEGABYTES && `the dispatcher took over ${MOST_MEGABYTES} MB`,
    ].filter((breach): breach is string => !short && breach !== false);
    const remark = `healthy p99 ${figure(during, 1)} ms (${figure(before, 1)} without), dispatcher ${figure(megabytes)} MB`;
    return {
      published: troubled.published,
      lost,
      duplicates: troubled.duplicates,
      remark,
      breaches,
    };
  };
}

export const hanging: Scenario = {
  title: 'A tenth of the receivers hanging',
  run: isolation({ tenantOf: (number) => number % TENANTS, endpoints: 2, behaviour: 'hang' }),
};

export const flood: Scenario = {
  title: 'Half of all events for one slow receiver',
  run: isolation({
    tenantOf: (number) => (number % 2 === 0 ? 0 : 1 + ((number >> 1) % (TENANTS - 1))),
    endpoints: 1,
    behaviour: 'slow',
  }),
};
