import { Database } from '@cartwire/database';
import { describeOnBothLogs, startReceiver, startStack, waitFor } from '@cartwire/testing';
import { request } from 'node:http';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';

const MIB = 2 ** 20;
const DATA = '{"name":"Żółć €","total":13.0,"n":9007199254740993}';
const TOPIC = 'product.updated';
const EVENT = `{"topic":"${TOPIC}","data":${DATA}}`;

function eventOfBytes(bytes: number) {
  const wrap = (pad) => `{"topic":"${TOPIC}","data":{"pad":"${pad}"}}`;
  return wrap('x'.repeat(bytes - wrap('').length));
}

const eventOfDepth = (levels: number) =>
  `{"topic":"${TOPIC}","data":${'{"a":'.repeat(levels - 1)}1${'}'.repeat(levels - 1)}}`;

describeOnBothLogs('publishing over HTTP', (log) => {
  let stack, receiver, tenant;

  beforeAll(async () => {
    [stack, receiver] = await Promise.all([startStack({ log }), startReceiver()]);
    tenant = await stack.createTenant();
    await tenant.subscribe({ url: receiver.url });
  });
  afterAll(() => Promise.all([stack?.close(), receiver?.close()]));

  const post = (body, headers?) => tenant.post('/v1/events', body, headers);
  const postBatch = (events: string[], headers?) =>
    tenant.post('/v1/events/batch', `{"events":[${events.join()}]}`, headers);
  const arrivalOf = async (id) =>
    (await receiver.received(1, ({ headers }) => headers['webhook-id'] === id))[0];

  async function deliver(body, headers?) {
    const response = await post(body, headers);
    expect(response).toMatchObject({ status: 202, body: { id: expect.stringMatching(/^evt_/) } });
    return arrivalOf(response.body.id);
  }

  describe('callers', () => {
    it.each([
      [undefined, 'missing_key'],
      ['not-a-key', 'invalid_key'],
    ])('with the key %s get 401', async (key, code) => {
      const response = await stack.client(key).post('/v1/events', EVENT);
      expect(response).toMatchObject({ status: 401, body: { code } });
      expect(response.headers.get('content-type')).toContain('application/problem+json');
    });

    it('need the permission events.publish', async () => {
      const { key } = await stack.admin.create(`/v1/tenants/${tenant.id}/api-keys`, {
        name: 'reader',
        permissions: ['webhooks.show'],
      });
      expect((await stack.client(key).post('/v1/events', EVENT)).status).toBe(403);
    });

    it('cannot publish for another tenant', async () => {
      const other = await stack.createTenant();
      expect((await post({ tenant_id: other.id, topic: TOPIC, data: {} })).status).toBe(404);
    });

    it('with the admin key name the tenant', async () => {
      const publish = (tenant_id?) =>
        stack.admin.post('/v1/events', { tenant_id, topic: TOPIC, data: {} });
      expect(await publish()).toMatchObject({ status: 400, body: { field: 'tenant_id' } });
      expect(await publish('nobody')).toMatchObject({ status: 404 });
      await arrivalOf((await publish(tenant.id)).body.id);
    });
  });

  describe('bad input', () => {
    it.each([
      ['{"data":{}}', 'missing_field', /topic/],
      [`{"topic":"${TOPIC}","data":1}`, 'invalid_field', /data/],
      [`{"topic":"${TOPIC}","data":{},"occurred_at":"soon"}`, 'invalid_field', /occurred_at/],
      ['{"topic":"order.craeted","data":{}}', 'unknown_topic', /Did you mean "order.created"/],
      ['{"topic":\n oops}', 'invalid_json', /line 2, column 2/],
      ['', 'invalid_json', /empty/],
      [Buffer.from('{"topic":"é"}', 'latin1'), 'invalid_encoding', /UTF-8/],
      [gzipSync(EVENT).subarray(0, 20), 'invalid_encoding', /gzip/],
    ])('of case %# is a 400 that names the cause', async (body, code, detail) => {
      expect(await post(body)).toMatchObject({
        status: 400,
        body: { code, detail: expect.stringMatching(detail) },
      });
    });

    it('is checked against a topic that was defined a moment ago', async () => {
      const schema = { type: 'object', properties: { points: { type: 'integer' } } };
      await stack.admin.put('/v1/topics/points.earned', { description: 'Points.', schema });
      expect(await post({ topic: 'points.earned', data: { points: 'many' } })).toMatchObject({
        status: 400,
        body: { code: 'schema_mismatch', detail: expect.stringContaining('points') },
      });
      await deliver({ topic: 'points.earned', data: { points: 3 } });
    });

    it('rejects its whole batch, and is named by index', async () => {
      const event = (mark) => JSON.stringify({ topic: TOPIC, key: 'one', data: { mark } });
      expect(await postBatch([event('refused'), '{"topic":"order.created"}'])).toMatchObject({
        status: 400,
        body: { field: 'events[1].data', detail: 'events[1]: data is required.' },
      });
      await deliver(event('after'));
      expect(receiver.requests.filter(({ text }) => text.includes('refused'))).toEqual([]);
    });
  });

  describe('input as people send it', () => {
    it.each([
      ['a byte-order mark', `\ufeff${EVENT}`, {}],
      ['UTF-16LE', Buffer.from(`\ufeff${EVENT}`, 'utf16le'), {}],
      ['UTF-16BE without a mark', Buffer.from(EVENT, 'utf16le').swap16(), {}],
      ['CRLF', `${EVENT.replaceAll(',', ',\r\n  ')}\r\n`, {}],
      ['gzip', gzipSync(EVENT), { 'content-encoding': 'gzip' }],
      ['undeclared gzip', gzipSync(EVENT), {}],
      ['deflate', deflateSync(EVENT), { 'content-encoding': 'deflate' }],
      ['brotli', brotliCompressSync(EVENT), { 'content-encoding': 'br' }],
      ['the type of a form', EVENT, { 'content-type': 'application/x-www-form-urlencoded' }],
      ['the type of text', EVENT, { 'content-type': 'text/plain' }],
      ['a topic in capitals', EVENT.replace(TOPIC, 'Product.UPDATED'), {}],
      ["a vendor's spelling", EVENT.replace(TOPIC, 'ProductUpdated'), {}],
    ])('arrives clean from %s', async (_form, body, headers) => {
      const { text } = await deliver(body, headers);
      expect(text).toContain(`"data":${DATA}`);
      expect(JSON.parse(text).type).toBe(TOPIC);
    });

    it('is read in its declared charset', async () => {
      const body = Buffer.from(`{"topic":"${TOPIC}","data":{"name":"\xe9\x80"}}`, 'latin1');
      const headers = { 'content-type': 'application/json; charset=windows-1252' };
      expect((await deliver(body, headers)).text).toContain('{"name":"é€"}');
    });

    it.each(['2026-01-15T12:00:00+02:00', '2026-01-15 10:00:00', 1768471200, 1768471200000])(
      'has the time %s',
      async (occurred_at) => {
        const { text } = await deliver({ topic: TOPIC, occurred_at, data: {} });
        expect(Date.parse(JSON.parse(text).timestamp)).toBe(Date.UTC(2026, 0, 15, 10));
      },
    );
  });

  describe('ids', () => {
    it('are the same for 8, "8" and an Idempotency-Key of 8, within one tenant', async () => {
      const event = (id?) => ({ id, topic: TOPIC, data: {} });
      const id = await tenant.publish(event(8));
      expect(await tenant.publish(event('8'))).toBe(id);
      expect((await post(event(), { 'idempotency-key': '8' })).body.id).toBe(id);
      expect(await (await stack.createTenant()).publish(event(8))).not.toBe(id);
    });

    it('of a batch follow from its Idempotency-Key', async () => {
      const send = async () => (await postBatch([EVENT, EVENT], { 'idempotency-key': 'b' })).body;
      const { data } = await send();
      expect(data[0].id).not.toBe(data[1].id);
      expect(await send()).toEqual({ data });
      await Promise.all(data.map(({ id }) => arrivalOf(id)));
    });
  });

  describe('limits', () => {
    const refused = (status, text) => ({ status, body: { detail: expect.stringContaining(text) } });

    it('admit an event of 1 MiB and no more', async () => {
      expect((await deliver(eventOfBytes(MIB))).body.length).toBeGreaterThan(MIB - 100);
      expect(await post(eventOfBytes(MIB + 1))).toMatchObject(refused(413, '1 MiB'));
      expect(await postBatch([EVENT, eventOfBytes(MIB + 1)])).toMatchObject(
        refused(413, 'events[1]: The event is larger than the limit of 1 MiB'),
      );
    });

    it('admit 64 levels and no more', async () => {
      await deliver(eventOfDepth(64));
      expect((await postBatch([eventOfDepth(64)])).status).toBe(202);
      expect(await post(eventOfDepth(65))).toMatchObject(refused(400, '64 levels'));
      expect(await post(eventOfDepth(100_000))).toMatchObject(refused(400, '64 levels'));
    });

    it('admit a batch of 1,000 events and 16 MiB, and no more', async () => {
      const unheard = await stack.createTenant();
      const events = Array(1000).fill(eventOfBytes(16_700));
      const { body } = await unheard.post('/v1/events/batch', `{"events":[${events.join()}]}`);
      expect(new Set(body.data.map(({ id }) => id)).size).toBe(1000);
      expect(await postBatch(Array(1001).fill(EVENT))).toMatchObject(refused(400, '1000 events'));
      expect(await postBatch(Array(17).fill(eventOfBytes(MIB)))).toMatchObject(
        refused(413, '16 MiB'),
      );
    });

    it('stop a decompression bomb', async () => {
      const bomb = Buffer.concat(Array(256).fill(gzipSync(Buffer.alloc(2 * MIB, ' '))));
      expect(bomb.length).toBeLessThan(MIB);
      expect(await post(bomb)).toMatchObject(refused(413, '1 MiB'));
      expect(await tenant.post('/v1/events/batch', bomb)).toMatchObject(refused(413, '16 MiB'));
    });

    it('slow down a tenant with too much in flight, and nobody else', async () => {
      const flooding = await stack.createTenant();
      const answers = [];
      const uploads = Array.from({ length: 4 }, () => {
        const headers = { authorization: `Bearer ${flooding.key}` };
        const upload = request(`${stack.ingestUrl}/v1/events/batch`, { method: 'POST', headers });
        upload.on('response', (answer) => answers.push(answer)).on('error', () => undefined);
        upload.write(Buffer.alloc(15 * MIB, ' '));
        return upload;
      });
      try {
        const answer = await waitFor(() => answers[0]);
        expect([answer.statusCode, answer.headers['retry-after']]).toEqual([429, '1']);
        await deliver(EVENT);
      } finally {
        for (const upload of uploads) upload.destroy();
      }
      const large = `{"events":[${' '.repeat(15 * MIB)}]}`;
      await waitFor(async () => (await flooding.post('/v1/events/batch', large)).status === 202);
    });
  });

  it('keeps the data of a sensitive topic sealed', async () => {
    const publish = (topic, code) => tenant.publish({ topic, data: { security_code: code } });
    const ids = [await publish('TfaSecurityCode', 'c-123456'), await publish(TOPIC, 'c-123456')];
    const database = await Database.open({ url: stack.databaseUrl });
    try {
      const rows = await waitFor(async () => {
        const found = await database.query<any>('SELECT * FROM events WHERE id = ANY ($1)', [
          ids.map((id) => id.slice(4)),
        ]);
        return found.length === 2 && found;
      });
      const plain = rows.filter(({ record }) => record.includes('c-123456'));
      expect(plain.map(({ topic }) => topic)).toEqual([TOPIC]);
    } finally {
      await database.close();
    }
  });

  it('counts what it accepted and refused', async () => {
    await Promise.all([post(EVENT), post('{}')]);
    const { text } = await stack.client().get('/metrics');
    expect(text).toMatch(/cartwire_events_accepted_total\{source="http"\} [1-9]/);
    expect(text).toMatch(/cartwire_events_rejected_total\{source="http",code="missing_field"\}/);
  });
});
