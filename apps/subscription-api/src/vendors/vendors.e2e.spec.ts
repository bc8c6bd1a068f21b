import {
  type Receiver,
  type Stack,
  startReceiver,
  startStack,
  type TestTenant,
  waitFor,
} from '@cartwire/testing';
import jws from 'jws';
import { randomUUID } from 'node:crypto';
import Stripe from 'stripe';

let stack: Stack;
let receiver: Receiver;
let shop: TestTenant;
let url: string;

beforeAll(async () => {
  receiver = await startReceiver(({ path }) => (path.endsWith('/broken') ? 500 : { body: 'OK' }));
  stack = await startStack({ log: 'embedded' });
});
beforeEach(async () => {
  shop = await stack.createTenant({ max_subscriptions: 3 });
  url = `${receiver.url}/${shop.id}`;
});
afterAll(() => Promise.all([stack?.close(), receiver?.close()]));

const TIME = expect.stringMatching(/^\d{4}-.+Z$/);
const arrival = async (path = '') =>
  (await receiver.received(1, (request) => request.path === `/${shop.id}${path}`))[0];
const publishExample = async (topic: string) =>
  shop.publish({ topic, data: (await shop.get(`/v1/topics/${topic}`)).body.example });
const outcome = ({ status, body }) => [status, body];

describe('R Commerce', () => {
  const API = '/api/v1/webhooks';
  const error = (status: number, code: string) => [
    status,
    { error: { code, message: expect.any(String) } },
  ];

  test('a webhook is created, read, listed, updated and deleted', async () => {
    const request = {
      url,
      topic: 'order.created',
      include_fields: ['id', 'order_number', 'total_price'],
      api_version: '2024-01',
    };
    const created = await shop.post(API, request);
    expect(outcome(created)).toEqual([
      201,
      {
        ...request,
        id: expect.any(String),
        metafield_namespaces: [],
        secret: expect.stringMatching(/^whsec_/),
        is_active: true,
        created_at: TIME,
        updated_at: TIME,
      },
    ]);
    const path = `${API}/${created.body.id}`;
    expect(outcome(await shop.get(path))).toEqual([200, created.body]);

    const other = await shop.create(API, { url, topic: 'cart.updated', is_active: false });
    expect((await shop.get(`${API}?per_page=1&page=2`)).body).toEqual({
      data: [other],
      meta: {
        pagination: {
          total: 2,
          per_page: 1,
          current_page: 2,
          total_pages: 2,
          has_next: false,
          has_prev: true,
        },
      },
    });
    expect((await shop.get(`${API}?topic=order.created`)).body.data).toEqual([created.body]);
    expect((await shop.get(`${API}?is_active=false`)).body.data).toEqual([other]);

    const change = {
      url: `${url}/new`,
      is_active: true,
      include_fields: ['id', 'order_number', 'customer'],
    };
    const updated = await shop.put(path, change);
    expect(outcome(updated)).toEqual([200, { ...created.body, ...change, updated_at: TIME }]);
    expect((await shop.put(path, { ...updated.body, is_active: false })).body.is_active).toBe(
      false,
    );
    expect(await shop.delete(path)).toMatchObject({ status: 204, text: '' });
  });

  test('a test passes, and deliveries are listed and filtered', async () => {
    const { id, secret } = await shop.create(API, { url, topic: 'order.created' });
    expect(outcome(await shop.post(`${API}/${id}/test`, { event: 'order.created' }))).toEqual([
      200,
      { success: true, status_code: 200, response_body: 'OK', duration_ms: expect.any(Number) },
    ]);
    const { body, headers } = await arrival();
    expect(
      Stripe.webhooks.signature!.verifyHeader(body, headers['x-rcommerce-signature'], secret),
    ).toBe(true);

    const event_id = await publishExample('order.created');
    const list = async (query: string) =>
      (await shop.get(`${API}/${id}/deliveries?${query}`)).body.data;
    expect(
      await waitFor(async () => (await list(`status=success&event_id=${event_id}`))[0]),
    ).toEqual({
      id: expect.stringMatching(/^del_[0-9a-f]{32}$/),
      event_id,
      webhook_id: id,
      status: 'success',
      http_status: 200,
      response_body: 'OK',
      attempts: 1,
      created_at: TIME,
      completed_at: TIME,
    });
    expect(await list('status=failed')).toEqual([]);
  });

  test('each documented error is provoked', async () => {
    const create = (fields: object) => shop.post(API, { url, topic: 'order.created', ...fields });
    const tested = async (fields: object) =>
      shop.post(`${API}/${(await create(fields)).body.id}/test`);
    expect(outcome(await shop.get(`${API}/${randomUUID()}`))).toEqual(
      error(404, 'WEBHOOK_NOT_FOUND'),
    );
    expect(outcome(await shop.get(`${API}/17`))).toEqual(error(404, 'WEBHOOK_NOT_FOUND'));
    expect(outcome(await create({ url: 'not a url' }))).toEqual(error(400, 'INVALID_URL'));
    expect(outcome(await create({ url: undefined }))).toEqual(error(400, 'INVALID_URL'));
    expect(outcome(await create({ topic: 'order.exploded' }))).toEqual(error(400, 'INVALID_TOPIC'));
    expect(outcome(await tested({ url: `${url}/broken` }))).toEqual(error(400, 'URL_UNREACHABLE'));
    expect(outcome(await tested({ is_active: false }))).toEqual(error(400, 'WEBHOOK_DISABLED'));
    const { id } = (await create({})).body;
    expect(outcome(await shop.post(`${API}/${id}/test`, { event: 'nope' }))).toEqual(
      error(400, 'INVALID_TOPIC'),
    );
    expect(outcome(await create({}))).toEqual(error(429, 'MAX_WEBHOOKS_EXCEEDED'));
  });

  test('a bad key and malformed JSON are refused in its own form', async () => {
    expect(outcome(await stack.client('wrong').get(API))).toEqual(error(401, 'INVALID_KEY'));
    expect(outcome(await stack.admin.get(API))).toEqual(error(403, 'API_KEY_ONLY'));
    expect(outcome(await shop.post(API, '{"url":'))).toEqual(error(400, 'INVALID_JSON'));
  });
});

