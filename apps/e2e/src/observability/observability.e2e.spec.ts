import {
  describeWithKafka,
  type Receiver,
  SERVICE_NAMES,
  type ServiceName,
  type Stack,
  startReceiver,
  startStack,
  type TestTenant,
  waitFor,
} from '@cartwire/testing';
import { Kafka, logLevel, Partitioners } from 'kafkajs';
import { randomBytes } from 'node:crypto';

import { startCollector } from './collector.fixture';

/** Is in every payload, query, header, token and response here, and must be in no span or log. */
const PRIVATE = 'private7f3a';
const PRODUCER_SPAN = 'cd'.repeat(8);
const order = { topic: 'order.created', data: { note: PRIVATE } };

function newTrace(flags = '01') {
  const traceId = randomBytes(16).toString('hex');
  return { traceId, traceparent: `00-${traceId}-${PRODUCER_SPAN}-${flags}` };
}

describeWithKafka('five processes on Kafka', () => {
  let stack: Stack;
  let collector: Awaited<ReturnType<typeof startCollector>>;
  let receiver: Receiver;
  const secrets = [PRIVATE];

  beforeAll(async () => {
    collector = await startCollector();
    const seen = new Set<string>();
    receiver = await startReceiver(({ path, headers }) => {
      const first = !seen.has(headers['webhook-id']);
      seen.add(headers['webhook-id']);
      if (path.startsWith('/down')) return 503;
      return { status: path.startsWith('/flaky') && first ? 500 : 200, body: PRIVATE };
    });
    const sampling = {
      OTEL_TRACES_SAMPLER: 'parentbased_traceidratio',
      OTEL_TRACES_SAMPLER_ARG: '0.1',
    };
    const env = { ...collector.env, ...sampling, CARTWIRE_LOG_LEVEL: 'debug' };
    stack = await startStack({ log: 'kafka', separate: true, env });
    secrets.push(stack.adminKey, String(stack.env.CARTWIRE_ENCRYPTION_KEY));
  });
  afterAll(async () => {
    await stack?.close();
    await Promise.all([receiver.close(), collector.close()]);
  });

  async function subscribed(path: string, fields = {}, tenantFields = {}) {
    const tenant = await stack.createTenant(tenantFields);
    const { secret } = await tenant.subscribe({
      url: `${receiver.url}${path}/${tenant.id}?token=${PRIVATE}`,
      auth_token: PRIVATE,
      headers: { 'x-shop': PRIVATE },
      retry_schedule_seconds: [1],
      ...fields,
    });
    secrets.push(secret, tenant.key);
    return tenant;
  }

  const received = (tenant: TestTenant, count: number) =>
    receiver.received(count, ({ path }) => path.includes(tenant.id));

  function spansOf(traceId: string, count: number) {
    return waitFor(() => {
      const spans = collector.spans().filter((span) => span.traceId === traceId);
      return spans.length >= count && spans;
    });
  }

  async function produce(value: string, headers = {}) {
    const kafka = new Kafka({ brokers: stack.kafkaBrokers, logLevel: logLevel.NOTHING });
    const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
    await producer.connect();
    const sent = producer.send({ topic: stack.inputTopic, messages: [{ value, headers }] });
    await sent.finally(() => producer.disconnect());
  }

  const scrape = async (service: ServiceName) =>
    (await fetch(`${stack.process(service).url}/metrics`)).text();

  /** The sum of the series that start like this, and 0 before there is one. */
  async function reading(service: ServiceName, series: string) {
    const lines = (await scrape(service)).split('\n');
    const matching = lines.filter((line) => line.startsWith(`cartwire_${series}`));
    return matching.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  }

  it.each([
    ['HTTP', { 'http.request.method': 'POST' }],
    ['Kafka', { 'messaging.system': 'kafka', 'messaging.operation.type': 'process' }],
  ])(
    'make one trace from a producer on %s, through a failed attempt, to its retry',
    async (way, conventions) => {
      const tenant = await subscribed('/flaky');
      const { traceId, traceparent } = newTrace();
      if (way === 'HTTP') await tenant.post('/v1/events', order, { traceparent });
      else await produce(JSON.stringify({ ...order, tenant_id: tenant.id }), { traceparent });

      const requests = await received(tenant, 2);
      const spans = await spansOf(traceId, 4);
      const below = (parent: string) => spans.filter(({ parentSpanId }) => parentSpanId === parent);
      const [ingest] = below(PRODUCER_SPAN);
      const [route] = below(ingest.spanId);
      const attempts = below(route.spanId);
      expect(spans).toHaveLength(4);
      expect(ingest).toMatchObject({ service: 'event-ingest', attributes: conventions });
      expect(route).toMatchObject({
        service: 'dispatcher',
        attributes: { 'messaging.system': 'kafka' },
      });
      const url = `${receiver.url}/flaky/${tenant.id}`;
      expect(attempts).toMatchObject([
        {
          failed: true,
          attributes: {
            'url.full': url,
            'http.response.status_code': 500,
            'error.type': 'http_error',
          },
        },
        {
          failed: false,
          attributes: { 'http.response.status_code': 200, 'http.request.resend_count': 1 },
        },
      ]);
      expect(requests.map(({ headers }) => headers.traceparent)).toEqual(
        attempts.map(({ spanId }) => `00-${traceId}-${spanId}-01`),
      );

      const { id } = await waitFor(
        async () => (await tenant.get('/v1/deliveries?status=success')).body.data[0],
      );
      const logged = (await tenant.get(`/v1/deliveries/${id}`)).body.attempts;
      expect(logged).toMatchObject([{ trace_id: traceId }, { trace_id: traceId }]);
      const lines = stack.process('dispatcher').logs().split('\n');
      expect(
        lines.filter((line) => line.includes(traceId)).map((line) => JSON.parse(line)),
      ).toMatchObject([{ trace_id: traceId, delivery_id: id, outcome: 'http_error' }]);
    },
  );

  it("continue a cart's trace when it is abandoned", async () => {
    const abandonment = { inactivity_seconds: 1 };
    const tenant = await subscribed('/ok', { topics: ['cart.abandoned'] }, { abandonment });
    const { traceId, traceparent } = newTrace();
    const data = { cart: { uuid: 'c1', products: [{ name: PRIVATE }] } };
    await tenant.post('/v1/events', { topic: 'cart.updated', data }, { traceparent });
    const [{ headers }] = await received(tenant, 1);
    expect(headers.traceparent).toContain(traceId);
    const services = (await spansOf(traceId, 5)).map(({ service }) => service);
    expect(services).toContain('cart-abandonment-detector');
    await waitFor(() => reading('cart-abandonment-detector', 'carts_abandoned_total'));
  });

  it('record a tenth of the traces that they start, each whole, and pass the rest on', async () => {
    const tenant = await subscribed('/ok');
    const unsampled = newTrace('00');
    await tenant.post('/v1/events', order, { traceparent: unsampled.traceparent });
    await tenant.create('/v1/events/batch', { events: Array(500).fill(order) });
    const parents = (await received(tenant, 501)).map(({ headers }) => headers.traceparent);
    expect(parents).toContain(unsampled.traceparent);
    const sampled = parents
      .filter((parent) => parent.endsWith('-01'))
      .map((parent) => parent.slice(3, 35));
    // 50 are expected, and chance leaves these bounds less than once in a billion runs.
    expect(sampled.length).toBeGreaterThan(10);
    expect(sampled.length).toBeLessThan(100);
    await waitFor(() => {
      const spans = collector
        .spans()
        .filter(({ attributes }) => attributes['cartwire.tenant.id'] === tenant.id);
      expect(spans.map(({ traceId }) => traceId).sort()).toEqual(
        [...sampled, ...sampled, ...sampled].sort(),
      );
      return true;
    });
  });

  it('each show their work in their metrics', async () => {
    const watched: [ServiceName, string][] = [
      ['event-ingest', 'events_accepted_total{source="http"}'],
      ['event-ingest', 'events_rejected_total{source="http"'],
      ['event-ingest', 'events_rejected_total{source="kafka"'],
      ['event-ingest', 'dead_letters_total'],
      ['dispatcher', 'events_duplicate_total'],
      ['dispatcher', 'attempts_total{outcome="success"}'],
      ['dispatcher', 'attempts_total{outcome="http_error"}'],
      ['dispatcher', 'attempt_duration_seconds_count'],
      ['dispatcher', 'delivery_latency_seconds_count'],
      ['dispatcher', 'open_circuits'],
      ['retry-scheduler', 'deliveries_waiting'],
      ['retry-scheduler', 'deliveries_parked'],
      ['cart-abandonment-detector', 'cart_events_skipped_total'],
      ...SERVICE_NAMES.map((name): [ServiceName, string] => [name, 'process_cpu_seconds_total']),
    ];
    const before = await Promise.all(watched.map((each) => reading(...each)));

    const tenant = await subscribed('/ok');
    await tenant.publish({ ...order, id: 'twice' });
    await tenant.publish({ ...order, id: 'twice' });
    await tenant.publish({ topic: 'cart.updated', data: { note: PRIVATE } });
    await tenant.post(`/v1/events?token=${PRIVATE}`, `{"data":${PRIVATE}`);
    await produce(`{"data":${PRIVATE}`);
    const failing = await subscribed('/down', {
      retry_schedule_seconds: [3600],
      max_concurrency: 1,
    });
    await failing.create('/v1/events/batch', { events: Array(200).fill(order) });

    await waitFor(async () => {
      const now = await Promise.all(watched.map((each) => reading(...each)));
      expect(watched.filter((_, index) => now[index] <= before[index])).toEqual([]);
      return true;
    });
    for (const name of SERVICE_NAMES) {
      const text = await scrape(name);
      expect(text).toContain(`cartwire_service_ready{service="${name}"} 1`);
      expect(text).not.toContain(tenant.id);
      await waitFor(async () => /^cartwire_consumer_lag\{.* 0$/m.test(await scrape(name)));
    }
  });

  it('have put no payload, secret or query in any span or log line by the time they stop', async () => {
    const tenant = await subscribed('/flaky');
    await tenant.post('/v1/events', order, { traceparent: newTrace().traceparent });
    await received(tenant, 1);
    await stack.stop();
    expect(collector.text()).toContain(`/flaky/${tenant.id}`);
    expect(stack.logs()).toContain('an attempt failed');
    const written = collector.text() + stack.logs();
    expect(secrets.filter((secret) => written.includes(secret))).toEqual([]);
    expect(
      stack
        .logs()
        .trim()
        .split('\n')
        .filter((line) => !line.startsWith('{"level":')),
    ).toEqual([]);
  });
});
