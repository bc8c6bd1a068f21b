import { Counter, Histogram, Registry } from 'prom-client';
import { ScrapedGauge, TalliedCounter } from './instruments';
import { registerProcessMetrics } from './process-metrics';

const registry = new Registry();
registerProcessMetrics(registry);

function counter(name: string, help: string): Counter {
  return new Counter({ name: `cartwire_${name}_total`, help, registers: [registry] });
}

function counterBy<Label extends string>(
  labels: Label[],
  name: string,
  help: string,
): TalliedCounter<Label> {
  return new TalliedCounter(registry, `cartwire_${name}_total`, help, labels);
}

function gauge<Label extends string = never>(
  name: string,
  help: string,
  labels?: Label[],
): ScrapedGauge<Label> {
  return new ScrapedGauge(registry, `cartwire_${name}`, help, labels);
}

function seconds(name: string, help: string, buckets: number[]): Histogram {
  return new Histogram({ name: `cartwire_${name}_seconds`, help, buckets, registers: [registry] });
}

/** Up to the longest timeout that a subscription can have. */
const ATTEMPT_BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60];
/** Retries take a delivery to hours and days. */
const LATENCY_BUCKETS = [...ATTEMPT_BUCKETS, 300, 1800, 7200, 86_400];

/**
 * Count with `metrics.eventsAccepted.labels('http').inc(n)`, or `.inc(n)` where there is no label.
 * A label's values come from a fixed list in the code: never a tenant, subscription or topic.
 * Times are in seconds. A gauge holds this process's share, so that replicas add up, except for
 * the lag and the watermark, of which the highest counts.
 */
