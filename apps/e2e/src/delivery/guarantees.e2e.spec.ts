import { describeOnBothLogs, waitFor } from '@cartwire/testing';
import fc from 'fast-check';
import { Webhook } from 'standardwebhooks';
import { dataOf, is, range, useShops } from './shop.fixture';

/** A JSON object as its tokens, with numbers and escapes that a parser would rewrite. */
const { object: tokens } = fc.letrec<{ value: string[]; array: string[]; object: string[] }>(
  (tie) => {
    const number = fc.constantFrom('13.0', '9007199254740993', '-0', '1E+2', '0.10', '1e999');
    const escaped = fc.constantFrom(
      '"\\u00e9"',
      '"\\/"',
      '"\\ud83d\\ude00"',
      '"\\u0000"',
      '"a \\\\"',
    );
    const text = fc.oneof(
      escaped,
      fc.string({ unit: 'grapheme' }).map((s) => JSON.stringify(s)),
    );
    const key = fc.oneof(text, fc.constantFrom('"2"', '"1"', '"data"', '"__proto__"'));
    const scalar = fc.oneof(number, text, fc.constantFrom('true', 'null')).map((token) => [token]);
    const listed = (open: string, close: string, item: fc.Arbitrary<string[]>) =>
      fc
        .array(item, { maxLength: 5 })
        .map((items) => [open, ...items.flatMap((each) => [',', ...each]).slice(1), close]);
    const member = fc.tuple(key, tie('value')).map(([name, value]) => [name, ':', ...value]);
    return {
      value: fc.oneof({ maxDepth: 3 }, scalar, tie('array'), tie('object')),
      array: listed('[', ']', tie('value')),
      object: listed('{', '}', member),
    };
  },
);

