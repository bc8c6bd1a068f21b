import {
  ApiClient,
  cleanEnvironment,
  ensureBuilt,
  freePort,
  type Receiver,
  startReceiver,
  temporaryFolder,
} from '@cartwire/testing';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Webhook } from 'standardwebhooks';

import { ownPorts, READY, Terminal } from './terminal.fixture';

const folder = temporaryFolder();
let terminal: Terminal;
let receiver: Receiver;
let url: string;
let admin: ApiClient;

const client = (key: string) => new ApiClient({ apiUrl: url, ingestUrl: url }, key);
const save = (name: string, text: string | Buffer) => writeFileSync(join(folder.path, name), text);
const receivedAt = (name: string, count = 1) =>
  receiver.received(count, ({ path }) => path === `/${name}`);

async function subscribedTenant(id: string, fields = {}) {
  await admin.create('/v1/tenants', { id, name: id });
  const subscription = { tenant_id: id, url: `${receiver.url}/${id}`, topics: ['*'], ...fields };
  return admin.create('/v1/subscriptions', subscription);
}

beforeAll(async () => {
  await ensureBuilt();
  receiver = await startReceiver(({ path }) => (path === '/down' ? 503 : 200));
  terminal = new Terminal(folder.path, cleanEnvironment());
  // Only the server knows its ports: the other commands must find them in the data folder.
  [, url] = await terminal.cartwire('start', await ownPorts()).printed(READY);
  admin = client(readFileSync(join(folder.path, '.cartwire/admin-key'), 'utf8').trim());
});
afterAll(async () => {
  await terminal.close();
  await receiver.close();
  folder.remove();
});

it('tenant create and key create print keys that work, and nothing else', async () => {
  const { stdout } = await terminal.cartwire('tenant create acme --name Acme').succeeds();
  expect((await client(stdout.trim()).get('/v1/me')).body.tenant_id).toBe('acme');
  expect(await terminal.cartwire('tenant create acme').fails()).toContain('already exists');

  const made = terminal.cartwire('key create acme --permissions events.publish --json');
  const publisher = client((await made.succeeds()).json[0].key);
  await publisher.create('/v1/events', { topic: 'order.created', data: { id: 1 } });
  expect((await publisher.get('/v1/subscriptions')).status).toBe(403);
});

it('listen verifies and forwards what trigger publishes, and unsubscribes on Ctrl-C', async () => {
  const listen = terminal.cartwire(`listen --json --forward ${receiver.url}/mine`);
  await listen.printed(/"ready".*\n/);
  const [{ secret, subscription_id }] = listen.json;
  const [{ id, topic }] = (await terminal.cartwire('trigger ORDER.CREATED --json').succeeds()).json;

  const [{ text, headers }] = await receivedAt('mine');
  expect(new Webhook(secret).verify(text, headers)).toMatchObject({ type: topic });
  await listen.printed(/"verified".*\n/);
  expect(listen.json[1]).toMatchObject({ verified: true, headers: { 'webhook-id': id } });

  const forged = await fetch(listen.json[0].url, { method: 'POST', headers: {}, body: text });
  expect(forged.status).toBe(401);
  expect(await receivedAt('mine')).toHaveLength(1);

  const path = `/v1/subscriptions/${subscription_id}`;
  expect((await admin.get(path)).status).toBe(200);
  expect(await listen.signal('SIGINT')).toEqual({ code: 0, signal: null });
  expect((await admin.get(path)).status).toBe(404);
});

it('trigger names the topic or tenant that it cannot find', async () => {
  expect(await terminal.cartwire('trigger order.craeted').fails()).toBe(
    'cartwire: There is no topic "order.craeted". Did you mean order.created?\n',
  );
  expect(
    JSON.parse(await terminal.cartwire('trigger order.created --tenant x --json').fails()),
  ).toEqual({ error: 'There is no tenant "x" that this key can act in.' });
});