describe('ZephyrCart', () => {
  const API = '/v1/webhook_endpoints';

  test("the page's call, labelled as a form, registers an endpoint that gets signed events", async () => {
    const request = {
      url,
      events: ['order.created', 'order.refunded'],
      description: 'ERP bridge — production',
    };
    const created = await shop.post(API, request, {
      'content-type': 'application/x-www-form-urlencoded',
    });
    const { signing_secret, ...endpoint } = created.body;
    expect([created.status, endpoint]).toEqual([
      201,
      { ...request, id: expect.any(String), status: 'active', created_at: TIME },
    ]);

    const event_id = await publishExample('order.refunded');
    const { body, headers } = await arrival();
    expect(
      Stripe.webhooks.signature!.verifyHeader(
        body,
        headers['x-zephyrcart-signature'],
        signing_secret,
      ),
    ).toBe(true);
    const path = `${API}/${endpoint.id}`;
    expect(
      await waitFor(async () => (await shop.get(`${path}/attempts`)).body.data[0]),
    ).toMatchObject({ event_id, http_status: 200 });

    expect((await shop.get(API)).body.data).toEqual([endpoint]);
    await shop.patch(path, { events: ['cart.abandoned'] });
    expect((await shop.get(path)).body).toEqual({ ...endpoint, events: ['cart.abandoned'] });
    expect((await shop.delete(path)).status).toBe(204);
  });

  test('a refusal names its own field', async () => {
    expect((await shop.post(API, { url, events: ['nope'] })).body).toMatchObject({
      status: 400,
      field: 'events',
      detail: expect.stringMatching(/^events has/),
    });
  });
});

