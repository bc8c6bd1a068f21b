import { describeWithKafka } from '@cartwire/testing';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { setTimeout as sleep } from 'node:timers/promises';
import { dataOf, is, range, useShops } from './shop.fixture';

const once = ({ attempt_count }: any) => attempt_count === 1;

describeWithKafka('lanes', () => {
  const shops = useShops({ log: 'kafka' });

  test.concurrent(
    'a hanging receiver delays nobody, and its backlog costs no attempt',
    async () => {
      let release!: (status: number) => void;
      const released = new Promise<number>((resolve) => (release = resolve));
      const shop = await shops.open({ max_concurrency: 3, timeout_seconds: 30 }, () => released);
      const other = await shops.open();
      await shop.tenant.subscribe({ url: other.receiver.url });
      await shop.publishMany(range(80));
      await other.receiver.received(80);
      await shop.logged(80, is('pending'));
      expect(shop.receiver.requests).toHaveLength(3);
      release(200);
      expect((await shop.logged(80, is('success'))).every(once)).toBe(true);
      expect(shop.receiver.requests).toHaveLength(80);
    },
  );

  test.concurrent('max_concurrency holds while parked work drains', async () => {
    let [open, most] = [0, 0];
    const shop = await shops.open({ max_concurrency: 2 }, async () => {
      most = Math.max(most, ++open);
      await sleep(100);
      open--;
      return 200;
    });
    await shop.publishMany(range(40));
    await shop.logged(40, is('success'));
    expect(most).toBe(2);
  });

  test.concurrent('a rate limit spreads a burst, at no cost in attempts', async () => {
    const shop = await shops.open({ rate_limit_per_second: 10 });
    const publishedAt = Date.now();
    await shop.publishMany(range(30));
    expect((await shop.logged(30, is('success'))).every(once)).toBe(true);
    shop.receiver.requests.forEach(({ receivedAt }, index) =>
      expect(receivedAt - publishedAt).toBeGreaterThanOrEqual(index * 100),
    );
  });

  test.concurrent('an open circuit spares a dead receiver, and a probe finds it back', async () => {
    // It opens at the twentieth different delivery. On a slow machine that takes seconds, in which
    // retries may come, and must not run out.
    const fields = { max_concurrency: 1, retry_schedule_seconds: [...range(8).fill(5), 3600] };
    const tried = new Set();
    let opening = Infinity;
    const shop = await shops.open(fields, (request) => {
      if (tried.add(dataOf(request).n).size === 20) opening = Math.min(opening, request.number);
      return request.number > opening + 1 ? 200 : 503;
    });
    await shop.publishMany(range(60));
    await shop.logged(60, is('success'));
    const times = shop.receiver.requests.map(({ receivedAt }) => receivedAt);
    expect(times).toHaveLength(opening + 1 + 60);
    expect(times[opening] - times[opening - 1]).toBeGreaterThanOrEqual(990);
    expect(times[opening + 1] - times[opening]).toBeGreaterThanOrEqual(1990);
  });

  test.concurrent('an open circuit keeps no delivery waiting for ever', async () => {
    const shop = await shops.open(
      { profile: 'heseya', max_concurrency: 4, retry_schedule_seconds: [1] },
      () => 503,
    );
    await shop.publishMany(range(50));
    const failed = await shop.logged(50, is('failed'));
    expect(failed.every(({ attempt_count }) => attempt_count === 2)).toBe(true);
  });

  test.concurrent('deliveries wait while paused, and fail when disabled', async () => {
    const shop = await shops.open();
    await shop.change({ status: 'paused' });
    await shop.publishMany(range(3));
    await shop.logged(3, is('pending'));
    expect(shop.receiver.requests).toEqual([]);
    await shop.change({ status: 'active' });
    await shop.logged(3, is('success'));
    await shop.change({ status: 'paused' });
    await shop.publishMany(range(2));
    await shop.logged(2, is('pending'));
    await shop.change({ status: 'disabled' });
    await shop.logged(2, is('failed'));
    expect(shop.receiver.requests).toHaveLength(3);
  });

  test.concurrent('an ordered key waits for its retries, while other keys go on', async () => {
    let isStuck = true;
    const arrived: number[] = [];
    const fields = { ordered: true, retry_schedule_seconds: range(20).fill(2) };
    const shop = await shops.open(fields, (request) => {
      const { n } = dataOf(request);
      if (n === 0 && isStuck) return 400;
      arrived.push(n);
      return 200;
    });
    await shop.publishMany(range(12), (n) => ({ key: n % 2 }));
    await shop.logged(6, is('success'));
    isStuck = false;
    await shop.logged(12, is('success'));
    expect(arrived).toEqual([1, 3, 5, 7, 9, 11, 0, 2, 4, 6, 8, 10]);
  });

  test.concurrent('an exhausted delivery releases its key', async () => {
    const shop = await shops.open({ ordered: true, retry_schedule_seconds: [1] }, (request) =>
      dataOf(request).n === 1 ? 500 : 200,
    );
    await shop.publishMany(range(3), () => ({ key: 'order-1' }));
    await shop.logged(2, is('success'));
    expect(shop.receiver.requests.map((request) => dataOf(request).n)).toEqual([0, 1, 1, 2]);
  });

  const kafka = () => new Kafka({ brokers: shops.stack.kafkaBrokers, logLevel: logLevel.NOTHING });

  async function limit({ tenant }: { tenant: { id: string } }, max_events_per_second: unknown) {
    return shops.stack.admin.patch(`/v1/tenants/${tenant.id}`, { max_events_per_second });
  }

  test.concurrent('over HTTP, what exceeds max_events_per_second gets 429', async () => {
    const [shop, other] = await Promise.all([shops.open(), shops.open()]);
    const event = { topic: 'order.created', data: {} };
    expect((await limit(shop, 0)).body.field).toBe('max_events_per_second');
    expect((await limit(shop, 1)).body.max_events_per_second).toBe(1);
    await shop.publishMany(range(90));
    for (const refused of [
      await shop.tenant.post('/v1/events', event),
      await shop.tenant.post('/v1/events/batch', { events: [event] }),
      await shops.stack.admin.post('/v1/events', { ...event, tenant_id: shop.tenant.id }),
    ]) {
      expect(refused).toMatchObject({ status: 429, body: { code: 'rate_limited' } });
      expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(30);
    }
    await other.publish();
    expect((await limit(shop, null)).body.max_events_per_second).toBeNull();
    await shop.publish();
    await shop.logged(91, is('success'));
    expect(shop.receiver.requests).toHaveLength(91);
  });

  // Not concurrent: kafkajs loads modules late, which Jest refuses once a test beside it has ended.
  test('from Kafka, what exceeds it waits its turn and is never dropped', async () => {
    const shop = await shops.open({ ordered: true });
    await limit(shop, 10);
    const producer = kafka().producer({ createPartitioner: Partitioners.DefaultPartitioner });
    await producer.connect();
    const messages = range(40).map((n) => ({
      key: 'one',
      value: JSON.stringify({
        tenant_id: shop.tenant.id,
        topic: 'order.created',
        key: 'one',
        data: { n },
      }),
    }));
    const sentAt = Date.now();
    await producer
      .send({ topic: shops.stack.inputTopic, messages })
      .finally(() => producer.disconnect());
    const requests = await shop.receiver.received(40);
    expect(requests.map((request) => dataOf(request).n)).toEqual(range(40));
    expect(requests[39].receivedAt - sentAt).toBeGreaterThanOrEqual(3000);
  });
});