export const metrics = {
  idempotentRepeats: counterBy(
    ['outcome'],
    'idempotent_repeats',
    'Management calls with a known Idempotency-Key: answered, different or answer_lost.',
  ),
  serviceReady: gauge('service_ready', '1 while /readyz answers 200, else 0.', ['service']),
  databaseConnectionsDropped: counterBy(
    ['reason'],
    'database_connections_dropped',
    'Connections to Postgres given up as silent, blocked, overdue or read_only.',
  ),
  unreadableSecrets: gauge(
    'unreadable_secrets',
    'Subscriptions, tenants and apps with a secret under a key that this process lacks.',
  ),

  eventsAccepted: counterBy(['source'], 'events_accepted', 'Events made durable in the log.'),
  eventsRejected: counterBy(['source', 'code'], 'events_rejected', 'Events refused at ingest.'),
  eventsThrottled: counterBy(
    ['source', 'reason'],
    'events_throttled',
    'Times that an event was refused or made to wait, for its tenant’s rate_limit or backlog.',
  ),
  eventsDuplicate: counter('events_duplicate', 'Events dropped because their id was seen before.'),
  eventsConflicting: counter(
    'events_conflicting',
    'Duplicates whose topic or data differed from the first event of their id.',
  ),
  eventsErased: counter('events_erased', 'Archived events whose data an erasure removed.'),
  erasureOldestRunning: gauge(
    'erasure_oldest_running_seconds',
    'The age of the oldest erasure that has not completed.',
  ),
  searchIncomplete: gauge(
    'search_incomplete',
    '1 while events that an earlier release archived are being indexed.',
  ),
  inputRecordsSkipped: counterBy(
    ['input', 'reason'],
    'input_records_skipped',
    'Records of an input that stand for no event: tombstone, snapshot, no_row or not_in_map.',
  ),
  inputColumnsUnavailable: counter(
    'input_columns_unavailable',
    'Columns left out of a row because Debezium did not have their value.',
  ),
  inputRegistryWaits: counterBy(
    ['input'],
    'input_registry_waits',
    'Times that a partition waited because the schema registry failed.',
  ),
  deadLetters: counter('dead_letters', 'Records set aside as dead letters.'),

  attempts: counterBy(
    ['outcome'],
    'attempts',
    'Attempts, by "success" or their error code. Test deliveries are left out.',
  ),
  tokenRequests: counterBy(
    ['outcome'],
    'token_requests',
    'Requests for an OAuth2 token, by "success" or "failure".',
  ),
  attemptDuration: seconds('attempt_duration', 'Length of an attempt.', ATTEMPT_BUCKETS),
  deliveryLatency: seconds(
    'delivery_latency',
    'From the acceptance of an event to its successful delivery, retries included. Manual retries, replays, debounced events and batches are left out.',
    LATENCY_BUCKETS,
  ),

  consumerLag: gauge(
    'consumer_lag',
    'Records that a consumer group has yet to commit. Keeps its last value while the log is unreachable.',
    ['group'],
  ),
  oldestWaiting: gauge(
    'oldest_waiting_seconds',
    'Age of the oldest record that a stage has yet to finish. Grows while the log is unreachable.',
    ['stage'],
  ),
  inputTopics: gauge(
    'input_topics',
    'Kafka topics of the inputs that are reading, waiting, missing, forbidden or unavailable.',
    ['state'],
  ),
  recordsLost: counter('records_lost', 'Records that Kafka deleted before a reader got to them.'),
  offsetsPastEnd: counter(
    'offsets_past_end',
    'Times that an offset lay past the end of its partition.',
  ),
  recordsRefused: counter('records_refused', 'Records that Kafka refused for good.'),
  writeStalled: gauge(
    'write_stalled_seconds',
    'How long the write to Kafka that is under way has taken.',
    ['stream'],
  ),
  streamProblems: gauge(
    'stream_problems',
    'Settings of our Kafka topics that are unsafe or cannot be checked.',
  ),
  kafkaThrottled: counter(
    'kafka_throttled_seconds',
    'Time for which a Kafka quota paused this process.',
  ),
  deliveriesWaiting: gauge('deliveries_waiting', 'Deliveries waiting for the time of a retry.'),
  deliveriesParked: gauge('deliveries_parked', 'Deliveries held back at no cost in attempts.'),
  repeatsDropped: counter(
    'repeats_dropped',
    'Deliveries read again after a crash, and not sent again.',
  ),
  transformRuns: counterBy(
    ['step', 'outcome'],
    'transform_runs',
    "Runs of a topic's version or a subscription's transform for real deliveries: data, skipped, error, time, memory, output, busy or broken.",
  ),
  transformDuration: seconds(
    'transform_duration',
    'The processor time of a run of a version or a transform.',
    [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25],
  ),
  deliveriesSkipped: counterBy(
    ['reason'],
    'deliveries_skipped',
    'Deliveries that were left out: transform, superseded, unchanged or already_derived.',
  ),
  batchesSent: counter('batches_sent', 'Requests to subscriptions that have `batch`.'),
  batchedEvents: counter(
    'batched_events',
    'Events sent in batches. Each also counts as an attempt.',
  ),
  batchesSplit: counter(
    'batches_split',
    'Failed batches that were halved to find the event at fault.',
  ),
  deliveriesDeferred: counterBy(
    ['reason'],
    'deliveries_deferred',
    'Times that a delivery was put off at no cost in attempts: internal_error or newer_version.',
  ),
  directoryUnsupported: gauge(
    'directory_unsupported',
    'Entities on the directory that a newer version wrote, and whose work waits in this process.',
  ),
  openCircuits: gauge('open_circuits', 'Subscriptions whose circuit is open.'),
  laneBytes: gauge('lane_bytes', 'Bytes of deliveries queued or in flight in the dispatcher.'),

  cartWatermarkAge: gauge(
    'cart_watermark_age_seconds',
    'How far the cart detector is behind the present.',
  ),
  cartsAbandoned: counterBy(['rule'], 'carts_abandoned', 'Carts found abandoned.'),
  cartReminders: counterBy(
    ['outcome'],
    'cart_reminders',
    'Reminders that fell due: raised, or left out for an other_cart of the shopper.',
  ),
  cartsRecovered: counter('carts_recovered', 'Abandoned carts that were won back.'),
  polledMessagesWithdrawn: counter(
    'polled_messages_withdrawn',
    'Times that a poll left out a withdrawn reminder.',
  ),
  stockEvents: counterBy(['topic'], 'stock_events', 'Stock events that were derived.'),
  stockChangesSkipped: counterBy(
    ['reason'],
    'stock_changes_skipped',
    'Changes of stock that were late, repeated or unreadable.',
  ),
  cartEventsSkipped: counterBy(
    ['reason'],
    'cart_events_skipped',
    'Cart events not understood, and carts left silent on unclear facts.',
  ),

  restoreInProgress: gauge(
    'restore_in_progress',
    '1 while a part of the database is rolled forward from the streams, and its work waits.',
    ['part'],
  ),
  restoreRecovered: counterBy(
    ['part'],
    'restore_recovered',
    'Records whose effect the database had lost, and got back from the streams.',
  ),
  restoreLastRecovery: gauge(
    'restore_last_recovery_timestamp_seconds',
    'When this process last found the database behind the streams, and rolled it forward.',
    ['part'],
  ),
  restoreLastGap: gauge(
    'restore_last_gap_timestamp_seconds',
    'When this process last found that the streams no longer have what the database may lack.',
    ['part'],
  ),

  mailFailures: counter('mail_failures', 'Notices that the mail server did not take.'),
} as const;

export const METRICS_CONTENT_TYPE: string = registry.contentType;

export function renderMetrics(): Promise<string> {
  return registry.metrics();
}
