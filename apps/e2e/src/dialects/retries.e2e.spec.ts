import {
  type Receiver,
  type ReceiverHandler,
  type Stack,
  startReceiver,
  startStack,
  waitFor,
} from '@cartwire/testing';
import { Client } from 'pg';
import { tokenOf, VENDOR_RECEIVERS } from './vendor-receivers.fixture';

const STANDARD_GAPS = [5, 300, 1800, 7200, 18000, 36000, 50400, 72000, 86400];
const SHORT_GAP = 0.1;

let stack: Stack;
const receivers: Receiver[] = [];

beforeAll(async () => {
  stack = await startStack({ log: 'embedded', env: { CARTWIRE_FAILING_AFTER_SECONDS: '3' } });
});
afterAll(() => Promise.all([stack?.close(), ...receivers.map((each) => each.close())]));

/** A tenant with one subscription, whose receiver answers as `handler` does. */
async function given(profile: string, handler: ReceiverHandler, fields: object = {}) {
  const [tenant, receiver] = await Promise.all([stack.createTenant(), startReceiver(handler)]);
  receivers.push(receiver);
  const made = await tenant.subscribe({ url: receiver.url, profile, ...fields });
  const path = `/v1/subscriptions/${made.id}`;
  return {
    made,
    receiver,
    change: async (change: object) => expect((await tenant.patch(path, change)).status).toBe(200),
    publish: (count = 1) =>
      tenant.create('/v1/events/batch', {
        events: Array.from({ length: count }, (_, id) => ({
          topic: 'order.created',
          data: { id },
        })),
      }),
    status: async () => (await tenant.get(path)).body.status,
    /** With their attempts, once `count` of them are as wanted. */
    async deliveries(wanted: (delivery) => boolean, count = 1) {
      const found = await waitFor(async () => {
        const all = (await tenant.get('/v1/deliveries?limit=100')).body.data.filter(wanted);
        return all.length === count && all;
      });
      return Promise.all(
        found.map(async ({ id }) => (await tenant.get(`/v1/deliveries/${id}`)).body),
      );
    },
  };
}

const hasEnded = ({ status }) => status !== 'pending';
const gapAfter = ({ started_at, duration_ms }, next: string) =>
  (Date.parse(next) - Date.parse(started_at) - duration_ms) / 1000;

describe.each([
  { profile: 'standard', timeout: 15, gaps: STANDARD_GAPS, jitter: 0.1, end: 'disabled' },
  { profile: 'jane', timeout: 10, gaps: STANDARD_GAPS, jitter: 0.1, end: 'active' },
  { profile: 'heseya', timeout: 4, gaps: [10, 100, 1000], jitter: 0, end: 'active' },
  { profile: 'rcommerce', timeout: 30, gaps: [5, 25, 120, 600], jitter: 0, end: 'disabled' },
  {
    profile: 'zephyrcart',
    timeout: 10,
    gaps: [60, 300, 900, 3600, 10800, 21600, 43200],
    jitter: 0,
    end: 'failing',
  },
  {
    profile: 'conversio',
    timeout: 10,
    gaps: [600, 1500, 3300, 10200, 22200, 59400],
    jitter: 0,
    end: 'active',
  },
])('$profile', ({ profile, timeout, gaps, jitter, end }) => {
  it.concurrent('plans the first retry by its own schedule', async () => {
    const { made, publish, deliveries } = await given(profile, () => 500);
    expect(made).toMatchObject({ timeout_seconds: timeout, retry_schedule_seconds: gaps });
    await publish();
    const [{ attempts, next_attempt_at }] = await deliveries((each) => each.attempt_count > 0);
    // On a slow machine a gap of 5 s may be over already, and the next one planned.
    const due = gaps[attempts.length - 1];
    const planned = gapAfter(attempts.at(-1), next_attempt_at);
    expect(Math.abs(planned - due)).toBeLessThan(due * jitter + 0.5);
  });

  it.concurrent(
    `makes ${gaps.length + 1} attempts, and the subscription is then ${end}`,
    async () => {
      const { made, receiver, publish, deliveries, status } = await given(profile, () => 500, {
        retry_schedule_seconds: gaps.map(() => SHORT_GAP),
      });
      await publish();
      const [{ attempts, ...delivery }] = await deliveries(hasEnded);
      expect(delivery).toMatchObject({ status: 'failed', attempt_count: gaps.length + 1 });
      for (const [index, next] of attempts.slice(1).entries()) {
        expect(gapAfter(attempts[index], next.started_at)).toBeGreaterThan(SHORT_GAP * 0.8);
      }
      await waitFor(async () => (await status()) === end);

      const { requests } = receiver;
      expect(requests).toHaveLength(gaps.length + 1);
      for (const request of requests) VENDOR_RECEIVERS[profile](request, made.secret);
      const distinct = (valueOf) => new Set(requests.map(valueOf)).size;
      expect(distinct(({ text }) => text)).toBe(1);
      if (profile === 'conversio') expect(distinct(tokenOf)).toBe(requests.length);
      if (profile === 'zephyrcart') {
        expect(distinct(({ headers }) => headers['x-zephyrcart-delivery-id'])).toBe(1);
        expect(
          requests.map(({ headers }) => headers['x-zephyrcart-delivery-attempt']).join(''),
        ).toBe('12345678');
      }
    },
  );
});

