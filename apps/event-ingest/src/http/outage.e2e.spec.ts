import {
  describeOnBothLogs,
  LocalKafka,
  LocalPostgres,
  startStack,
  temporaryFolder,
  waitFor,
} from '@cartwire/testing';

const EVENT = { topic: 'product.updated', data: {} };

describeOnBothLogs('event-ingest in an outage', (log) => {
  const folder = temporaryFolder();
  let postgres: LocalPostgres, kafka: LocalKafka | undefined, stack, tenant;

  beforeAll(async () => {
    await Promise.all([
      LocalPostgres.open({ folder: folder.path, disposable: true }).then((it) => (postgres = it)),
      log === 'kafka' && LocalKafka.open({ folder: folder.path }).then((it) => (kafka = it)),
    ]);
    stack = await startStack({
      log,
      services: ['subscription-api', 'event-ingest'],
      separate: log === 'kafka',
      env: { DATABASE_URL: postgres.url, KAFKA_BROKERS: kafka?.brokers.join() },
    });
    tenant = await stack.createTenant();
    await tenant.publish(EVENT);
  });

  afterAll(async () => {
    await stack?.close();
    await kafka?.kill();
    await Promise.all([kafka?.close(), postgres?.close()]);
    folder.remove();
  });

  if (log === 'kafka') {
    it('starts and accepts events while Postgres is down', async () => {
      await postgres.stop();
      await stack.process('event-ingest').restart();
      expect((await tenant.post('/v1/events', EVENT)).status).toBe(202);
    });
  }

  it('answers 503 while the log is unreachable, and 202 once it is back', async () => {
    const server = kafka ?? postgres;
    await (kafka ? kafka.kill() : postgres.stop());
    const responses = await Promise.all([
      tenant.post('/v1/events', EVENT),
      tenant.post('/v1/events/batch', { events: [EVENT] }),
    ]);
    for (const response of responses) {
      expect(response).toMatchObject({ status: 503, body: { code: 'log_unavailable' } });
      expect(Number(response.headers.get('retry-after'))).toBeGreaterThan(0);
    }
    await waitFor(async () => !(await stack.process('event-ingest').isReady()));

    await server.start();
    await waitFor(async () => (await tenant.post('/v1/events', EVENT)).status === 202);
  });
});
