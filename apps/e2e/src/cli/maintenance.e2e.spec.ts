import {
  cleanEnvironment,
  createDatabase,
  describeWithKafka,
  ensureBuilt,
  kafkaBrokers,
  type Receiver,
  type Stack,
  startReceiver,
  startStack,
  type TestTenant,
  waitFor,
  WORKSPACE_ROOT,
} from '@cartwire/testing';
import { Client } from 'pg';

import { ownPorts, Terminal } from './terminal.fixture';

const ORDER = { topic: 'order.created', data: { id: 1 } };

async function query(url: string, sql: string) {
  const client = new Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

it('migrations run once among processes, and a newer schema is refused', async () => {
  const [{ url, drop }] = await Promise.all([createDatabase({ migrated: false }), ensureBuilt()]);
  const terminal = new Terminal(WORKSPACE_ROOT, { ...cleanEnvironment(), DATABASE_URL: url });
  try {
    const jobs = await Promise.all(
      [1, 2, 3].map(() => terminal.cartwire('migrate --json').succeeds()),
    );
    const recorded = await query(url, 'SELECT name FROM migrations ORDER BY id');
    expect(recorded).not.toEqual([]);
    expect(jobs.flatMap(({ json }) => json[0].applied)).toEqual(recorded.map(({ name }) => name));

    await query(url, `INSERT INTO migrations (timestamp, name) VALUES (9e12, 'Later')`);
    const keys = { CARTWIRE_ADMIN_KEY: 'a'.repeat(32), CARTWIRE_ENCRYPTION_KEY: 'e'.repeat(32) };
    const start = terminal.cartwire('start dispatcher', { ...keys, ...(await ownPorts()) });
    expect(await start.fails()).toContain('migrated by a newer release of Cartwire (Later)');
  } finally {
    await terminal.close();
    await drop();
  }
});

describeWithKafka('an installation that began on the embedded log', () => {
  let stack: Stack;
  let tenant: TestTenant;
  let receiver: Receiver;
  let terminal: Terminal;
  let status = 500;

  const timers = () =>
    query(stack.databaseUrl, 'SELECT delivery_id, state, due_at FROM timers ORDER BY due_at');
  const delivery = async (eventId: string) =>
    (await tenant.get(`/v1/deliveries?event_id=${eventId}`)).body.data[0];
  const succeeded = (eventId: string) =>
    waitFor(async () => (await delivery(eventId)).status === 'success');

  /** Its retry waits for as long as the subscription is paused. */
  async function failOnceAndPause(subscription: string) {
    status = 500;
    const id = await tenant.publish(ORDER);
    await waitFor(() => delivery(id));
    await tenant.patch(subscription, { status: 'paused' });
    await waitFor(async () => (await timers()).some(({ state }) => state === 'waiting'));
    return id;
  }

  async function resume(subscription: string) {
    status = 200;
    await tenant.patch(subscription, { status: 'active' });
  }

  let subscription: string;
  let movedEvent: string;

  beforeAll(async () => {
    receiver = await startReceiver(() => status);
    stack = await startStack({ log: 'embedded' });
    terminal = new Terminal(WORKSPACE_ROOT, stack.env);
    tenant = await stack.createTenant();
    const gaps = [3, 3, 3, 3, 3];
    const { id } = await tenant.subscribe({ url: receiver.url, retry_schedule_seconds: gaps });
    subscription = `/v1/subscriptions/${id}`;
  });
  afterAll(async () => {
    await terminal?.close();
    await stack?.close();
    await receiver.close();
  });

  it('moves to Kafka with its keys, its subscription and a waiting retry', async () => {
    movedEvent = await failOnceAndPause(subscription);
    await stack.stop();
    const KAFKA_BROKERS = (await kafkaBrokers()).join();
    await stack.start({ KAFKA_BROKERS });
    expect(stack.logs()).toContain('moved the embedded log to Kafka');
    expect(await delivery(movedEvent)).toMatchObject({ status: 'pending' });

    await resume(subscription);
    await succeeded(movedEvent);
    expect((await delivery(movedEvent)).attempt_count).toBeGreaterThan(1);
    await succeeded(await tenant.publish(ORDER));
  });

  it('is not rebuilt while it runs', async () => {
    expect(await terminal.cartwire('rebuild --discard').fails()).toMatch(/stop/i);
    expect(await delivery(movedEvent)).toMatchObject({ status: 'success' });
  });

  it('gets a lost delivery log and lost timers back from rebuild, and repeats nothing', async () => {
    const waiting = await failOnceAndPause(subscription);
    await stack.stop();
    const before = await timers();
    await terminal.cartwire('rebuild').succeeds();
    expect(await timers()).toEqual(before);

    const sent = receiver.requests.length;
    const [{ facts }] = (await terminal.cartwire('rebuild --discard --json').succeeds()).json;
    expect(facts).toBeGreaterThanOrEqual(3);
    expect(await timers()).toEqual([]);
    await stack.start();
    expect(await delivery(waiting)).toMatchObject({ status: 'pending' });

    await resume(subscription);
    await succeeded(waiting);
    expect(receiver.requests.slice(sent).map(({ headers }) => headers['webhook-id'])).toEqual([
      waiting,
    ]);
  });
});