it.concurrent('only standard takes 410 as final', async () => {
  const fields = { retry_schedule_seconds: [SHORT_GAP] };
  const [standard, jane] = [
    await given('standard', () => 410, fields),
    await given('jane', () => 410, fields),
  ];
  await Promise.all([standard.publish(), jane.publish()]);
  expect(await standard.deliveries(hasEnded)).toMatchObject([{ attempt_count: 1 }]);
  expect(await jane.deliveries(hasEnded)).toMatchObject([{ attempt_count: 2 }]);
  await waitFor(async () => (await standard.status()) === 'disabled');
  expect(await jane.status()).toBe('active');
});

it.concurrent('only standard lets Retry-After lengthen a gap', async () => {
  const busy = () => ({ status: 429, headers: { 'retry-after': '7200' } });
  for (const [profile, hours] of [
    ['standard', 2],
    ['rcommerce', 1],
  ] as const) {
    const { publish, deliveries } = await given(profile, busy, { retry_schedule_seconds: [3600] });
    await publish();
    const [{ attempts, next_attempt_at }] = await deliveries((each) => each.attempt_count === 1);
    expect(gapAfter(attempts[0], next_attempt_at) / 3600).toBeCloseTo(hours, 1);
  }
});

it.concurrent(
  'a failing zephyrcart subscription is still tried, and a success restores it',
  async () => {
    let answer = 503;
    const { publish, status } = await given('zephyrcart', () => answer);
    await publish();
    await waitFor(async () => (await status()) === 'failing');
    answer = 200;
    await publish();
    await waitFor(async () => (await status()) === 'active');
  },
);

describe("conversio's batch of 40 retries, of which 5% is two", () => {
  const SIZE = 40;

  /** The errors of the second attempts. A pause holds the retries back until all are due. */
  async function retryTogether(answerRetry: (number: number) => number) {
    let release!: () => void;
    const paused = new Promise<void>((resolve) => (release = resolve));
    const { made, receiver, publish, change, deliveries } = await given(
      'conversio',
      ({ number }) => (number <= SIZE ? paused.then(() => 400) : answerRetry(number - SIZE)),
      { retry_schedule_seconds: [SHORT_GAP], max_concurrency: SIZE, timeout_seconds: 60 },
    );
    await publish(SIZE);
    await receiver.received(SIZE);
    await change({ status: 'paused' });
    release();
    const database = new Client(stack.databaseUrl);
    await database.connect();
    const due = `SELECT FROM timers WHERE subscription_id = $1 AND due_at < $2`;
    await waitFor(
      async () => (await database.query(due, [made.id, Date.now()])).rowCount === SIZE,
    ).finally(() => database.end());
    await change({ status: 'active' });
    const ended = await deliveries(hasEnded, SIZE);
    return {
      errors: ended.map(({ attempts }) => attempts[1].error),
      sent: receiver.requests.length - SIZE,
    };
  }

  it.concurrent(
    'is skipped after two failures in a row, at the cost of an attempt each',
    async () => {
      const { errors, sent } = await retryTogether(() => 500);
      expect(sent).toBe(2);
      expect(errors.filter((error) => error === 'skipped')).toHaveLength(SIZE - 2);
    },
  );

  it.concurrent('is sent whole when the failures are apart', async () => {
    const { errors, sent } = await retryTogether((number) => (number % 10 === 5 ? 500 : 200));
    expect(sent).toBe(SIZE);
    expect(errors.filter((error) => error !== null)).toEqual(Array(4).fill('http_error'));
  });
});
