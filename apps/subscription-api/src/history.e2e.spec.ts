import { type Stack, startReceiver, startStack } from '@cartwire/testing';
import { randomUUID } from 'node:crypto';
import { anHourAgo, becomes, list, listed, order, Shops } from './history.fixture';

let stack: Stack;
const shops = new Shops(() => stack);

beforeAll(async () => {
  stack = await startStack({ log: 'embedded' });
});

afterAll(async () => {
  await shops.close();
  await stack?.close();
});

async function keyWith(tenantId: string, permissions: string[]) {
  const { key } = await stack.admin.create(`/v1/tenants/${tenantId}/api-keys`, {
    name: 'limited',
    permissions,
  });
  return stack.client(key);
}

describe('the delivery log', () => {
  it('shows every attempt of a delivery, and charts them', async () => {
    const { tenant, answer, id, path } = await shops.open({ retry_schedule_seconds: [0] });
    Object.assign(answer, { status: 503, body: '<b>busy</b>' });
    const eventId = await tenant.publish(order(1));
    const [delivery] = await listed(tenant, '/v1/deliveries?status=failed', 1);
    expect(delivery).toMatchObject({
      event_id: eventId,
      subscription_id: id,
      topic: 'order.created',
      attempt_count: 2,
      status_reason: 'exhausted',
      next_attempt_at: null,
    });
    const attempt = { http_status: 503, error: 'http_error', response_body: '<b>busy</b>' };
    expect((await tenant.get(`/v1/deliveries/${delivery.id}`)).body.attempts).toMatchObject([
      { number: 1, ...attempt },
      { number: 2, ...attempt },
    ]);

    answer.status = 200;
    await tenant.publish(order(2));
    expect(await listed(tenant, `${path}/attempts`, 3)).toMatchObject([
      { number: 1, http_status: 200 },
      { number: 2, delivery_id: delivery.id },
      { number: 1, event_id: eventId },
    ]);
    const outcomes = { successes: 1, failures: 2, success_rate: 1 / 3 };
    expect(
      await list(tenant, `/v1/subscription-stats?subscription_ids=${id},${randomUUID()}`),
    ).toMatchObject([
      { subscription_id: id, ...outcomes, last_error: 'HTTP 503', failing_since: null },
    ]);
    expect((await tenant.get(`${path}/series?window=1h`)).body).toMatchObject({
      step_seconds: 60,
      total: outcomes,
    });
    const overview = (await stack.admin.get('/v1/overview')).body;
    expect(overview.worst_subscriptions).toContainEqual(
      expect.objectContaining({ subscription_id: id, tenant_id: tenant.id, ...outcomes }),
    );
    expect(overview.attempts_per_second).toBeGreaterThan(0);
    expect(overview.lag).toContainEqual({ group: 'delivery-log', records: expect.any(Number) });
  });

  it('filters, and pages newest first without a gap', async () => {
    const { tenant, id } = await shops.open();
    await tenant.create('/v1/events/batch', { events: [1, 2, 3, 4].map((n) => order(n)) });
    await listed(tenant, '/v1/deliveries?status=success', 4);
    const eventId = await tenant.publish(order(5, { topic: 'product.created' }));
    const [newest] = await listed(tenant, '/v1/deliveries?status=success', 5);
    expect(newest.event_id).toBe(eventId);

    const anHourEast = new Date(Date.parse(newest.created_at) + 3_600_000)
      .toISOString()
      .replace('Z', '+01:00');
    const counts = {
      [`event_id=${eventId}`]: 1,
      'topic=OrderCreated': 4,
      'status=failed': 0,
      [`subscription_id=${id.toUpperCase()}`]: 5,
      [`since=${anHourEast}`]: 1,
      [`until=${newest.created_at}`]: 4,
    };
    for (const [query, count] of Object.entries(counts)) {
      expect([query, (await list(tenant, `/v1/deliveries?${query}`)).length]).toEqual([
        query,
        count,
      ]);
    }
    for (const route of ['/v1/deliveries', '/v1/events']) {
      const walked = [];
      for (let cursor = ''; cursor !== null;) {
        const { body } = await tenant.get(`${route}?limit=2${cursor && `&cursor=${cursor}`}`);
        walked.push(...body.data);
        cursor = body.next_cursor;
      }
      expect(walked).toEqual(await listed(tenant, route, 5));
    }
  });

  it.each([
    ['/v1/deliveries?status=lost', 'status'],
    ['/v1/deliveries?subscription_id=7', 'subscription_id'],
    ['/v1/deliveries?event_id=order-1', 'event_id'],
    ['/v1/deliveries?topic=order.craeted', 'order.created'],
    ['/v1/deliveries?tenant_id=a%00b', 'tenant_id'],
    ['/v1/deliveries?since=2026-02-01T00:00:00Z&until=2026-01-01T00:00:00Z', 'until'],
    ['/v1/deliveries?cursor=abc', 'cursor'],
    ['/v1/deliveries/7', 'id'],
    ['/v1/events?since=yesterday', 'since'],
    ['/v1/events?limit=0', 'limit'],
    ['/v1/dead-letters?code=a&code=b', 'code'],
    ['/v1/subscription-stats', 'subscription_ids'],
    ['/v1/overview?window=30d', 'window'],
  ])('answers %s with a 400 that names %s', async (path, named) => {
    const { status, body } = await stack.admin.get(path);
    expect([status, body.detail]).toEqual([400, expect.stringContaining(named)]);
  });

  it('takes the first and last times that can be written', async () => {
    for (const route of ['deliveries', 'events', 'dead-letters']) {
      expect(await list(stack.admin, `/v1/${route}?since=9999-12-31T23:59:59Z`)).toEqual([]);
      expect(await list(stack.admin, `/v1/${route}?until=1970-01-01T00:00:00Z`)).toEqual([]);
    }
  });

  it("shows nothing of another tenant's, nor of topics that the key may not see", async () => {
    const { tenant, id, path } = await shops.open({ topics: ['order.created', 'cart.updated'] });
    const eventId = await tenant.publish(order(1));
    const [delivery] = await listed(tenant, '/v1/deliveries?status=success', 1);
    await tenant.publish({ topic: 'cart.updated', data: { cart_id: 1 } });
    await listed(tenant, '/v1/deliveries?status=success', 2);
    const stranger = await stack.createTenant();
    const limited = await keyWith(tenant.id, ['webhooks.show', 'webhooks.edit']);

    for (const [client, status] of [
      [stranger, 404],
      [limited, 403],
    ] as const) {
      const replies = await Promise.all([
        client.get(`/v1/events/${eventId}`),
        client.get(`/v1/deliveries/${delivery.id}`),
        client.post(`/v1/deliveries/${delivery.id}/retry`),
        client.post(`${path}/replay`, { since: anHourAgo() }),
      ]);
      expect(replies.map((reply) => reply.status)).toEqual(Array(4).fill(status));
    }
    for (const route of ['/v1/events', '/v1/deliveries', `${path}/attempts`]) {
      expect(await list(limited, route)).toMatchObject([{ topic: 'cart.updated' }]);
    }
    for (const route of [
      'events',
      `deliveries?event_id=${eventId}`,
      `deliveries?subscription_id=${id}`,
      `subscription-stats?subscription_ids=${id}`,
    ]) {
      expect(await list(stranger, `/v1/${route}`)).toEqual([]);
    }
  });
});