describeOnBothLogs('delivery', (log) => {
  const shops = useShops({ log });

  test('the reference verifier accepts it, under that subscription’s secret alone', async () => {
    const [shop, other] = await Promise.all([shops.open(), shops.open()]);
    const id = await shop.publish({ total: 5 });
    const [{ body, headers }] = await shop.receiver.received();
    expect(new Webhook(shop.subscription.secret).verify(body, headers)).toMatchObject({
      type: 'order.created',
      data: { total: 5 },
    });
    expect(headers['webhook-id']).toBe(id);
    expect(() => new Webhook(other.subscription.secret).verify(body, headers)).toThrow();
    expect(other.receiver.requests).toEqual([]);
  });

  test('500, 500, 200 is one webhook-id three times, and three logged attempts', async () => {
    const shop = await shops.open({ retry_schedule_seconds: [1, 1, 1] }, ({ number }) =>
      number < 3 ? { status: 500, body: 'not yet' } : 200,
    );
    const id = await shop.publish();
    const [delivery] = await shop.logged(1, is('success'));
    const { requests } = shop.receiver;
    expect(requests.map(({ headers }) => headers['webhook-id'])).toEqual([id, id, id]);
    expect(requests[1].receivedAt - requests[0].receivedAt).toBeGreaterThanOrEqual(890);
    expect((await shop.tenant.get(`/v1/deliveries/${delivery.id}`)).body).toMatchObject({
      event_id: id,
      attempt_count: 3,
      attempts: [
        { number: 1, http_status: 500, response_body: 'not yet' },
        { number: 2, http_status: 500 },
        { number: 3, http_status: 200, error: null },
      ],
    });
  });

  test('one id published many times at once is delivered once', async () => {
    const shop = await shops.open({ max_concurrency: 1 });
    const keys = range(60).map((n) => `key-${n % 12}`);
    const ids = await Promise.all(keys.map((key) => shop.publish({}, { id: 'same', key })));
    expect(new Set(ids).size).toBe(1);
    // These follow the repeats through every partition that carried one.
    await shop.publishMany(range(12), (n) => ({ key: keys[n] }));
    await shop.receiver.received(12, (request) => 'n' in dataOf(request));
    expect(shop.receiver.requests.filter((each) => !('n' in dataOf(each)))).toHaveLength(1);
  });

  test('an event sees every change that returned before it was published', async () => {
    const shop = await shops.open();
    for (const n of range(10)) {
      await shop.change({ url: `${shop.receiver.url}/${n}`, store_ids: [n] });
      await shop.publish({ n }, { store_id: n + 1 });
      await shop.publish({ n }, { store_id: n });
      await shop.receiver.received(1, ({ path }) => path === `/${n}`);
    }
    for (const request of shop.receiver.requests) {
      // The event for the next store may be routed after the next change, and then rightly matches.
      expect(Number(request.path.slice(1))).toBeGreaterThanOrEqual(dataOf(request).n);
    }
  });

  test('a retry uses the current URL and secret', async () => {
    const shop = await shops.open({ retry_schedule_seconds: range(20).fill(1) }, ({ path }) =>
      path === '/new' ? 200 : 500,
    );
    await shop.publish();
    await shop.receiver.received();
    const rotate = `/v1/subscriptions/${shop.subscription.id}/rotate-secret`;
    const { secret } = await shop.tenant.create(rotate, { overlap_seconds: 0 });
    await shop.change({ url: `${shop.receiver.url}/new` });
    const [{ body, headers }] = await shop.receiver.received(1, ({ path }) => path === '/new');
    expect(new Webhook(secret).verify(body, headers)).toBeDefined();
    expect(() => new Webhook(shop.subscription.secret).verify(body, headers)).toThrow();
  });

  test('what waits for a dropped topic is sent, unless a key that may not see it moves the URL', async () => {
    const [kept, moved] = await Promise.all(range(2).map(() => shops.open({ status: 'paused' })));
    for (const shop of [kept, moved]) {
      await shop.publish();
      await shop.logged(1, is('pending'));
      await shop.change({ topics: ['order.cancelled'] });
    }
    const { key } = await shops.stack.admin.create(`/v1/tenants/${moved.tenant.id}/api-keys`, {
      name: 'weak',
      permissions: ['webhooks.show', 'webhooks.edit'],
    });
    const changes = { url: `${moved.receiver.url}/elsewhere`, status: 'active' };
    await shops.stack.client(key).patch(`/v1/subscriptions/${moved.subscription.id}`, changes);
    await kept.change({ status: 'active' });

    await kept.logged(1, is('success'));
    const [failed] = await moved.logged(1, is('failed'));
    expect(failed.status_reason).toBe('missing_permission');
    expect(moved.receiver.requests).toEqual([]);
  });

  test('data arrives token for token, also in a retry', async () => {
    const seen = new Set<string>();
    const shop = await shops.open({ retry_schedule_seconds: [1] }, ({ headers, number }) => {
      const isRetry = seen.has(headers['webhook-id']);
      seen.add(headers['webhook-id']);
      return isRetry || number % 4 > 0 ? 200 : 500;
    });
    const samples = fc.sample(tokens, { seed: 20260115, numRuns: 100 });
    const ids = await Promise.all(
      samples.map((sample, index) =>
        shop.tenant.publish(
          `{"data": ${sample.join(['', ' ', '\r\n\t'][index % 3])}, "topic": "order.created"}`,
        ),
      ),
    );
    await shop.logged(100, is('success'));
    expect(shop.receiver.requests.length).toBeGreaterThan(120);
    for (const { text, headers } of shop.receiver.requests) {
      const sample = samples[ids.indexOf(headers['webhook-id'])];
      expect(text.slice(text.indexOf('"data":'))).toBe(`"data":${sample.join('')}}`);
    }
  });

  test('a delivery that never succeeds ends as failed, and says why', async () => {
    const shop = await shops.open({ retry_schedule_seconds: [1] }, (_, response) => {
      response.destroy();
      return undefined;
    });
    await shop.publish();
    const [{ id }] = await shop.logged(1, is('failed'));
    const { body } = await shop.tenant.get(`/v1/deliveries/${id}`);
    expect(body.attempts.map(({ error }: any) => error)).toEqual([
      'connection_reset',
      'connection_reset',
    ]);
  });

  test('a stop repeats nothing, and a waiting retry survives it', async () => {
    let isUp = false;
    const [failing, slow] = await Promise.all([
      shops.open({ retry_schedule_seconds: range(20).fill(2) }, () => (isUp ? 200 : 500)),
      shops.open({ max_concurrency: 4 }, () => new Promise((done) => setTimeout(done, 300, 200))),
    ]);
    await failing.publish();
    await failing.logged(1, ({ attempt_count }) => attempt_count > 0);
    await slow.publishMany(range(20));
    await slow.receiver.received();
    await shops.stack.stop();
    isUp = true;
    await shops.stack.start();
    await failing.logged(1, is('success'));
    await slow.logged(20, is('success'));
    expect(slow.receiver.requests).toHaveLength(20);
  });

  test('a kill loses neither what was accepted nor what was being sent', async () => {
    let hangs = true;
    const shop = await shops.open({}, () => (hangs ? new Promise(() => undefined) : 200));
    await shop.publishMany(range(5));
    await shop.receiver.received(5);
    await shop.publishMany(range(50).slice(5));
    await shops.stack.kill();
    hangs = false;
    const before = shop.receiver.requests.length;
    await shops.stack.start();
    const answered = () => new Set(shop.receiver.requests.slice(before).map((r) => dataOf(r).n));
    await waitFor(() => answered().size === 50, { timeoutMs: 90_000 });
    expect(await shop.logged(50, is('success'))).toHaveLength(50);
  });
});