describe('Conversio', () => {
  const API = '/conversio/api/v1/webhooks';
  const topic = 'newsletter-email/sent';
  const errors = (status: number, message: unknown = expect.any(String)) => [
    status,
    { errors: [message] },
  ];
  const withKey = (method: string, path: string, body?: unknown) =>
    stack.client().request(method, API + path, body, { 'x-apikey': shop.key });
  const install = async (scope: string) => {
    const app = await stack.admin.create(`/v1/tenants/${shop.id}/partner-apps`, {
      name: 'app',
      scopes: [scope],
    });
    return { ...app, client: stack.client(app.access_token) };
  };

  test("the page's requests, trailing comma and all", async () => {
    const created = await withKey(
      'POST',
      '',
      `{\n "endpoint": "${url}",\n "topic": "${topic}",\n }`,
    );
    expect(outcome(created)).toEqual([
      201,
      { data: { id: expect.any(String), topic, endpoint: url } },
    ]);
    const { data } = created.body;
    expect(outcome(await withKey('GET', ''))).toEqual([200, { data: [data] }]);
    expect(outcome(await withKey('GET', `/${data.id}`))).toEqual([200, { data }]);
    for (const method of ['PATCH', 'PUT']) {
      const endpoint = `${url}/${method}`;
      expect(outcome(await withKey(method, `/${data.id}`, { endpoint }))).toEqual([
        200,
        { data: { ...data, endpoint } },
      ]);
    }
    expect(await withKey('DELETE', `/${data.id}`, '')).toMatchObject({ status: 204, text: '' });
    for (const method of ['GET', 'PATCH', 'DELETE'])
      expect(outcome(await withKey(method, `/${data.id}`))).toEqual(errors(404));
    expect(outcome(await withKey('GET', '/57b5aa3b046abfb053d80b52'))).toEqual(errors(404));
  });

  test('each documented error is provoked', async () => {
    await withKey('POST', '', { topic, endpoint: url });
    const path = `/${(await withKey('POST', '', { topic, endpoint: `${url}/b` })).body.data.id}`;
    const [invalid, duplicate] = [
      'The chosen topic is invalid',
      expect.stringContaining('already exists'),
    ];
    expect(outcome(await withKey('POST', '', { topic: 'nope', endpoint: url }))).toEqual(
      errors(400, invalid),
    );
    expect(
      outcome(await withKey('POST', '', { topic: 'newsletter_email.sent', endpoint: url })),
    ).toEqual(errors(400, duplicate));
    expect(outcome(await withKey('POST', '', { topic, endpoint: 'nope' }))).toEqual(
      errors(400, expect.stringMatching(/^endpoint must/)),
    );
    expect(outcome(await withKey('PATCH', path, { topic: 'nope' }))).toEqual(errors(400, invalid));
    expect(outcome(await withKey('PATCH', path, { endpoint: url }))).toEqual(
      errors(400, duplicate),
    );
    expect(outcome(await withKey('PATCH', path, { topic: null }))).toEqual(
      errors(400, 'topic cannot be null.'),
    );
    expect(outcome(await withKey('POST', '', '{"topic":'))).toEqual(errors(400));
    expect(outcome(await stack.client().get(API))).toEqual(errors(401));
  });

  test('a partner app reaches only its own webhooks, and writes only with the scope', async () => {
    const [owner, rival, reader] = [
      await install('write_webhook'),
      await install('write_webhook'),
      await install('read_webhook'),
    ];
    const { data } = await owner.client.create(API, { topic, endpoint: url });
    const shops = (await withKey('POST', '', { topic, endpoint: `${url}/b` })).body.data;
    expect((await owner.client.get(API)).body.data).toEqual([
      { id: data.id, topic, endpoint: url },
    ]);
    expect((await withKey('GET', '')).body.data).toEqual([
      { ...data, partnerApp: owner.id },
      shops,
    ]);
    for (const method of ['GET', 'PATCH', 'PUT', 'DELETE']) {
      for (const { id } of [data, shops])
        expect(outcome(await rival.client.request(method, `${API}/${id}`))).toEqual(errors(404));
    }
    expect(outcome(await reader.client.get(API))).toEqual([200, { data: [] }]);
    expect(outcome(await reader.client.post(API, { topic, endpoint: `${url}/c` }))).toEqual(
      errors(403),
    );
  });

  test("an app's webhook is signed with its client secret, and a key's with the key", async () => {
    const app = await install('write_webhook');
    await app.client.create(API, { topic, endpoint: `${url}/app` });
    await withKey('POST', '', { topic, endpoint: `${url}/key` });
    await publishExample('newsletter_email.sent');
    for (const [path, kid, secret] of [
      ['/app', 'Client Secret', app.client_secret],
      ['/key', 'API Key', shop.key],
    ]) {
      const [, token] = (await arrival(path)).headers.authorization.split(' ');
      expect([jws.decode(token).header.kid, jws.verify(token, 'HS256', secret)]).toEqual([
        kid,
        true,
      ]);
    }
  });

  test("a change of profile cannot reveal the key through R Commerce's API", async () => {
    const { id } = (await withKey('POST', '', { topic, endpoint: url })).body.data;
    expect(
      (await shop.patch(`/v1/subscriptions/${id}`, { profile: 'rcommerce' })).body,
    ).toMatchObject({ status: 400, field: 'secret' });
  });
});

test("R Commerce's API shows no secret that was set under another profile", async () => {
  const { id } = await shop.subscribe({ url });
  const shown = async () => (await shop.get(`/api/v1/webhooks/${id}`)).text;
  await shop.patch(`/v1/subscriptions/${id}`, { profile: 'rcommerce' });
  expect(await shown()).toContain('"secret":""');
  const { secret } = await shop.create(`/v1/subscriptions/${id}/rotate-secret`, {});
  expect(await shown()).toContain(secret);
  await shop.delete(`/v1/subscriptions/${id}`);
});

test("no vendor's API reaches a subscription of another profile", async () => {
  const { id } = await shop.subscribe({ url });
  for (const api of ['/api/v1/webhooks', '/v1/webhook_endpoints', '/conversio/api/v1/webhooks']) {
    expect((await shop.get(api)).body.data).toEqual([]);
    expect([
      (await shop.get(`${api}/${id}`)).status,
      (await shop.delete(`${api}/${id}`)).status,
    ]).toEqual([404, 404]);
  }
});