it('publish sends a file untouched, and says how to go on after a bad line', async () => {
  await subscribedTenant('bulk');
  const line = (id: number, topic = 'order.created') =>
    `{"topic": "${topic}", "data": {"id": ${id}, "big": 9007199254740993, "total": 13.0}}\r\n`;
  const good = Array.from({ length: 1001 }, (_, index) => line(index)).join('');
  save('events.jsonl', good + line(1001, 'no.such.topic'));
  expect(await terminal.cartwire('publish events.jsonl').fails()).toContain('with --tenant');
  expect(await terminal.cartwire('publish events.jsonl --tenant bulk').fails()).toMatch(
    /line 1002: .*no\.such\.topic.*\nPublished 1,000 events.*--skip 1000/,
  );

  const rest = terminal.cartwire('publish - --tenant bulk --skip 1000 --json');
  rest.child.stdin!.end(good + line(1001));
  expect((await rest.succeeds()).json).toEqual([{ published: 2, skipped: 1000 }]);
  const requests = await receivedAt('bulk', 1002);
  expect(new Set(requests.map(({ text }) => JSON.parse(text).data.id)).size).toBe(1002);
  expect(requests[0].text).toContain('"big":9007199254740993,"total":13.0}');
});

it('publish --dry-run needs no server, and refuses an empty file', async () => {
  const dryRun = (text: string) => {
    save('dry.json', text);
    return terminal.cartwire('publish dry.json --dry-run', { CARTWIRE_DATA_DIR: 'empty' });
  };
  expect((await dryRun('[ {"data": 1.0} ]').succeeds()).stdout).toBe('{"data":1.0}\n');
  expect(await dryRun('').fails()).toContain('dry.json holds no events');
});

it('tail shows the attempts that it is asked for', async () => {
  await subscribedTenant('down', { retry_schedule_seconds: [1] });
  await admin.create('/v1/subscriptions', { tenant_id: 'down', url: receiver.url, topics: ['*'] });
  const tail = terminal.cartwire('tail --tenant down --failed --count 2 --json');
  await tail.printed(/Watching/);
  await admin.create('/v1/events', { tenant_id: 'down', topic: 'order.created', data: { id: 1 } });
  expect((await tail.succeeds()).json).toMatchObject([
    { number: 1, http_status: 503, topic: 'order.created' },
    { number: 2, http_status: 503, topic: 'order.created' },
  ]);
});

it('verify accepts a captured webhook, and explains a changed one', async () => {
  const { secret } = await subscribedTenant('signed');
  await admin.create('/v1/events', {
    tenant_id: 'signed',
    topic: 'order.created',
    data: { id: 1 },
  });
  const [{ headers, text }] = await receivedAt('signed');
  const flags = Object.entries(headers).flatMap((pair) => ['-H', pair.join(': ')]);
  const verify = (body: string) => {
    save('body.json', body);
    return terminal.cartwire(['verify', 'body.json', '--secret', secret, ...flags]);
  };
  expect((await verify(text).succeeds()).stdout).toBe('The signature is valid.\n');
  const edited = verify(`${text}\n`);
  await edited.fails();
  expect(edited.stdout).toContain('It does match without the final line break.');
});

it("keeps the data folder's key from any other server", async () => {
  const before = receiver.requests.length;
  for (const flag of ['--url', '--ingest-url']) {
    const job = terminal.cartwire(`trigger order.created ${flag} ${receiver.url}`);
    expect(await job.fails()).toContain('Set CARTWIRE_KEY');
  }
  expect(receiver.requests).toHaveLength(before);
});

it('says when no Cartwire runs, or none answers', async () => {
  const elsewhere = { CARTWIRE_DATA_DIR: 'empty', CARTWIRE_KEY: 'any' };
  expect(await terminal.cartwire('tail', elsewhere).fails()).toContain('No Cartwire is running');
  const silent = `127.0.0.1:${await freePort()}`;
  expect(await terminal.cartwire(`tenant create a --url ${silent}`, elsewhere).fails()).toContain(
    `Cannot reach Cartwire at http://${silent}`,
  );
});
