import { Database } from '@cartwire/database';
import { eventKey } from '@cartwire/event-archive';
import {
  describeWithKafka,
  LocalPostgres,
  startReceiver,
  startStack,
  temporaryFolder,
  waitFor,
} from '@cartwire/testing';
import { partsOf, recoveries } from './story.fixture';

describeWithKafka('a crash of Postgres', () => {
  const folder = temporaryFolder();
  let postgres: LocalPostgres, database: Database, stack, receiver;

  beforeAll(async () => {
    postgres = await LocalPostgres.open({ folder: folder.path, disposable: true });
    database = await Database.open({ url: postgres.url });
    receiver = await startReceiver();
    const env = { DATABASE_URL: postgres.url };
    stack = await startStack({ log: 'kafka', services: ['event-ingest', 'dispatcher'], env });
  });
  afterAll(async () => {
    await Promise.all([stack?.close(), receiver?.close(), database?.close()]);
    await postgres?.close();
    folder.remove();
  });

  const archived = async (id: string) =>
    (await database.query('SELECT FROM events WHERE id = $1', [eventKey(id)])).length;

  async function holdBackFlushes() {
    const [{ pid }] = await waitFor(async () => {
      const sql = "SELECT pid FROM pg_stat_activity WHERE backend_type = 'walwriter'";
      const rows = await database.query<{ pid: number }>(sql);
      return rows.length > 0 && rows;
    });
    process.kill(pid, 'SIGSTOP');
    return pid;
  }

  it('that loses an archived event before its flush neither forgets it nor sends it twice', async () => {
    const [sender] = stack.processes;
    const api = await stack.addProcess(['subscription-api']);
    await api.start();
    const shop = await stack.createTenant();
    await shop.subscribe({ url: receiver.url, topics: ['order.created'] });
    // Its commits would flush the archive's rows with their own.
    await api.stop();
    const publish = (id: string) =>
      shop.publish({ id, key: 'k', topic: 'order.created', data: {} });
    const sent: string[] = [];
    const deliver = async (id: string) => {
      const eventId = await waitFor(() => publish(id));
      sent.push(eventId);
      await receiver.received(1, ({ headers }) => headers['webhook-id'] === eventId);
      return eventId;
    };
    await deliver('makes the partition');

    // A checkpoint of the router may come in between, and flush the row. Then it takes another round.
    let lost: { id: string; eventId: string } | undefined;
    for (let round = 0; !lost && round < 5; round++) {
      const walWriter = await holdBackFlushes();
      const id = `order ${round}`;
      let eventId: string;
      try {
        eventId = await deliver(id);
        await sender.stop();
      } finally {
        process.kill(walWriter, 'SIGKILL');
      }
      await waitFor(async () => (await database.query('SELECT FROM crash_token')).length === 0);
      if ((await archived(eventId)) === 0) lost = { id, eventId };
      await sender.start();
    }
    expect(lost).toBeDefined();

    await waitFor(() => publish(lost.id));
    await deliver('follows the repeat');
    expect(receiver.requests.map(({ headers }) => headers['webhook-id'])).toEqual(sent);
    expect(await archived(lost.eventId)).toBe(1);
    expect(partsOf(recoveries(stack))).toEqual(['archive']);
  });
});
