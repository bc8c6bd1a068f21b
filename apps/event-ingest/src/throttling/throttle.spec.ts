import { Directory } from '@cartwire/directory';
import { Throttle } from './throttle';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

const eventsOf = (tenantId: string, count: number) => Array(count).fill({ tenantId });

/** One replica in front of a router that reads `perSecond` events. */
function createIngest(limits: Record<string, number> = {}, subscribers = ['a', 'calm']) {
  const router = { written: 0, read: 0, perSecond: 2000, isReachable: true };
  setInterval(
    () => (router.read = Math.min(router.written, router.read + router.perSecond / 20)),
    50,
  );
  const log: any = {
    mark: jest.fn(() =>
      router.isReachable
        ? Promise.resolve({ ends: [{ offset: router.written }] })
        : new Promise(() => undefined),
    ),
    lag: async (_group, { ends }) => ends[0].offset - router.read,
  };
  const directory = new Directory({ keyIds: [] } as any);
  const put = (kind: string, id: string, fields: object) =>
    directory.apply({ kind, id, version: 1, state: { id, ...fields } } as any);
  for (const id of ['a', 'b', 'calm']) put('tenant', id, { maxEventsPerSecond: limits[id] });
  for (const id of subscribers)
    put('subscription', id, { tenantId: id, topics: ['*'], profile: 'standard' });
  const throttle = new Throttle(directory, log);
  /** Resolves to how long the events take to be accepted and then routed. */
  async function publish(events: any[], caller: string | null = events[0].tenantId) {
    const start = Date.now();
    const { length } = await throttle.admitRequest(
      caller,
      () => events,
      () => undefined,
    );
    router.written += length;
    return Date.now() - start + ((router.written - router.read) * 1000) / router.perSecond;
  }
  /** Sixteen connections, each sending its next batch 20 ms after its answer. */
  function flood(tenantId: string, caller: string | null = tenantId) {
    const next = () =>
      void publish(eventsOf(tenantId, 200), caller).then(() => setTimeout(next, 20));
    for (let started = 0; started < 16; started++) next();
  }
  return { router, log, throttle, publish, flood };
}

describe('max_events_per_second', () => {
  const retryAfter = (work: Promise<unknown>) =>
    work.then(
      () => 0,
      ({ extra }) => extra.retryAfterSeconds,
    );

  test('admits a second’s worth at once, and then that many a second', async () => {
    const { publish, router } = createIngest({ a: 10 });
    for (let tick = 0; tick <= 1000; tick++) {
      await retryAfter(publish(eventsOf('a', 1)));
      jest.advanceTimersByTime(10);
    }
    expect(router.written).toBeGreaterThanOrEqual(109);
    expect(router.written).toBeLessThanOrEqual(110);
  });

  test('lets a larger batch pay off afterwards, and Retry-After is then true', async () => {
    const { publish } = createIngest({ a: 10 });
    expect(await retryAfter(publish(eventsOf('a', 100)))).toBe(0);
    expect(await retryAfter(publish(eventsOf('a', 100)))).toBe(10);
    jest.advanceTimersByTime(10_000);
    expect(await retryAfter(publish(eventsOf('a', 100)))).toBe(0);
  });

  test('refuses a batch of several tenants whole, at no cost to any of them', async () => {
    const { publish } = createIngest({ a: 10, b: 10 });
    await publish(eventsOf('b', 10));
    await expect(publish([...eventsOf('a', 10), ...eventsOf('b', 1)], null)).rejects.toThrow(
      'tenant b',
    );
    expect(await retryAfter(publish(eventsOf('a', 10)))).toBe(0);
  });
});

describe('a flood without a limit', () => {
  test.each(['a', null])(
    'with the key of %s keeps the router busy and its backlog short',
    async (caller) => {
      const { flood, publish, router } = createIngest();
      flood('a', caller);
      const waits: number[] = [];
      for (let tick = 0; tick < 200; tick++) {
        void publish(eventsOf('calm', 1), caller && 'calm').then((wait) => waits.push(wait));
        await jest.advanceTimersByTimeAsync(100);
      }
      expect(Math.max(...waits)).toBeLessThan(500);
      expect(router.read).toBeGreaterThan(0.95 * 20 * router.perSecond);
    },
  );

  test('does not starve a tenant that is less busy, over HTTP or from Kafka', async () => {
    const { flood, throttle, router } = createIngest();
    flood('a');
    let admitted = 0;
    for (let tick = 0; tick < 200; tick++) {
      for (let each = 0; each < 25; each++)
        if (!throttle.admitRecord({ tenantId: 'b' } as any) && ++admitted) router.written++;
      await jest.advanceTimersByTimeAsync(50);
    }
    expect(admitted).toBeGreaterThan(0.9 * 200 * 25);
  });

  test.each([{ perSecond: 0 }, { isReachable: false }])(
    'is let through with %j',
    async (trouble) => {
      const { flood, router } = createIngest();
      Object.assign(router, trouble);
      flood('a');
      await jest.advanceTimersByTimeAsync(5000);
      expect(router.written).toBeGreaterThan(100_000);
    },
  );

  test('gets half of the router while that catches up after an outage', async () => {
    const { flood, router } = createIngest();
    router.written = 1_000_000;
    flood('a');
    await jest.advanceTimersByTimeAsync(20_000);
    expect((router.written - 1_000_000) / router.read).toBeCloseTo(0.5, 1);
  });

  test.each(['a', null])(
    'with the key of %s is let through if it can delay nobody',
    async (caller) => {
      const { throttle, log } = createIngest({}, ['a']);
      for (let batch = 0; batch < 10; batch++) {
        const admitted = throttle.admitRequest(
          caller,
          () => eventsOf('a', 1000),
          () => undefined,
        );
        expect(admitted).toHaveLength(1000);
      }
      expect(throttle.admitRecord({ tenantId: 'a' } as any)).toBeUndefined();
      await jest.advanceTimersByTimeAsync(1000);
      expect(log.mark).not.toHaveBeenCalled();
    },
  );

  test('is let through when the process stops', async () => {
    const { publish, throttle } = createIngest();
    await publish(eventsOf('a', 1000));
    const waiting = publish(eventsOf('a', 1));
    await throttle.onModuleDestroy();
    expect(await waiting).toBeGreaterThan(0);
  });
});

test('calm tenants cost no look at the router', async () => {
  const { publish, log } = createIngest();
  for (let tick = 0; tick < 100; tick++) {
    await publish(eventsOf('a', 20));
    await jest.advanceTimersByTimeAsync(100);
  }
  expect(log.mark).not.toHaveBeenCalled();
});