describe('the archive', () => {
  it('gives data back as it was published', async () => {
    const tenant = await stack.createTenant();
    const data = '{"z":13.0,"big":9007199254740993,"1":"\\u017c ż \\u0000"}';
    const id = await tenant.publish(`{"topic":"order.created","store_id":8,"data":${data}}`);
    await becomes(tenant, `/v1/events/${id}`, { id, store_id: '8', sensitive: false });
    expect((await tenant.get(`/v1/events/${id}`)).text).toContain(`"data":${data}`);
  });

  it('shows no sensitive data even to the operator, and hidden events only with their permission', async () => {
    const tenant = await stack.createTenant();
    const secret = await tenant.publish({
      topic: 'TfaSecurityCode',
      data: { security_code: '918273' },
    });
    await becomes(stack.admin, `/v1/events/${secret}`, { sensitive: true, data: null });

    const hidden = await tenant.publish(order(1, { topic: 'product.created', hidden: true }));
    const open = await tenant.publish(order(2, { topic: 'product.created' }));
    await listed(tenant, '/v1/events', 3);
    const limited = await keyWith(tenant.id, [
      'webhooks.show',
      'products.show',
      'products.show_details',
    ]);
    expect(await list(limited, '/v1/events')).toMatchObject([{ id: open }]);
    expect((await limited.get(`/v1/events/${hidden}`)).status).toBe(403);
  });
});

describe('a manual retry', () => {
  it('sends the same event again, any number of times', async () => {
    const { tenant, receiver, answer, path } = await shops.open({ profile: 'zephyrcart' });
    answer.status = 500;
    const eventId = await tenant.publish(order(1));
    const [{ id }] = await listed(tenant, '/v1/deliveries?status=failed', 1);
    answer.status = 200;
    for (const attempt_count of [2, 3]) {
      expect((await tenant.post(`/v1/deliveries/${id}/retry`)).status).toBe(202);
      await becomes(tenant, `/v1/deliveries/${id}`, { status: 'success', attempt_count });
    }
    expect(
      receiver.requests.map(({ text, headers }) => [
        JSON.parse(text).id,
        headers['x-zephyrcart-delivery-attempt'],
      ]),
    ).toEqual(['1', '2', '3'].map((attempt) => [eventId, attempt]));

    await tenant.patch(path, { status: 'disabled' });
    expect(await tenant.post(`/v1/deliveries/${id}/retry`)).toMatchObject({
      status: 409,
      body: { code: 'subscription_disabled' },
    });
  });
});

