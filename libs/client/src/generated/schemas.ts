// Written by `npm run generate`.
import type * as topics from '../topics';

export type Abandonment = {
  since_first_item_seconds: number;
  inactivity_seconds: number;
  reminders_seconds: number[];
  per_customer_seconds: number;
  min_total: string | null | number;
  recovery_window_seconds: number;
  fields: {
    id?: unknown;
    lines?: unknown;
    total?: unknown;
    currency?: unknown;
    customer_id?: unknown;
    customer_email?: unknown;
    order_cart_id?: unknown;
  };
  open_statuses: string[];
  derive_status_updates: boolean | null;
};

export type AbandonmentWindows = {
  /** For the rule `since_first_item`. 6 hours by default. */
  since_first_item_seconds?: number;
  /** For the rule `inactivity`. 60 minutes by default. */
  inactivity_seconds?: number;
  /** Rising idle times, each of which raises `cart.reminder_due`. None by default. */
  reminders_seconds?: readonly number[] | null;
  /** Within this time a shopper is reminded of one cart only. A day by default. */
  per_customer_seconds?: number | null;
  /** No `cart.reminder_due` for a cart that is worth less. None by default. */
  min_total?: string | null | number;
  /** A purchase this soon after a cart last fired recovers it. 5 days by default. */
  recovery_window_seconds?: number | null;
  /** Paths that are tried before the usual ones. */
  fields?: CartFieldPaths | null;
  /** Further statuses that mean that a cart is still being filled. */
  open_statuses?: readonly string[] | null;
  /** Whether a snapshot with a new status raises `cart.status_updated`. By default it does, until the platform is seen to publish such a change itself. */
  derive_status_updates?: boolean | null;
};

export type AcceptedEvent = {
  id: string;
};

export type AcceptedEvents = {
  data: AcceptedEvent[];
};

export type Actor = {
  /** `system` is Cartwire itself. */
  kind: "admin" | "api_key" | "partner_app" | "portal" | "system";
  /** Of the key or app. For a portal link, of the key that made it. */
  id: string | null;
  /** The name of that key or app. */
  name: string | null;
  /** Whom the portal link was made for. */
  user: PortalUser | null;
};

export type ApiKey = {
  id: string;
  tenant_id: string;
  name: string;
  created_at: string;
  permissions: string[];
};

