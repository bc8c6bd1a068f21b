import {
  describeWithTool,
  type Receiver,
  type Stack,
  startReceiver,
  startStack,
  waitFor,
} from '@cartwire/testing';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { Client } from 'pg';
import { heseyaDecrypt, VENDOR_RECEIVERS } from './vendor-receivers.fixture';

const unique = (label: string) => `${label}-${randomBytes(12).toString('hex')}`;
const CODE = unique('code');
const PAYLOAD_KEY = unique('key');
/** The data of an ordinary event. Finding it shows that a search can see payloads. */
const CONTROL = unique('control');

/** As it is, as `bytea` prints, and in base64 at each of the three alignments. */
function holds(haystack: string, text: string): boolean {
  const base64 = [0, 1, 2].map((skip) =>
    Buffer.from(text.slice(skip)).toString('base64').slice(0, -4),
  );
  return [text, Buffer.from(text).toString('hex'), ...base64].some((form) =>
    haystack.includes(form),
  );
}

describeWithTool(
  ['kafka', 'kcat'],
  'a TfaSecurityCode that was delivered, retried and dead-lettered',
  () => {
    let stack: Stack;
    let receiver: Receiver;
    let subscription: { id: string; secret: string };
    let tenantId: string;

    const kcat = (options: string[], input?: string) =>
      execFileSync('kcat', ['-b', stack.kafkaBrokers.join(), ...options], {
        input,
        encoding: 'latin1',
        timeout: 60_000,
      });
    const get = (path: string) =>
      stack.admin.get(`${path}${path.includes('?') ? '&' : '?'}tenant_id=${tenantId}`);

    beforeAll(async () => {
      [stack, receiver] = await Promise.all([
        startStack({ log: 'kafka', env: { CARTWIRE_LOG_LEVEL: 'debug' } }),
        startReceiver(({ path, number }) => (path === '/down' || number === 1 ? 500 : 200)),
      ]);
      const tenant = await stack.createTenant({ payload_encryption_key: PAYLOAD_KEY });
      tenantId = tenant.id;
      const topics = ['TfaSecurityCode', 'order.created'];
      const event = { topic: 'TfaSecurityCode', data: { security_code: CODE } };
      subscription = await tenant.subscribe({
        url: receiver.url,
        profile: 'heseya',
        topics,
        retry_schedule_seconds: [0.1],
      });
      await tenant.publish(event);
      await receiver.received(2);

      // These cross the deliveries stream as retries, and then stay in the retry-scheduler's table.
      await tenant.subscribe({
        url: `${receiver.url}/down`,
        topics,
        retry_schedule_seconds: [0.1, 3600],
      });
      await tenant.publish(event);
      await tenant.publish({ topic: 'order.created', data: { id: CONTROL } });

      const invalid = { ...event, tenant_id: tenantId, data: { security_code: [CODE] } };
      const refusal = await tenant.post('/v1/events', invalid);
      expect([refusal.status, holds(refusal.text, CODE)]).toEqual([400, false]);
      const cutOff = JSON.stringify({ ...event, tenant_id: tenantId }).slice(0, -2);
      kcat(['-P', '-t', stack.inputTopic], `${JSON.stringify(invalid)}\n${cutOff}`);

      await waitFor(async () => {
        const deliveries = (await get('/v1/deliveries')).body.data;
        const letters = (await stack.admin.get('/v1/dead-letters')).body.data;
        const attempts = deliveries.map((each) => each.attempt_count).sort();
        return attempts.join() === '1,1,2,2,2' && letters.length === 2;
      });
    });
    afterAll(() => Promise.all([stack?.close(), receiver?.close()]));

    function expectSealed(haystack: string) {
      const secrets = [CODE, PAYLOAD_KEY, subscription.secret];
      expect(secrets.filter((secret) => holds(haystack, secret))).toEqual([]);
    }

    it('reaches the receiver encrypted anew on each attempt, and signed after that', () => {
      const [first, second] = receiver.requests.map((request) =>
        request.number > 2 ? undefined : VENDOR_RECEIVERS.heseya(request, subscription.secret).data,
      );
      expect(first).not.toBe(second);
      expect(heseyaDecrypt(second, PAYLOAD_KEY)).toBe(`{"security_code":"${CODE}"}`);
      expectSealed(JSON.stringify(receiver.requests.map(({ headers, text }) => [headers, text])));
    });

    it('is in none of our Kafka topics', () => {
      const ours = JSON.parse(kcat(['-L', '-J']))
        .topics.map(({ topic }) => topic)
        .filter((topic) => topic.startsWith(stack.streamPrefix) && topic !== stack.inputTopic);
      const contents = ours.map((topic) =>
        kcat(['-C', '-e', '-q', '-t', topic, '-f', '%k %h %s\n']),
      );
      expect(ours.filter((_topic, index) => holds(contents[index], CONTROL)).sort()).toEqual(
        ['attempts', 'deliveries', 'events'].map((stream) => stack.streamPrefix + stream),
      );
      expect(contents[ours.indexOf(`${stack.streamPrefix}dead-letters`)]).toContain(
        stack.inputTopic,
      );
      expectSealed(contents.join());
    });

    it('is in no table', async () => {
      const database = new Client(stack.databaseUrl);
      await database.connect();
      const dump = async (table: string) =>
        JSON.stringify((await database.query(`SELECT t::text FROM ${table} t`)).rows);
      try {
        await waitFor(async () => holds(await dump('timers'), CONTROL));
        const { rows } = await database.query(
          'SELECT relid::regclass::text FROM pg_stat_user_tables',
        );
        let everything = '';
        for (const { relid } of rows) everything += await dump(relid);
        expect(holds(everything, CONTROL)).toBe(true);
        expectSealed(everything);
      } finally {
        await database.end();
      }
    });

    it("is in no reply of the API, even to the operator's key", async () => {
      const replies: string[] = [];
      for (const list of ['events', 'deliveries', 'subscriptions', 'dead-letters']) {
        const read = (path: string) =>
          list === 'dead-letters' ? stack.admin.get(path) : get(path);
        const page = await read(`/v1/${list}`);
        const items = await Promise.all(page.body.data.map(({ id }) => read(`/v1/${list}/${id}`)));
        expect(new Set(items.map(({ status }) => status))).toEqual(new Set([200]));
        replies.push(page.text, ...items.map(({ text }) => text));
      }
      for (const part of ['history', 'attempts']) {
        const { status, text } = await get(`/v1/subscriptions/${subscription.id}/${part}`);
        expect(status).toBe(200);
        replies.push(text);
      }
      expect(holds(replies.join(), CONTROL)).toBe(true);
      expectSealed(replies.join());
    });

    it('is in no log line or metric', async () => {
      expect(stack.logs()).toContain(subscription.id);
      expectSealed(stack.logs() + (await stack.client().get('/metrics')).text);
    });
  },
);