describe('a replay', () => {
  it('sends what failed, what is missing, or all that the subscription wants', async () => {
    const { tenant, receiver, answer, path } = await shops.open({ topics: ['order.created'] });
    await tenant.publish(order(1));
    await listed(tenant, '/v1/deliveries?status=success', 1);
    answer.status = 500;
    await tenant.publish(order(2));
    await listed(tenant, '/v1/deliveries?status=failed', 1);
    await tenant.patch(path, { status: 'disabled' });
    await tenant.publish(order(3));
    await tenant.publish(order(4, { topic: 'product.created' }));
    await listed(tenant, '/v1/events?topic=product.created', 1);
    const range = { since: anHourAgo(), until: new Date(Date.now() + 1).toISOString() };
    expect((await tenant.post(`${path}/replay`, range)).status).toBe(409);
    await tenant.patch(path, { status: 'active' });
    answer.status = 200;

    for (const [only, ids] of [
      ['failed', [2]],
      ['missing', [3]],
      ['all', [1, 2, 3]],
    ] as const) {
      const before = receiver.requests.length;
      const { status, body } = await tenant.post(`${path}/replay`, { ...range, only });
      expect(status).toBe(202);
      await becomes(tenant, `/v1/replays/${body.id}`, {
        status: 'completed',
        progress: 1,
        queued: ids.length,
        succeeded: ids.length,
      });
      expect(
        receiver.requests
          .slice(before)
          .map(({ text }) => JSON.parse(text).id)
          .sort(),
      ).toEqual(ids);
    }
    expect((await list(tenant, `${path}/replays`)).map(({ only }) => only)).toEqual([
      'all',
      'missing',
      'failed',
    ]);
  });

  it('leaves room for live deliveries', async () => {
    const tenant = await stack.createTenant();
    const events = Array.from({ length: 50 }, (_, n) => order(n));
    await tenant.create('/v1/events/batch', { events });
    await listed(tenant, '/v1/events', events.length);
    const isLive = ({ text }) => JSON.parse(text).data.id === 'live';
    const stuck = await startReceiver((request) => (isLive(request) ? 200 : new Promise(() => {})));
    try {
      const { id } = await tenant.subscribe({
        url: stuck.url,
        max_concurrency: 4,
        timeout_seconds: 60,
        retry_schedule_seconds: [],
      });
      await tenant.create(`/v1/subscriptions/${id}/replay`, { since: anHourAgo() });
      await stuck.received(2);
      await tenant.publish({ topic: 'order.created', data: { id: 'live' } });
      expect(await stuck.received(1, isLive)).toMatchObject([{ number: 3 }]);
      await tenant.delete(`/v1/subscriptions/${id}`);
    } finally {
      await stuck.close();
    }
  });

  it('is limited to five at once, and can be cancelled', async () => {
    const { tenant, path } = await shops.open();
    await tenant.patch(path, { status: 'paused' });
    await tenant.publish(order(1));
    await listed(tenant, '/v1/deliveries?status=pending', 1);
    // Each waits two seconds for deliveries that may be under way.
    const replies = await Promise.all(
      Array.from({ length: 6 }, () =>
        tenant.post(`${path}/replay`, { since: anHourAgo(), only: 'all' }),
      ),
    );
    expect(replies.filter(({ status }) => status !== 202)).toMatchObject([
      { body: { code: 'too_many_replays' } },
    ]);
    const { id } = replies.find(({ status }) => status === 202)!.body;
    expect((await tenant.post(`/v1/replays/${id}/cancel`)).body.status).toBe('cancelled');
  });

  it('waits for its receiver, and goes on after kill -9 with the same event ids', async () => {
    const tenant = await stack.createTenant();
    const ids: string[] = [];
    for (const first of [0, 600]) {
      const events = Array.from({ length: 600 }, (_, n) => order(first + n));
      ids.push(
        ...(await tenant.create('/v1/events/batch', { events })).data.map(({ id }: any) => id),
      );
    }
    await becomes(tenant, `/v1/events/${ids.at(-1)}`, { topic: 'order.created' });
    const { receiver } = await shops.open();
    const path = `/v1/subscriptions/${(await tenant.subscribe({ url: receiver.url })).id}`;
    await tenant.patch(path, { status: 'paused' });
    const { id } = await tenant.create(`${path}/replay`, { since: anHourAgo() });
    await becomes(tenant, `/v1/replays/${id}`, { status: 'running', queued: 1000, pending: 1000 });

    await stack.kill();
    await stack.start();
    await tenant.patch(path, { status: 'active' });
    await becomes(tenant, `/v1/replays/${id}`, {
      status: 'completed',
      queued: 1200,
      succeeded: 1200,
    });
    expect(new Set(receiver.requests.map(({ headers }) => headers['webhook-id']))).toEqual(
      new Set(ids),
    );
  });
});