export type ApiKeyPage = {
  data: ApiKey[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type ApplyConfiguration = {
  /** Each has a `name`, and the fields of a topic's PATCH. */
  topics?: readonly topics.TopicSelector[];
  /** Each has a `name`, and the fields of a profile's PUT. */
  profiles?: readonly ({ [key: string]: any })[];
  /** Each has an `id`, the fields of a tenant's PATCH, and a list of `subscriptions`. */
  tenants?: readonly ({ [key: string]: any })[];
  /** Checks and plans, and changes nothing. */
  dry_run?: boolean;
  /** Deletes each subscription with an `external_id` that its tenant's list leaves out. */
  prune?: boolean;
  /** A subscription that would become active is paused instead. */
  create_paused?: boolean;
};

export type ArchivedEvent = {
  id: string;
  tenant_id: string;
  topic: string;
  /** What a person knows it by, such as the order's number. */
  label: string | null;
  /** The `id` with which it was published. */
  producer_id: string | null;
  tags: string[];
  store_id: string | null;
  key: string | null;
  occurred_at: string;
  /** When Cartwire accepted it. */
  received_at: string;
  hidden: boolean;
  /** The data of a sensitive event is never shown. */
  sensitive: boolean;
  trace_id: string | null;
  /** Why its data is gone: an erasure, or the retention of payloads. */
  data_removed: "erased" | "expired" | null;
  /** How often its `id` was published again with other data, which was dropped. */
  conflicting_repeats: number;
  last_conflict_at: string | null;
  issuer: { [key: string]: unknown } | null;
  /** As published, digit for digit. Null if it is sensitive or removed. */
  data: { [key: string]: unknown } | null;
};

export type Attempt = {
  /** From 1, across manual retries and replays. */
  number: number;
  /** Where it went. Null once the subscription's history is gone. */
  url: string | null;
  started_at: string;
  duration_ms: number;
  /** Null when no response arrived. */
  http_status: number | null;
  /** A code such as `timeout` or `http_error`. Null on success. */
  error: string | null;
  /** Of a failure: what happened and what to do. Its words may change. */
  explanation: string | null;
  /** Of a failure that was answered, up to 4 KiB. Cookies and credentials read `[hidden]`. */
  response_headers: { [key: string]: string } | null;
  /** The first 4 KiB. */
  response_body: string | null;
  trace_id: string;
  /** Under `batch`: the `webhook-id` of the request that carried it. */
  batch_id: string | null;
  /** Under `batch`: how many events that request carried. */
  batch_size: number | null;
};

export type Auth = {
  type: "basic" | "oauth2";
  /** Null without a password too, as it is then an API key. */
  username: string | null;
  token_url: string | null;
  client_id: string | null;
  scope: string | null;
  audience: string | null;
};

export type AuthInput = {
  /** HTTP Basic, or the client credentials grant of OAuth2. */
  type: "basic" | "oauth2";
  /** For `basic`. It cannot hold a colon. */
  username?: string | null;
  /** For `basic`. Left out, the stored one stays if the user name does. */
  password?: string | null;
  /** For `oauth2`. Under the rules of `url`. */
  token_url?: string | null;
  /** For `oauth2`. */
  client_id?: string | null;
  /** For `oauth2`. Left out, the stored one stays if `token_url` and `client_id` do. */
  client_secret?: string | null;
  /** For `oauth2`: scopes, with spaces between them. */
  scope?: string | null;
  /** For `oauth2`. */
  audience?: string | null;
};

export type Backlog = {
  /** Deliveries that have yet to end, counted up to 20000. */
  pending: number;
  /** Whether there are more than were counted. */
  has_more: boolean;
};

export type Batch = {
  /** The most events in one request. */
  max_events: number;
  /** The longest that an event waits for others. */
  max_wait_seconds: number;
  /** The most bytes in one body, 1 MiB by default. A larger event goes alone. */
  max_bytes?: number | null;
};

export type Caller = {
  kind: "admin" | "api_key" | "portal";
  /** Null for the admin key. */
  tenant_id: string | null;
  tenant_name: string | null;
  /** `*` stands for all. */
  permissions: string[];
  /** Lists leave out the events, deliveries and attempts of these topics. */
  withheld_topics: string[];
  /** The same, for hidden events. */
  withheld_hidden_topics: string[];
  /** When a portal link ends. */
  expires_at: string | null;
  /** A portal link's, if it was given one. */
  theme: PortalTheme | null;
};

export type Cart = {
  id: string;
  tenant_id: string;
  store_id: string | null;
  stage: "cart" | "checkout";
  /** Of the latest snapshot, as decimal text. */
  total: string | null;
  currency: string | null;
  first_item_at: string | null;
  last_activity_at: string | null;
  /** The deadline at which it first fired. */
  abandoned_at: string | null;
  reminders_sent: number;
  recovered: CartRecovery | null;
  /** An abandoned cart is still `open`. */
  status: "open" | "empty" | "finished";
  /** Its `status` in the list. Null without a snapshot. */
  outcome: "open" | "abandoned" | "recovered" | "finished" | "empty" | null;
  last_event_id: string | null;
  finished: CartFinish | null;
  rules: CartRules;
  reminders: CartReminder[];
  /** Oldest first. */
  timeline: CartTimelineEntry[];
  /** How far events have been read. */
  watermark: string | null;
  expires_at: string;
};

export type CartFieldPaths = {
  /** The path in `data` of the cart's id. */
  id?: string | null;
  /** The path in `data` of the cart's lines. */
  lines?: string | null;
  /** The path in `data` of the total of a cart or an order. */
  total?: string | null;
  /** The path in `data` of the currency. */
  currency?: string | null;
  /** The path in `data` of the shopper's id. */
  customer_id?: string | null;
  /** The path in `data` of the shopper's mail address. */
  customer_email?: string | null;
  /** The path in `data` of the cart that an order or a checkout names. */
  order_cart_id?: string | null;
};

export type CartFinish = {
  at: string;
  topic: string;
  event_id: string;
};

export type CartPage = {
  data: CartSummary[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type CartRecovery = {
  at: string;
  event_id: string;
  order_id: string | null;
  /** The order's, as decimal text. */
  total: string | null;
  currency: string | null;
};

export type CartReminder = {
  /** The state as a sentence. */
  reason: string;
  due_at: string | null;
  /** The earliest firing, once late events have had time to arrive. */
  fires_at: string | null;
  /** The last firing. */
  fired_at: string | null;
  /** Of the last firing. */
  event_id: string | null;
  step: number;
  state: "waiting" | "fired" | "finished" | "empty" | "no_snapshot" | "overdue" | "other_cart" | "passed" | "below_min_total" | "no_total";
};

export type CartRule = {
  /** The state as a sentence. */
  reason: string;
  due_at: string | null;
  /** The earliest firing, once late events have had time to arrive. */
  fires_at: string | null;
  /** The last firing. */
  fired_at: string | null;
  /** Of the last firing. */
  event_id: string | null;
  state: "waiting" | "fired" | "finished" | "empty" | "no_snapshot" | "overdue";
  window_seconds: number;
  fired_count: number;
};

export type CartRules = {
  since_first_item: CartRule;
  inactivity: CartRule;
};

export type CartSeries = {
  step_seconds: number;
  /** Oldest first. The last step ends now. */
  data: CartSeriesPoint[];
};

export type CartSeriesPoint = {
  /** Carts that fired for the first time. */
  abandoned: number;
  recovered: number;
  recovered_totals: RecoveredTotal[];
  /** When the step began. */
  at: string;
};

export type CartStats = {
  /** Carts that fired for the first time. */
  abandoned: number;
  recovered: number;
  recovered_totals: RecoveredTotal[];
};

export type CartSummary = {
  id: string;
  tenant_id: string;
  store_id: string | null;
  stage: "cart" | "checkout";
  /** Of the latest snapshot, as decimal text. */
  total: string | null;
  currency: string | null;
  first_item_at: string | null;
  last_activity_at: string | null;
  /** The deadline at which it first fired. */
  abandoned_at: string | null;
  reminders_sent: number;
  recovered: CartRecovery | null;
  status: "open" | "abandoned" | "recovered" | "finished" | "empty";
};

export type CartTimelineEntry = {
  at: string;
  kind: "event" | "purchase" | "raised" | "withheld" | "recovered";
  topic: string;
  event_id: string | null;
  description: string;
};

export type CartWarning = {
  code: "no_cart_id" | "unusable_cart_id" | "no_lines" | "unknown_status" | "ambiguous_status" | "order_id_only" | "checkout_number" | "shared_token" | "no_total" | "unlinked_order";
  message: string;
  /** The member of `abandonment` that mends it. */
  setting: string;
  last_seen_at: string;
  /** A recent event that shows it. */
  event_id: string;
  topic: string;
};

export type CartWarningPage = {
  data: CartWarning[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type Change = {
  /** From 1. Changes that a restore of the database lost leave a gap. */
  version: number;
  type: "created" | "updated" | "status_changed" | "secret_rotated" | "resealed" | "deleted";
  at: string;
  actor: Actor;
  /** The fields that it set. A secret reads `[hidden]`. */
  values: { [key: string]: unknown };
  /** What those fields were before. For a deletion, all that was deleted. */
  previous_values: { [key: string]: unknown };
  /** What was changed. */
  kind: "tenant" | "api_key" | "partner_app" | "topic" | "profile" | "subscription";
  /** Its id. */
  id: string;
  /** Null for a topic. */
  tenant_id: string | null;
};

export type ChangePage = {
  data: Change[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type ClientCertificate = {
  subject: string;
  expires_at: string;
};

export type ClientCertificateInput = {
  /** In PEM, with any intermediate certificates. */
  certificate: string;
  /** In PEM, without a passphrase. */
  private_key: string;
};

export type Configuration = {
  /** Each has a `name`, and the fields of a topic's PATCH. On the first page only. */
  topics: ({ [key: string]: unknown })[];
  /** Each has a `name`, and the fields of a profile's PUT. On the first page only. */
  profiles: ({ [key: string]: unknown })[];
  /** Each has an `id`, the fields of a tenant's PATCH, and a list of `subscriptions`. */
  tenants: ({ [key: string]: unknown })[];
  /** Null on the last page of tenants. */
  next_cursor: string | null;
};

export type ConfigurationPlan = {
  steps: ConfigurationStep[];
  /** How many entries already were as given. */
  unchanged: number;
};

export type ConfigurationStep = {
  /** `keep` marks a subscription that `prune` spares. */
  action: "create" | "update" | "delete" | "keep";
  kind: "topic" | "profile" | "tenant" | "subscription";
  /** Of a subscription. */
  tenant_id: string | null;
  /** Its name or id. For a subscription, its `external_id` or else its `url`. */
  name: string;
  changes: FieldChange[];
  /** Whether Cartwire makes its signing secret. */
  generates_secret: boolean;
  /** That secret, shown only now. Null in a dry run. */
  secret: string | null;
};

export type ConsumerLag = {
  /** A consumer group. */
  group: string;
  /** Records yet to be read. Null if the log did not answer. */
  records: number | null;
};

export type ConversioCreate = {
  /** What to subscribe to. */
  topic: string;
  /** Where deliveries go. HTTPS, unless the operator allows the network. */
  endpoint: string;
};

export type ConversioErrors = {
  errors: string[];
};

export type ConversioItem = {
  data: ConversioWebhook;
};

export type ConversioList = {
  data: ConversioWebhook[];
};

export type ConversioUpdate = {
  /** What to subscribe to. */
  topic?: string;
  /** Where deliveries go. HTTPS, unless the operator allows the network. */
  endpoint?: string;
  /** Ignored. */
  id?: any;
  /** Ignored. */
  partnerApp?: any;
};

export type ConversioWebhook = {
  /** Its `external_id`, if it has one. */
  id: string;
  /** The first, if another API gave it several. */
  topic: string;
  endpoint: string;
  /** The app that made it. Shown only to an API key. */
  partnerApp?: string;
};

export type CreateApiKey = {
  /** A name for people. */
  name: string;
  /** `["*"]`, which is all of them, by default. */
  permissions?: readonly ("*" | "webhooks.show" | "webhooks.add" | "webhooks.edit" | "webhooks.remove" | "events.publish" | "events.erase" | "discounts.show" | "discounts.show_details" | "items.show" | "items.show_details" | "languages.show_hidden" | "orders.show" | "orders.show_details" | "packages.show" | "pages.show" | "pages.show_details" | "pages.show_hidden" | "product_sets.show" | "product_sets.show_details" | "product_sets.show_hidden" | "products.show" | "products.show_details" | "products.show_hidden" | "users.show" | "users.show_details" | "webhooks.password" | "webhooks.tfa")[];
};

export type CreateErasure = {
  /** A whole value, as in a search of events: the shopper's e-mail address or id, for example. */
  q: string;
  /** Required with the admin key. */
  tenant_id?: string;
};

export type CreatePartnerApp = {
  /** A name for people. */
  name: string;
  /** Either scope reads, and `write_webhook` writes. */
  scopes: readonly ("read_webhook" | "write_webhook")[];
};

export type CreatePortalLink = {
  /** The platform's look. */
  theme?: PortalThemeInput;
  /** Whom the link is for. It is readable in the link. */
  user?: PortalUser;
  /** Required with the admin key. */
  tenant_id?: string | number;
  /** An hour by default. */
  expires_in_seconds?: number;
  /** Some of the caller's. By default, and under `*`, all but `events.publish` and `events.erase`. */
  permissions?: readonly ("*" | "webhooks.show" | "webhooks.add" | "webhooks.edit" | "webhooks.remove" | "events.publish" | "events.erase" | "discounts.show" | "discounts.show_details" | "items.show" | "items.show_details" | "languages.show_hidden" | "orders.show" | "orders.show_details" | "packages.show" | "pages.show" | "pages.show_details" | "pages.show_hidden" | "product_sets.show" | "product_sets.show_details" | "product_sets.show_hidden" | "products.show" | "products.show_details" | "products.show_hidden" | "users.show" | "users.show_details" | "webhooks.password" | "webhooks.tfa")[];
};

export type CreateSubscription = {
  /** Your own id for it, unique in its tenant. The vendors' APIs use it as the id. */
  external_id?: string | null | number;
  /** Where deliveries go. HTTPS, unless the operator allows the network. */
  url?: string | null;
  /** In place of `url`: a queue, or a list to poll. An update replaces it whole. It has a `type`, and that type's fields, which `GET /v1/destination-types` describes. - `kafka`: `brokers`, `topic`, `tls`, `sasl.mechanism`, `sasl.username`, `sasl.password` - `sqs`: `queue_url`, `region`, `role_arn`, `access_key_id`, `secret_access_key` - `eventbridge`: `bus`, `region`, `role_arn`, `access_key_id`, `secret_access_key`, `endpoint` - `pubsub`: `project`, `topic`, `service_account_json`, `endpoint` - `rabbitmq`: `url`, `exchange`, `routing_key` - `polling` */
  destination?: { [key: string]: any } | null;
  /** Names in any vendor's spelling, or patterns: `order.*`, `*.created`, `*`. */
  topics: readonly topics.TopicSelector[];
  /** The wire dialect, of those in `GET /v1/profiles`. By default the first of them, which is `standard` unless the operator chose another. */
  profile?: string;
  /** A note for people. */
  description?: string | null;
  /** `paused` holds deliveries back, and `disabled` fails them. */
  status?: "active" | "failing" | "paused" | "disabled";
  /** Only events of these stores. Null or empty means all. */
  store_ids?: readonly (string | number)[] | null;
  /** A signing secret to keep. Null sends unsigned, under `heseya` only. */
  secret?: string | null;
  /** `ed25519` signs with a key pair, under `standard`. `hmac`, the default, signs with the shared secret. */
  signature?: "hmac" | "ed25519" | null;
  /** Sent as a bearer token. */
  auth_token?: string | null;
  /** How Cartwire signs in to the receiver. */
  auth?: AuthInput | null;
  /** For mutual TLS. */
  client_certificate?: ClientCertificateInput | null;
  /** Extra request headers. An update replaces them all. */
  headers?: { [key: string]: string } | null;
  /** MongoDB-style comparison and logic operators over `data`. Its numbers keep every digit. */
  filter?: { [key: string]: any } | null;
  /** Dotted paths of the fields of `data` to keep. Null or empty keeps all. */
  include_fields?: readonly string[] | null;
  /** The namespaces of `data.metafields` to keep. Null or empty keeps all. */
  metafield_namespaces?: readonly string[] | null;
  /** The name of an older shape in the topics' `versions`. Null means today's. */
  api_version?: string | null;
  /** JavaScript that defines `function transform(event)`, which returns the new `data`, or null to skip the event. */
  transform?: string | null;
  /** Also receive events that are marked hidden. False by default. */
  with_hidden?: boolean;
  /** Send the issuer, under `heseya`. True by default. */
  with_issuer?: boolean;
  /** For the whole exchange. Null means the profile's. */
  timeout_seconds?: number | null;
  /** The gaps between attempts. Empty means no retry, and null the profile's. */
  retry_schedule_seconds?: readonly number[] | null;
  /** The most requests in flight at once. 32 by default. */
  max_concurrency?: number;
  /** The most requests started per second. */
  rate_limit_per_second?: number | null;
  /** Deliver events that share a `key` one at a time, in order. False by default. */
  ordered?: boolean;
  /** Of events with one topic, store and `key` that follow each other closely, send only the last. */
  debounce?: Debounce | null;
  /** Skip an event whose data equals the last sent for its topic, store and `key`. False by default. */
  skip_unchanged?: boolean | null;
  /** Send several events in one request, as a JSON array. */
  batch?: Batch | null;
  /** When a cart counts as abandoned. Null means the profile's rule. */
  abandonment_rule?: "since_first_item" | "inactivity" | null;
  /** Required with the admin key. */
  tenant_id?: string | number;
};

export type CreateTenant = {
  /** When a cart counts as abandoned, and what follows. */
  abandonment?: AbandonmentWindows;
  /** When stock events are derived. */
  stock?: StockSettings | null;
  /** Gets mail when a subscription is failing or disabled. */
  owner_email?: string | null;
  /** Sent as `api_url` under the `heseya` profile. */
  api_url?: string | null;
  /** Encrypts the payloads of sensitive topics. Never shown again. */
  payload_encryption_key?: string | null;
  /** 100 by default. Lowering it deletes nothing. */
  max_subscriptions?: number;
  /** For each replica of event-ingest. No limit by default. */
  max_events_per_second?: number | null;
  /** Encrypts the payloads of sensitive topics. `aes-256-cbc` by default. */
  payload_cipher?: "aes-256-cbc" | "aes-192-cbc" | "aes-128-cbc" | "aes-256-ctr" | "aes-192-ctr" | "aes-128-ctr" | null;
  /** Sent under the `heseya` profile in place of any other `issuer_type`. */
  fallback_issuer_type?: "app" | "user" | null;
  /** What events name as `tenant_id`. A new UUID by default. */
  id?: string | number;
  /** A name for people. */
  name: string;
};

export type DeadLetter = {
  id: string;
  /** Stable, such as `invalid_json` or `unknown_topic`. */
  code: string;
  reason: string;
  origin: DeadLetterOrigin;
  /** As the record named it. */
  tenant_id: string | null;
  /** As the record named it. */
  topic: string | null;
  /** The record may hold sensitive data, and is never shown. */
  withheld: boolean;
  created_at: string;
  redriven_at: string | null;
};

export type DeadLetterOrigin = {
  /** A producer's Kafka topic, or one of Cartwire's streams. */
  stream: string;
  partition: number;
  offset: number;
  /** Whether the stream is Cartwire's own. */
  internal: boolean;
  /** The input that read it, if the inputs file has one. */
  input: string | null;
};

export type DeadLetterPage = {
  data: DeadLetter[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type DeadLetterWithRecord = {
  id: string;
  /** Stable, such as `invalid_json` or `unknown_topic`. */
  code: string;
  reason: string;
  origin: DeadLetterOrigin;
  /** As the record named it. */
  tenant_id: string | null;
  /** As the record named it. */
  topic: string | null;
  /** The record may hold sensitive data, and is never shown. */
  withheld: boolean;
  created_at: string;
  redriven_at: string | null;
  /** The record's key. Null if it has none or is withheld. */
  key: string | null;
  /** The record's value. Null if it is withheld. */
  value: string | null;
  /** How `value` is written. */
  value_encoding: "utf-8" | "base64" | null;
  /** The value's keys and types, also if it is withheld. Null unless it is an object. */
  shape: { [key: string]: unknown } | null;
  /** The names of the record's headers. */
  header_names: string[];
};

export type Debounce = {
  /** How long a key must be quiet before its last event is sent. */
  seconds: number;
  /** The longest that a busy key waits. By default ten times `seconds`, and at least 300. */
  max_wait_seconds?: number | null;
};

export type Delivery = {
  id: string;
  tenant_id: string;
  event_id: string;
  subscription_id: string;
  topic: string;
  /** What a person knows its event by, such as the order's number. */
  label: string | null;
  status: "pending" | "success" | "failed" | "skipped";
  /** Why it is pending, has failed or was skipped. */
  status_reason: "sending" | "retrying" | "lane_full" | "circuit_open" | "paused" | "ordered" | "debouncing" | "handover" | "requested" | "confirming" | "internal_error" | "newer_version" | "exhausted" | "gone" | "undeliverable" | "transform_error" | "missing_permission" | "not_selected" | "record_refused" | "withdrawn" | "erased" | "expired" | "subscription_disabled" | "subscription_deleted" | "transform" | "superseded" | "unchanged" | "already_derived" | null;
  /** Of a skipped one: the later delivery that superseded it, or the earlier one that had the same data. */
  replaced_by: string | null;
  attempt_count: number;
  /** Of the latest attempt. */
  last_http_status: number | null;
  /** Of the latest attempt. */
  last_error: string | null;
  next_attempt_at: string | null;
  /** When its event was accepted. */
  created_at: string;
  completed_at: string | null;
  /** A test delivery has no event in the archive, and cannot be retried. */
  test: boolean;
  /** The replay that sent it last. */
  replay_id: string | null;
};

export type DeliveryPage = {
  data: Delivery[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type DeliveryWithAttempts = {
  id: string;
  tenant_id: string;
  event_id: string;
  subscription_id: string;
  topic: string;
  /** What a person knows its event by, such as the order's number. */
  label: string | null;
  status: "pending" | "success" | "failed" | "skipped";
  /** Why it is pending, has failed or was skipped. */
  status_reason: "sending" | "retrying" | "lane_full" | "circuit_open" | "paused" | "ordered" | "debouncing" | "handover" | "requested" | "confirming" | "internal_error" | "newer_version" | "exhausted" | "gone" | "undeliverable" | "transform_error" | "missing_permission" | "not_selected" | "record_refused" | "withdrawn" | "erased" | "expired" | "subscription_disabled" | "subscription_deleted" | "transform" | "superseded" | "unchanged" | "already_derived" | null;
  /** Of a skipped one: the later delivery that superseded it, or the earlier one that had the same data. */
  replaced_by: string | null;
  attempt_count: number;
  /** Of the latest attempt. */
  last_http_status: number | null;
  /** Of the latest attempt. */
  last_error: string | null;
  next_attempt_at: string | null;
  /** When its event was accepted. */
  created_at: string;
  completed_at: string | null;
  /** A test delivery has no event in the archive, and cannot be retried. */
  test: boolean;
  /** The replay that sent it last. */
  replay_id: string | null;
  /** Oldest first. */
  attempts: Attempt[];
};

export type DestinationField = {
  /** A dot leads into an object. */
  name: string;
  label: string;
  hint: string | null;
  /** `text` may have line breaks. */
  input: "line" | "text" | "list" | "flag";
  choices: string[] | null;
  /** Within an object: once that object is given. */
  required: boolean;
  /** Replies never show it whole. */
  secret: boolean;
};

export type DestinationType = {
  /** `webhook` stands for a subscription with a `url`. */
  type: string;
  title: string;
  fields: DestinationField[];
  /** What the destination's owner does first. */
  steps: string[];
  /** The least rights, as a policy or a command. */
  rights: string | null;
};

export type DestinationTypes = {
  data: DestinationType[];
  /** Whom a `role_arn` must trust, if the operator has said. */
  aws_principal: string | null;
  /** The tenant's own, which a `role_arn` must demand. Null without a tenant. */
  aws_external_id: string | null;
};

export type Erasure = {
  id: string;
  tenant_id: string;
  status: "running" | "completed";
  /** What it has erased so far. */
  counts: ErasureCounts;
  /** What is accepted later is not erased. */
  created_at: string;
  completed_at: string | null;
};

export type ErasureCounts = {
  events: number;
  /** Attempts whose receiver's answer was removed. */
  answers: number;
  /** Deliveries that were waiting, and ended as `erased`. */
  waiting_deliveries: number;
  /** Messages of polling destinations. */
  messages: number;
  carts: number;
  dead_letters: number;
};

export type EventPage = {
  data: EventSummary[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type EventSummary = {
  id: string;
  tenant_id: string;
  topic: string;
  /** What a person knows it by, such as the order's number. */
  label: string | null;
  /** The `id` with which it was published. */
  producer_id: string | null;
  tags: string[];
  store_id: string | null;
  key: string | null;
  occurred_at: string;
  /** When Cartwire accepted it. */
  received_at: string;
  hidden: boolean;
  /** The data of a sensitive event is never shown. */
  sensitive: boolean;
  trace_id: string | null;
  /** Why its data is gone: an erasure, or the retention of payloads. */
  data_removed: "erased" | "expired" | null;
  /** How often its `id` was published again with other data, which was dropped. */
  conflicting_repeats: number;
  last_conflict_at: string | null;
};

export type FieldChange = {
  field: string;
  /** A secret reads `[hidden]`. */
  from: unknown;
  /** Likewise. */
  to: unknown;
};

export type FilterPreview = {
  /** The last week's newest 20 events of those topics. */
  data: FilteredEvent[];
};

export type FilteredEvent = {
  id: string;
  topic: string;
  occurred_at: string;
  passes: boolean;
  /** What the event has at the filter's first few paths. */
  values: FilteredValue[];
};

export type FilteredValue = {
  path: string;
  /** As JSON text, cut short if it is long. Null if the event has none. */
  value: string | null;
};

export type Input = {
  state: "forbidden" | "unavailable" | "missing" | "waiting" | "reading";
  /** Why it is not being read. */
  detail: string | null;
  /** Records that are yet to be read. */
  lag: number;
  /** Across all replicas and restarts. */
  counts: InputCounts;
  /** From the inputs file, or `CARTWIRE_INPUT_TOPICS` for that setting. */
  name: string;
  format: "cartwire" | "json" | "debezium" | "outbox" | "cloudevents";
  /** The names and patterns, as they were given. */
  kafka_topics: string[];
  /** Each Kafka topic that those stand for now. */
  by_kafka_topic: InputTopic[];
};

export type InputCounts = {
  /** Records that became events. */
  accepted: number;
  /** Tombstones, rows of snapshots, and values that a map does not list. */
  skipped: number;
  /** Records that became dead letters. */
  rejected: number;
  /** Records that Kafka deleted before they were read. */
  lost: number;
};

export type InputList = {
  data: Input[];
};

export type InputTopic = {
  state: "forbidden" | "unavailable" | "missing" | "waiting" | "reading";
  /** Why it is not being read. */
  detail: string | null;
  /** Records that are yet to be read. */
  lag: number;
  /** Across all replicas and restarts. */
  counts: InputCounts;
  kafka_topic: string;
};

export type ListedTopics = {
  /** The names of all listed topics. */
  topics: string[];
};

export type ManualLink = {
  /** Opens in a browser without a key. */
  url: string;
  /** Null if the manual is public. */
  expires_at: string | null;
};

export type MaskedExample = {
  event_id: string;
  /** Its masked `data`, as JSON text. Read it before you save it. */
  example: string;
};

export type Message = {
  /** Of the delivery. A retry by hand or a replay brings it again. */
  id: string;
  event_id: string;
  topic: string;
  headers: { [key: string]: string };
  /** The text that was signed. */
  body: string;
};

export type MessagePage = {
  data: Message[];
  /** Never null. No message ever appears behind it. */
  next_cursor: string;
};

export type NewApiKey = {
  id: string;
  tenant_id: string;
  name: string;
  created_at: string;
  permissions: string[];
  /** Shown only now. */
  key: string;
};

export interface NewEventFields {
  /** The producer's idempotency key within the tenant. */
  id?: string | number | bigint | null;
  /** Required with the admin key. */
  tenant_id?: string | number | bigint | null;
  /** Subscriptions with `store_ids` get only events of those stores. */
  store_id?: string | number | bigint | null;
  /** Events that share it keep their order. */
  key?: string | number | bigint | null;
  /** RFC 3339, or Unix seconds or milliseconds. Now by default. */
  occurred_at?: string | Date | number | null;
  /** Up to ten strings to find it by. */
  tags?: readonly string[] | null;
  /** Who caused it. */
  issuer?: {
    type?: string | null;
    [key: string]: any;
  } | null;
  /** Only subscriptions `with_hidden` get it. */
  hidden?: boolean | null;
}

export type NewEvent<Topic extends topics.PublishedTopic = topics.PublishedTopic> = NewEventFields & topics.Publication<Topic>;

export type NewEvents = {
  events: readonly NewEvent[];
  /** For the events that name none. */
  tenant_id?: string | null | number;
};

export type NewPartnerApp = {
  id: string;
  tenant_id: string;
  name: string;
  created_at: string;
  scopes: string[];
  /** Signs the app's webhooks. Shown only now. */
  client_secret: string;
  /** The bearer token for the Conversio API. Shown only now. */
  access_token: string;
};

export type NewSubscription = {
  id: string;
  tenant_id: string;
  /** The partner app that made it. */
  partner_app_id: string | null;
  external_id: string | null;
  /** Beside a `destination`: its address, such as `kafka://HOST/TOPIC`. */
  url: string;
  /** Without its credentials. Null for a webhook. */
  destination: { [key: string]: unknown } | null;
  topics: string[];
  profile: string;
  description: string | null;
  status: "active" | "failing" | "paused" | "disabled";
  store_ids: string[] | null;
  /** False when deliveries go unsigned. */
  signed: boolean;
  signature: "hmac" | "ed25519";
  /** Under `ed25519`: `whpk_` and the base64 of the key that verifies. */
  public_key: string | null;
  /** The one before the last rotation, which signs until `overlap_ends_at`. */
  previous_public_key: string | null;
  has_auth_token: boolean;
  /** Without its password or secret. */
  auth: Auth | null;
  client_certificate: ClientCertificate | null;
  /** Of the custom headers, whose values are never shown. */
  header_names: string[];
  filter: { [key: string]: unknown } | null;
  include_fields: string[] | null;
  metafield_namespaces: string[] | null;
  api_version: string | null;
  transform: string | null;
  with_hidden: boolean;
  with_issuer: boolean;
  /** Its own, or else the profile's. */
  timeout_seconds: number;
  /** Its own, or else the profile's. */
  retry_schedule_seconds: number[];
  max_concurrency: number;
  rate_limit_per_second: number | null;
  ordered: boolean;
  debounce: Debounce | null;
  skip_unchanged: boolean;
  batch: Batch | null;
  /** Its own, or else the profile's. */
  abandonment_rule: "since_first_item" | "inactivity";
  /** Which of `timeout_seconds`, `retry_schedule_seconds` and `abandonment_rule` are its own. */
  overrides: string[];
  /** Why it is not active. */
  status_reason: string | null;
  status_changed_at: string;
  /** The end of the overlap after the last rotation. */
  overlap_ends_at: string | null;
  created_at: string;
  updated_at: string;
  /** The signing secret, shown only now. Under `ed25519`, the public key. */
  secret: string | null;
};

export type Notice = {
  id: string;
  tenant_id: string;
  subscription_id: string;
  kind: "disabled" | "failing" | "recovered";
  url: string;
  reason: string;
  last_error: string | null;
  created_at: string;
  mail_status: "pending" | "sent" | "failed" | "no_mail_server" | "no_owner_email" | "not_needed";
  mail_attempts: number;
  /** Why the last mail failed. Only the admin key sees it. */
  mail_error: string | null;
};

export type NoticePage = {
  data: Notice[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type Outcomes = {
  /** Attempts that succeeded. Tests are not counted. */
  successes: number;
  /** Attempts that failed. */
  failures: number;
  /** From 0 to 1. Null without attempts. */
  success_rate: number | null;
  average_duration_ms: number | null;
  max_duration_ms: number | null;
};

export type Overview = {
  window: "1h" | "24h" | "7d" | "30d";
  step_seconds: number;
  total: Outcomes;
  /** Oldest first. The last is still filling. */
  points: SeriesPoint[];
  /** Over the last whole minute and the current one. */
  attempts_per_second: number;
  /** Counted up to 100,000. */
  pending_deliveries: number;
  /** Not yet redriven, in the window. Counted up to 100,000. */
  dead_letters: number;
  lag: ConsumerLag[];
  /** The ten with the most failures in the window. */
  worst_subscriptions: WorstSubscription[];
};

export type PartnerApp = {
  id: string;
  tenant_id: string;
  name: string;
  created_at: string;
  scopes: string[];
};

export type PartnerAppPage = {
  data: PartnerApp[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type PortalLink = {
  /** The dashboard for one tenant. Whoever has the link is signed in. */
  url: string;
  expires_at: string;
};

export type PortalTheme = {
  mode: "light" | "dark" | "system" | null;
  primary_color: string | null;
  logo_url: string | null;
};

export type PortalThemeInput = {
  /** By default `light` in a frame, and `system` in a tab of its own. */
  mode?: "light" | "dark" | "system";
  /** For buttons and links. Links are darkened or lightened until they can be read. */
  primary_color?: string;
  /** An https URL of an image, which the merchant's browser loads. */
  logo_url?: string;
};

export type PortalUser = {
  /** The platform's own id of the person. */
  id: string | number;
  /** Shown in the history of what they change. */
  name?: string;
};

export type PreviewFilter = {
  /** As a subscription's `filter`. */
  filter: { [key: string]: any };
  /** Names in any vendor's spelling, or patterns: `order.*`, `*.created`, `*`. */
  topics: readonly topics.TopicSelector[];
  /** Also try events that are marked hidden. False by default. */
  with_hidden?: boolean;
  /** Required with the admin key. */
  tenant_id?: string | number;
};

export type PreviewProfile = {
  /** A definition, which is not saved. */
  profile: PutProfile;
  /** Whose example to render. `order.created` by default. */
  topic?: topics.TopicSpelling;
  /** The event's store. None by default. */
  store_id?: string;
};

export type PreviewTransform = {
  /** JavaScript that defines `function transform(event)`, which returns the new `data`, or null to skip the event. */
  transform: string;
  /** The topic that the subscription names, in any spelling. */
  topic: topics.TopicSpelling;
  /** The event's `data`. By default it is the topic's example. */
  data?: { [key: string]: any };
  /** In place of `data`: a stored event that a subscriber of the topic would get. */
  event_id?: string;
  /** The name of an older shape in the topics' `versions`. Null means today's. */
  api_version?: string | null;
  /** Dotted paths of the fields of `data` to keep. Null or empty keeps all. */
  include_fields?: readonly string[] | null;
  /** The namespaces of `data.metafields` to keep. Null or empty keeps all. */
  metafield_namespaces?: readonly string[] | null;
  /** Some profiles complete the data first, or have a version of their own. `standard` by default. */
  profile?: string;
};

export type Problem = {
  type: string;
  title: string;
  status: number;
  /** Stable, for programs. */
  code: string;
  /** The cause, for people. */
  detail: string;
  /** The field at fault, if there is one. */
  field?: string;
  /** Where Kafka refused part of a batch: for each event its id, or why it has none. For a configuration: each mistake, with its place as `id`. */
  data?: ({
    id?: string;
    code?: string;
    detail?: string;
  })[];
};

export type Profile = {
  name: string;
  /** False for one that the operator defined. */
  built_in: boolean;
  title: string;
  description: string | null;
  /** Null where a built-in profile writes it in code. */
  body: string | null;
  /** A template for each header. */
  headers: { [key: string]: string };
  /** Null if it sends none, or one that is no plain HMAC. */
  signature: ProfileSignature | null;
  /** Its own name for each topic. */
  topic_names: { [key: string]: string };
  api_version: string | null;
  timeout_seconds: number;
  retry_schedule_seconds: number[];
  retry_jitter: number;
  honour_retry_after: boolean;
  success_statuses: (string | number)[];
  disable: ProfileDisabling;
};

export type ProfileDisabling = {
  /** A 410 ends the delivery and disables the subscription. */
  on_gone?: boolean | null;
  /** When a delivery runs out of attempts. `never` by default. */
  when_exhausted?: "never" | "always" | "unless_recovered" | null;
  /** After so many failed deliveries in a row. */
  after_failed_deliveries?: number | null;
  /** When a delivery fails after this long without a success. */
  after_failing_seconds?: number | null;
};

export type ProfilePage = {
  data: Profile[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type ProfilePreview = {
  topic: string;
  profile: string;
  headers: { [key: string]: string };
  /** The exact text that is signed and sent. */
  body: string;
  /** Made up for this preview, which it signs. */
  secret: string;
  /** Made up for the preview of a sensitive topic. */
  payload_encryption_key: string | null;
  /** What its receivers could not rely on. */
  warnings: string[];
};

export type ProfileSignature = {
  /** The hash of the HMAC. */
  algorithm: "hmac-sha1" | "hmac-sha256" | "hmac-sha512";
  /** A template of what is signed, such as `{{timestamp}}.{{body}}`. */
  content: string;
  /** How the signature is written. */
  encoding: "hex" | "base64" | "base64url";
  /** How the secret becomes the key. `text` by default. */
  key?: "text" | "base64" | "hex" | "html_text" | null;
  /** The start of the secret that is no part of the key, such as `whsec_`. */
  key_prefix?: string | null;
  /** Written before each signature, such as `v1=`. */
  prefix?: string | null;
  /** Written between the two signatures of a rotation. Without it only the new one is sent. */
  separator?: string | null;
  /** That of `{{legacy_signature}}`, which is over the same content. */
  legacy_algorithm?: "hmac-sha1" | "hmac-sha256" | "hmac-sha512" | null;
};

export type PutListedTopics = {
  /** Names, or patterns such as `order.*`. Every other topic is unlisted. */
  topics: readonly topics.TopicSelector[];
};

export type PutProfile = {
  /** What merchants see. The name by default. */
  title?: string | null;
  /** A sentence for merchants. */
  description?: string | null;
  /** A template of the body. It must give JSON for any values. */
  body: string;
  /** A template for each header. */
  headers?: { [key: string]: string } | null;
  /** Without it, requests are sent unsigned. */
  signature?: ProfileSignature | null;
  /** The profile's own name for each topic. */
  topic_names?: { [key: string]: string } | null;
  /** `{{api_version}}` for a subscription that has none. */
  api_version?: string | null;
  /** For the whole exchange. 15 by default. */
  timeout_seconds?: number | null;
  /** The gaps between attempts. Those of `standard` by default. */
  retry_schedule_seconds?: readonly number[] | null;
  /** Each gap varies by up to this share, either way. */
  retry_jitter?: number | null;
  /** A receiver's `Retry-After` may lengthen a gap. */
  honour_retry_after?: boolean | null;
  /** Statuses, and ranges such as `200-302`. Every 2xx by default. */
  success_statuses?: readonly (string | number)[] | null;
  /** When a subscription is disabled. Never, by default. */
  disable?: ProfileDisabling | null;
  /** Ignored. */
  name?: any;
  /** Ignored. */
  built_in?: any;
};

export type PutStockThreshold = {
  /** Stock is low under this quantity. */
  threshold: number;
};

export type PutTopic = {
  /** When the event is published. */
  description: string;
  /** A JSON Schema that `data` must pass at ingest. */
  schema?: { [key: string]: any } | null;
  /** The `data` of test deliveries. */
  example?: { [key: string]: any } | null;
  /** Whether merchants are offered it. An unlisted topic goes on working. Left out, it stays as it is, and a new topic is listed. */
  listed?: boolean;
};

export type RCommerceCreate = {
  /** Dotted paths of the fields of `data` to keep. Null or empty keeps all. */
  include_fields?: readonly string[] | null;
  /** The namespaces of `data.metafields` to keep. Null or empty keeps all. */
  metafield_namespaces?: readonly string[] | null;
  /** The name of an older shape in the topics' `versions`. Null means today's. */
  api_version?: string | null;
  /** A signing secret to keep. Null sends unsigned, under `heseya` only. */
  secret?: string;
  /** False disables the webhook. */
  is_active?: boolean;
  /** Ignored. */
  id?: any;
  /** Ignored. */
  created_at?: any;
  /** Ignored. */
  updated_at?: any;
  /** Where deliveries go. HTTPS, unless the operator allows the network. */
  url: string;
  /** What to subscribe to. */
  topic: string;
};

export type RCommerceDelivery = {
  /** `del_` and 32 hex digits. */
  id: string;
  event_id: string;
  webhook_id: string;
  status: "pending" | "success" | "failed";
  http_status: number | null;
  response_body: string | null;
  attempts: number;
  created_at: string;
  completed_at: string | null;
};

export type RCommerceDeliveryList = {
  data: RCommerceDelivery[];
  meta: RCommerceMeta;
};

export type RCommerceError = {
  error: RCommerceErrorDetail;
};

export type RCommerceErrorDetail = {
  /** One of R Commerce's six codes, or else ours in capitals. */
  code: string;
  message: string;
};

export type RCommerceMeta = {
  pagination: RCommercePagination;
};

export type RCommercePagination = {
  total: number;
  per_page: number;
  current_page: number;
  total_pages: number;
  has_next: boolean;
  has_prev: boolean;
};

export type RCommerceTest = {
  /** Whose example to send. The webhook's topic by default. */
  event?: string;
};

export type RCommerceTestResult = {
  success: boolean;
  status_code: number | null;
  response_body: string | null;
  duration_ms: number;
};

export type RCommerceUpdate = {
  /** Dotted paths of the fields of `data` to keep. Null or empty keeps all. */
  include_fields?: readonly string[] | null;
  /** The namespaces of `data.metafields` to keep. Null or empty keeps all. */
  metafield_namespaces?: readonly string[] | null;
  /** The name of an older shape in the topics' `versions`. Null means today's. */
  api_version?: string | null;
  /** A signing secret to keep. Null sends unsigned, under `heseya` only. */
  secret?: string;
  /** False disables the webhook. */
  is_active?: boolean;
  /** Ignored. */
  id?: any;
  /** Ignored. */
  created_at?: any;
  /** Ignored. */
  updated_at?: any;
  /** Where deliveries go. HTTPS, unless the operator allows the network. */
  url?: string;
  /** What to subscribe to. */
  topic?: string;
};

export type RCommerceWebhook = {
  /** Its `external_id`, if it has one. */
  id: string;
  url: string;
  /** The first, if another API gave it several. */
  topic: string;
  include_fields: string[];
  metafield_namespaces: string[];
  /** Empty in a read without the permission `webhooks.edit`. */
  secret: string;
  api_version: string;
  is_active: boolean;
  created_at: string;
  updated_at: string;
};

export type RCommerceWebhookList = {
  data: RCommerceWebhook[];
  meta: RCommerceMeta;
};

export type RecoveredTotal = {
  /** Null for the orders that named none. */
  currency: string | null;
  /** The exact sum, as decimal text. */
  amount: string;
};

export type Replay = {
  id: string;
  subscription_id: string;
  since: string;
  until: string;
  /** Null for failed, missing and retrying together. */
  only: "failed" | "missing" | "retrying" | "all" | null;
  /** It is completed once each of its deliveries has been tried. */
  status: "running" | "completed" | "cancelled";
  /** Why it was cancelled. */
  status_reason: string | null;
  /** An estimate from 0 to 1. */
  progress: number;
  /** Deliveries requested so far. */
  queued: number;
  /** Of those, how many have succeeded. */
  succeeded: number;
  /** Of those, how many have failed for good. */
  failed: number;
  /** Of those, how many the transform left out. */
  skipped: number;
  /** Of those, how many wait for an attempt or a retry. */
  pending: number;
  created_at: string;
  completed_at: string | null;
};

export type ReplayPage = {
  data: Replay[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type ReplayRequest = {
  /** Events accepted from this time on, in RFC 3339. */
  since: string | Date;
  /** Events accepted before this time. Now by default. */
  until?: string | Date | null;
  /** Events whose delivery failed, that had no delivery, whose delivery waits for a retry, or all. By default, the first three. */
  only?: "failed" | "missing" | "retrying" | "all" | null;
};

export type RotateSecret = {
  /** How long the old secret signs too, if the profile can send two. A day by default. */
  overlap_seconds?: number;
  /** A signing secret to keep. Null sends unsigned, under `heseya` only. */
  secret?: string;
};

export type RotatedSecret = {
  /** Shown only now. Under `ed25519`, the public key. */
  secret: string;
  /** Until then the old secret signs too, if the profile can send two. */
  overlap_ends_at: string | null;
};

export type Route = {
  subscription_id: string;
  /** Its URL at the time, or today if it was created later. */
  url: string;
  /** Whether it wanted the event, as it was then. */
  matched: boolean;
  /** Why not. */
  reason: "topic" | "store" | "filter" | "hidden" | "permission" | "disabled" | "abandonment_rule" | "created_later" | null;
  /** The same for people. Its words may change. */
  detail: string | null;
  /** Also set if it did not match, and a replay sent the event later. */
  delivery_id: string | null;
};

export type Routing = {
  /** One for each of the tenant's subscriptions, oldest first. */
  data: Route[];
};

export type SentRequest = {
  url: string;
  /** `Authorization` and the subscription's own headers read `[hidden]`. */
  headers: { [key: string]: string };
  /** Null if it cannot be shown. */
  body: string | null;
  /** What is missing, and why. */
  note: string | null;
};

export type Series = {
  window: "1h" | "24h" | "7d" | "30d";
  step_seconds: number;
  total: Outcomes;
  /** Oldest first. The last is still filling. */
  points: SeriesPoint[];
};

export type SeriesPoint = {
  /** Attempts that succeeded. Tests are not counted. */
  successes: number;
  /** Attempts that failed. */
  failures: number;
  /** From 0 to 1. Null without attempts. */
  success_rate: number | null;
  average_duration_ms: number | null;
  max_duration_ms: number | null;
  /** The start of its step. */
  at: string;
};

export type Settings = {
  abandonment: Abandonment;
  stock: Stock;
};

export type Stock = {
  low_threshold: number | null;
};

export type StockLevel = {
  id: string;
  product_id: string;
  variant_id: string | null;
  store_id: string | null;
  quantity: number;
  /** The one by which its latest change was judged. */
  threshold: number;
  status: "in_stock" | "low" | "out";
  changed_at: string;
};

export type StockLevelPage = {
  data: StockLevel[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type StockSettings = {
  /** Stock is low under this quantity, unless a product has its own. None by default. */
  low_threshold?: number | null;
};

export type StockThreshold = {
  product_id: string;
  threshold: number;
  updated_at: string;
};

export type StockThresholdPage = {
  data: StockThreshold[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type Subscription = {
  id: string;
  tenant_id: string;
  /** The partner app that made it. */
  partner_app_id: string | null;
  external_id: string | null;
  /** Beside a `destination`: its address, such as `kafka://HOST/TOPIC`. */
  url: string;
  /** Without its credentials. Null for a webhook. */
  destination: { [key: string]: unknown } | null;
  topics: string[];
  profile: string;
  description: string | null;
  status: "active" | "failing" | "paused" | "disabled";
  store_ids: string[] | null;
  /** False when deliveries go unsigned. */
  signed: boolean;
  signature: "hmac" | "ed25519";
  /** Under `ed25519`: `whpk_` and the base64 of the key that verifies. */
  public_key: string | null;
  /** The one before the last rotation, which signs until `overlap_ends_at`. */
  previous_public_key: string | null;
  has_auth_token: boolean;
  /** Without its password or secret. */
  auth: Auth | null;
  client_certificate: ClientCertificate | null;
  /** Of the custom headers, whose values are never shown. */
  header_names: string[];
  filter: { [key: string]: unknown } | null;
  include_fields: string[] | null;
  metafield_namespaces: string[] | null;
  api_version: string | null;
  transform: string | null;
  with_hidden: boolean;
  with_issuer: boolean;
  /** Its own, or else the profile's. */
  timeout_seconds: number;
  /** Its own, or else the profile's. */
  retry_schedule_seconds: number[];
  max_concurrency: number;
  rate_limit_per_second: number | null;
  ordered: boolean;
  debounce: Debounce | null;
  skip_unchanged: boolean;
  batch: Batch | null;
  /** Its own, or else the profile's. */
  abandonment_rule: "since_first_item" | "inactivity";
  /** Which of `timeout_seconds`, `retry_schedule_seconds` and `abandonment_rule` are its own. */
  overrides: string[];
  /** Why it is not active. */
  status_reason: string | null;
  status_changed_at: string;
  /** The end of the overlap after the last rotation. */
  overlap_ends_at: string | null;
  created_at: string;
  updated_at: string;
};

export type SubscriptionAttempt = {
  /** From 1, across manual retries and replays. */
  number: number;
  /** Where it went. Null once the subscription's history is gone. */
  url: string | null;
  started_at: string;
  duration_ms: number;
  /** Null when no response arrived. */
  http_status: number | null;
  /** A code such as `timeout` or `http_error`. Null on success. */
  error: string | null;
  /** Of a failure: what happened and what to do. Its words may change. */
  explanation: string | null;
  /** Of a failure that was answered, up to 4 KiB. Cookies and credentials read `[hidden]`. */
  response_headers: { [key: string]: string } | null;
  /** The first 4 KiB. */
  response_body: string | null;
  trace_id: string;
  /** Under `batch`: the `webhook-id` of the request that carried it. */
  batch_id: string | null;
  /** Under `batch`: how many events that request carried. */
  batch_size: number | null;
  delivery_id: string;
  subscription_id: string;
  event_id: string;
  topic: string;
  /** Whether it belongs to a test delivery. */
  test: boolean;
};

export type SubscriptionAttemptPage = {
  data: SubscriptionAttempt[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type SubscriptionChange = {
  /** From 1. Changes that a restore of the database lost leave a gap. */
  version: number;
  type: "created" | "updated" | "status_changed" | "secret_rotated" | "resealed" | "deleted";
  at: string;
  actor: Actor;
  /** The fields that it set. A secret reads `[hidden]`. */
  values: { [key: string]: unknown };
  /** What those fields were before. For a deletion, all that was deleted. */
  previous_values: { [key: string]: unknown };
};

export type SubscriptionChangePage = {
  data: SubscriptionChange[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type SubscriptionPage = {
  data: Subscription[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type SubscriptionStats = {
  /** Attempts that succeeded. Tests are not counted. */
  successes: number;
  /** Attempts that failed. */
  failures: number;
  /** From 0 to 1. Null without attempts. */
  success_rate: number | null;
  average_duration_ms: number | null;
  max_duration_ms: number | null;
  subscription_id: string;
  last_success_at: string | null;
  last_failure_at: string | null;
  /** Of the last failure, such as `HTTP 503` or `timeout`. */
  last_error: string | null;
  /** The first failure since the last success. */
  failing_since: string | null;
};

export type SubscriptionStatsPage = {
  data: SubscriptionStats[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type Tenant = {
  abandonment: Abandonment;
  stock: Stock;
  id: string;
  name: string;
  owner_email: string | null;
  api_url: string | null;
  has_payload_encryption_key: boolean;
  max_subscriptions: number;
  /** Null for no limit. */
  max_events_per_second: number | null;
  payload_cipher: "aes-256-cbc" | "aes-192-cbc" | "aes-128-cbc" | "aes-256-ctr" | "aes-192-ctr" | "aes-128-ctr";
  fallback_issuer_type: "app" | "user" | null;
  created_at: string;
  updated_at: string;
};

export type TenantPage = {
  data: Tenant[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type TenantStats = {
  tenant_id: string;
  /** Subscriptions whose latest attempts failed. */
  failing: number;
  disabled: number;
  paused: number;
  healthy: number;
};

export type TenantStatsPage = {
  data: TenantStats[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type TestResult = {
  /** From 1, across manual retries and replays. */
  number: number;
  /** Where it went. Null once the subscription's history is gone. */
  url: string | null;
  started_at: string;
  duration_ms: number;
  /** Null when no response arrived. */
  http_status: number | null;
  /** A code such as `timeout` or `http_error`. Null on success. */
  error: string | null;
  /** Of a failure: what happened and what to do. Its words may change. */
  explanation: string | null;
  /** Of a failure that was answered, up to 4 KiB. Cookies and credentials read `[hidden]`. */
  response_headers: { [key: string]: string } | null;
  /** The first 4 KiB. */
  response_body: string | null;
  trace_id: string;
  /** Under `batch`: the `webhook-id` of the request that carried it. */
  batch_id: string | null;
  /** Under `batch`: how many events that request carried. */
  batch_size: number | null;
  delivery_id: string;
  subscription_id: string;
  event_id: string;
  topic: string;
  /** Whether it belongs to a test delivery. */
  test: boolean;
  /** Whether the receiver answered 2xx in time. */
  success: boolean;
  /** The example was sent, but the filter would stop a real event like it. */
  stopped_by_filter: boolean;
};

export type TestSubscription = {
  /** Whose example to send. By default, the first topic that the subscription covers. */
  topic?: topics.TopicSpelling;
};

export type Topic = {
  name: string;
  /** The vendors' spellings, accepted wherever a topic is named. */
  aliases: string[];
  description: string;
  /** The JSON Schema that `data` must pass. */
  schema: { [key: string]: unknown } | null;
  /** A sample of `data`. */
  example: { [key: string]: unknown };
  /** Sent under the `heseya` profile. */
  data_type: string;
  /** What a key needs to subscribe to it or to read its events. */
  permissions: string[];
  /** What `with_hidden` needs besides. */
  hidden_permissions: string[];
  /** Whether the caller has `permissions`. */
  allowed: boolean;
  /** Its payload is encrypted, and it matches no pattern. */
  sensitive: boolean;
  /** Cartwire publishes it itself, and it matches no pattern. */
  operational: boolean;
  /** Defined by the operator. */
  custom: boolean;
  /** Merchants are offered it. An unlisted topic goes on working. */
  listed: boolean;
  /** Which of `description`, `example` and `schema` the operator has set. */
  overridden: string[];
  /** Older shapes of `data`, by name. Only the admin key reads their `transform`. */
  versions: { [key: string]: {
    transform?: string;
  } };
  /** Topics whose subscribers get its events too. */
  also_as: string[];
};

export type TopicPage = {
  data: Topic[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type TopicPreview = {
  topic: string;
  profile: string;
  headers: { [key: string]: string };
  /** The exact text that is signed and sent. */
  body: string;
  /** Made up for this preview, which it signs. */
  secret: string;
  /** Made up for the preview of a sensitive topic. */
  payload_encryption_key: string | null;
};

export type TransformError = {
  /** `error` if it threw, or else the limit that it met. */
  cause: "error" | "time" | "memory" | "output";
  /** As the delivery log would show it. */
  message: string;
  /** From 1. */
  line: number | null;
};

export type TransformPreview = {
  outcome: "transformed" | "skipped" | "failed";
  /** What the transform was given. Null if the version skipped it or failed. */
  event: { [key: string]: unknown } | null;
  /** What would be sent as `data`. Null unless it was transformed. */
  data: { [key: string]: unknown } | null;
  error: TransformError | null;
  /** The first 50 lines that it gave to `console`. */
  logs: string[];
  duration_ms: number;
};

export type UpdateSettings = {
  /** When a cart counts as abandoned, and what follows. */
  abandonment?: AbandonmentWindows;
  /** When stock events are derived. */
  stock?: StockSettings | null;
};

export type UpdateSubscription = {
  /** Your own id for it, unique in its tenant. The vendors' APIs use it as the id. */
  external_id?: string | null | number;
  /** Where deliveries go. HTTPS, unless the operator allows the network. */
  url?: string | null;
  /** In place of `url`: a queue, or a list to poll. An update replaces it whole. It has a `type`, and that type's fields, which `GET /v1/destination-types` describes. - `kafka`: `brokers`, `topic`, `tls`, `sasl.mechanism`, `sasl.username`, `sasl.password` - `sqs`: `queue_url`, `region`, `role_arn`, `access_key_id`, `secret_access_key` - `eventbridge`: `bus`, `region`, `role_arn`, `access_key_id`, `secret_access_key`, `endpoint` - `pubsub`: `project`, `topic`, `service_account_json`, `endpoint` - `rabbitmq`: `url`, `exchange`, `routing_key` - `polling` */
  destination?: { [key: string]: any } | null;
  /** Names in any vendor's spelling, or patterns: `order.*`, `*.created`, `*`. */
  topics?: readonly topics.TopicSelector[];
  /** The wire dialect, of those in `GET /v1/profiles`. By default the first of them, which is `standard` unless the operator chose another. */
  profile?: string;
  /** A note for people. */
  description?: string | null;
  /** `paused` holds deliveries back, and `disabled` fails them. */
  status?: "active" | "failing" | "paused" | "disabled";
  /** Only events of these stores. Null or empty means all. */
  store_ids?: readonly (string | number)[] | null;
  /** A signing secret to keep. Null sends unsigned, under `heseya` only. */
  secret?: string | null;
  /** `ed25519` signs with a key pair, under `standard`. `hmac`, the default, signs with the shared secret. */
  signature?: "hmac" | "ed25519" | null;
  /** Sent as a bearer token. */
  auth_token?: string | null;
  /** How Cartwire signs in to the receiver. */
  auth?: AuthInput | null;
  /** For mutual TLS. */
  client_certificate?: ClientCertificateInput | null;
  /** Extra request headers. An update replaces them all. */
  headers?: { [key: string]: string } | null;
  /** MongoDB-style comparison and logic operators over `data`. Its numbers keep every digit. */
  filter?: { [key: string]: any } | null;
  /** Dotted paths of the fields of `data` to keep. Null or empty keeps all. */
  include_fields?: readonly string[] | null;
  /** The namespaces of `data.metafields` to keep. Null or empty keeps all. */
  metafield_namespaces?: readonly string[] | null;
  /** The name of an older shape in the topics' `versions`. Null means today's. */
  api_version?: string | null;
  /** JavaScript that defines `function transform(event)`, which returns the new `data`, or null to skip the event. */
  transform?: string | null;
  /** Also receive events that are marked hidden. False by default. */
  with_hidden?: boolean;
  /** Send the issuer, under `heseya`. True by default. */
  with_issuer?: boolean;
  /** For the whole exchange. Null means the profile's. */
  timeout_seconds?: number | null;
  /** The gaps between attempts. Empty means no retry, and null the profile's. */
  retry_schedule_seconds?: readonly number[] | null;
  /** The most requests in flight at once. 32 by default. */
  max_concurrency?: number;
  /** The most requests started per second. */
  rate_limit_per_second?: number | null;
  /** Deliver events that share a `key` one at a time, in order. False by default. */
  ordered?: boolean;
  /** Of events with one topic, store and `key` that follow each other closely, send only the last. */
  debounce?: Debounce | null;
  /** Skip an event whose data equals the last sent for its topic, store and `key`. False by default. */
  skip_unchanged?: boolean | null;
  /** Send several events in one request, as a JSON array. */
  batch?: Batch | null;
  /** When a cart counts as abandoned. Null means the profile's rule. */
  abandonment_rule?: "since_first_item" | "inactivity" | null;
};

export type UpdateTenant = {
  /** When a cart counts as abandoned, and what follows. */
  abandonment?: AbandonmentWindows;
  /** When stock events are derived. */
  stock?: StockSettings | null;
  /** Gets mail when a subscription is failing or disabled. */
  owner_email?: string | null;
  /** Sent as `api_url` under the `heseya` profile. */
  api_url?: string | null;
  /** Encrypts the payloads of sensitive topics. Never shown again. */
  payload_encryption_key?: string | null;
  /** 100 by default. Lowering it deletes nothing. */
  max_subscriptions?: number;
  /** For each replica of event-ingest. No limit by default. */
  max_events_per_second?: number | null;
  /** Encrypts the payloads of sensitive topics. `aes-256-cbc` by default. */
  payload_cipher?: "aes-256-cbc" | "aes-192-cbc" | "aes-128-cbc" | "aes-256-ctr" | "aes-192-ctr" | "aes-128-ctr" | null;
  /** Sent under the `heseya` profile in place of any other `issuer_type`. */
  fallback_issuer_type?: "app" | "user" | null;
  /** A name for people. */
  name?: string;
};

export type UpdateTopic = {
  /** When the event is published. Null returns a built-in topic to its own. */
  description?: string | null;
  /** A JSON Schema that `data` must pass at ingest. Null returns a built-in topic to its own, and `{}` allows anything. */
  schema?: { [key: string]: any } | null;
  /** The `data` of test deliveries and of the manual. Null returns a built-in topic to its own. */
  example?: { [key: string]: any } | null;
  /** Whether merchants are offered it. An unlisted topic goes on working. */
  listed?: boolean;
  /** Older shapes of `data`, as `{NAME: {transform}}`, which a subscription's `api_version` picks. It replaces them all. */
  versions?: { [key: string]: any } | null;
  /** Topics whose subscribers get its events too, each once and under their own name. */
  also_as?: readonly topics.TopicSpelling[] | null;
};

export type WorstSubscription = {
  /** Attempts that succeeded. Tests are not counted. */
  successes: number;
  /** Attempts that failed. */
  failures: number;
  /** From 0 to 1. Null without attempts. */
  success_rate: number | null;
  average_duration_ms: number | null;
  max_duration_ms: number | null;
  subscription_id: string;
  last_success_at: string | null;
  last_failure_at: string | null;
  /** Of the last failure, such as `HTTP 503` or `timeout`. */
  last_error: string | null;
  /** The first failure since the last success. */
  failing_since: string | null;
  tenant_id: string;
  url: string;
  status: "active" | "failing" | "paused" | "disabled";
};

export type ZephyrCartCreate = {
  /** Where deliveries go. HTTPS, unless the operator allows the network. */
  url: string;
  /** Names in any vendor's spelling, or patterns: `order.*`, `*.created`, `*`. */
  events: readonly string[];
  /** A note for people. */
  description?: string | null;
  /** Events with one `key` are delivered one after the other. False by default. */
  ordered?: boolean;
};

export type ZephyrCartEndpoint = {
  /** Its `external_id`, if it has one. */
  id: string;
  url: string;
  events: string[];
  description: string | null;
  status: "active" | "failing" | "paused" | "disabled";
  created_at: string;
};

export type ZephyrCartEndpointPage = {
  data: ZephyrCartEndpoint[];
  /** Null on the last page. */
  next_cursor: string | null;
};

export type ZephyrCartNewEndpoint = {
  /** Its `external_id`, if it has one. */
  id: string;
  url: string;
  events: string[];
  description: string | null;
  status: "active" | "failing" | "paused" | "disabled";
  created_at: string;
  /** Shown only now. */
  signing_secret: string;
};

export type ZephyrCartUpdate = {
  /** Where deliveries go. HTTPS, unless the operator allows the network. */
  url?: string;
  /** Names in any vendor's spelling, or patterns: `order.*`, `*.created`, `*`. */
  events?: readonly string[];
  /** A note for people. */
  description?: string | null;
  /** Events with one `key` are delivered one after the other. False by default. */
  ordered?: boolean;
  /** `paused` holds deliveries back, and `disabled` fails them. */
  status?: "active" | "failing" | "paused" | "disabled";
  /** Ignored. */
  id?: any;
  /** Ignored. */
  created_at?: any;
};
