import type { Follower, Log, LogRecord } from '@cartwire/messaging';
import {
  type ApiKey,
  customTopicDefinition,
  decodeDirectoryRecord,
  type DirectoryRecord,
  type EventRecord,
  findTopicAmong,
  type PartnerApp,
  type RecordText,
  storedTopicDefinition,
  type Subscription,
  type Tenant,
  textOf,
  type TopicDefinition,
} from '@cartwire/schema';
import type { Sealer } from '@cartwire/sealing';
import { ErasureIndex } from './erasure-index';
import { HeldSubscriptions } from './held-subscriptions';
import { LatestRecords } from './latest-records';
import { acceptsEvent, acceptsHeader, dataReader } from './matching';
import { reportUnreadable } from './report-unreadable';
import { unsupportedPart } from './support';
import { UnsupportedEntities } from './unsupported-entities';

function put<Value>(map: Map<string, Value>, key: string, value: Value | null): void {
  if (value === null) map.delete(key);
  else map.set(key, value);
}

export interface DirectoryOptions {
  /** For a process that reads no subscription. It still checks each, and knows what topics they cover. */
  outlinesOnly?: boolean;
}

/** This process's copy of the configuration, kept current from the directory stream. */
export class Directory {
  readonly erasures: ErasureIndex;
  /** Deleted entities stay here, so that a repeated older record cannot bring one back. */
  private readonly latest = new LatestRecords();
  private readonly unsupported = new UnsupportedEntities();
  private readonly tenants = new Map<string, Tenant>();
  private readonly onceDeleted = new Set<string>();
  private readonly apiKeys = new Map<string, ApiKey>();
  private readonly apiKeysByHash = new Map<string, ApiKey>();
  private readonly partnerApps = new Map<string, PartnerApp>();
  private readonly partnerAppsByHash = new Map<string, PartnerApp>();
  private readonly topics = new Map<string, TopicDefinition>();
  private readonly subscriptions: HeldSubscriptions;
  private readonly listeners = new Set<(record: DirectoryRecord) => void>();
  private follower?: Follower;
  private isOpen = false;

  constructor(
    private readonly sealer: Sealer,
    { outlinesOnly }: DirectoryOptions = {},
  ) {
    this.erasures = new ErasureIndex(sealer);
    const options = { keyIds: sealer.keyIds, outlinesOnly };
    this.subscriptions = new HeldSubscriptions(this.latest, this.unsupported, options);
  }

  /** Resolves once the stream has been read to its end. */
  async open(source: Pick<Log, 'follow'>): Promise<void> {
    this.follower = await source.follow('directory', {
      from: 'start',
      handle: (records) => records.forEach((record) => this.read(record)),
    });
    await this.sync();
    this.isOpen = true;
    this.unsupported.noteEndOfStream();
    this.subscriptions.decodeInBackground();
  }

  async close(): Promise<void> {
    this.subscriptions.stop();
    await this.follower?.stop();
  }

  /** Resolves once every change that was confirmed before this call is visible here. */
  async sync(): Promise<void> {
    await this.follower?.catchUp();
  }

  /**
   * Even a deleted entity leaves a record. An empty directory is therefore new or lost, and
   * subscription-api has yet to refill it.
   */
  get isEmpty(): boolean {
    return this.latest.isEmpty && this.isDecoded;
  }

  /** Until then, `unsupportedIds` has to decode all subscriptions at once, which may take seconds. */
  get isDecoded(): boolean {
    return this.subscriptions.isDecoded;
  }

  /** The latest record of every entity that exists or ever did. */
  async records(): Promise<DirectoryRecord[]> {
    this.subscriptions.requireWhole();
    await this.subscriptions.decodeAll();
    return this.latest.all();
  }

  /** As `records`, without decoding any. */
  recordTexts(): RecordText[] {
    this.subscriptions.requireWhole();
    return [...this.latest.all().map(textOf), ...this.subscriptions.undecodedTexts()];
  }

  record(kind: DirectoryRecord['kind'], id: string): DirectoryRecord | undefined {
    this.subscriptions.requireWhole();
    return this.latestOf(kind, id);
  }

  /** Whether the entity exists or ever did. */
  hasSeen(kind: DirectoryRecord['kind'], id: string): boolean {
    return this.latestOf(kind, id) !== undefined;
  }

  /**
   * Grows with each change of the subscription, its tenant, or any profile or topic. Unlike an offset, it
   * means the same to two processes when the stream has been lost and refilled between their starts.
   */
  versionOf({ id, tenantId }: Pick<Subscription, 'id' | 'tenantId'>): number {
    const { latest } = this;
    return (
      (this.subscriptionVersion(id) ?? 0) +
      (latest.versionOf('tenant', tenantId) ?? 0) +
      latest.sharedVersion
    );
  }

  /** False if the entity has a field or value that this version does not know. Its work must wait. */
  supports(kind: DirectoryRecord['kind'], id: string): boolean {
    if (kind === 'subscription') this.subscriptions.decodeOne(id);
    return !this.unsupported.has(kind, id);
  }

  unsupportedIds(kind: DirectoryRecord['kind']): string[] {
    if (kind === 'subscription') this.subscriptions.decodeUpTo(Infinity);
    return this.unsupported.idsOf(kind);
  }

  /** Whether this version knows all that decides what the subscription is sent, for one topic or any. */
  supportsSending({ id, tenantId }: Subscription, topic?: string): boolean {
    return (
      this.supports('subscription', id) &&
      this.supports('tenant', tenantId) &&
      (topic === undefined || this.supports('topic', topic))
    );
  }

  tenant(id: string): Tenant | undefined {
    return this.tenants.get(id);
  }

  /** Undefined also for a tenant with settings that this version does not know. */
  supportedTenant(id: string): Tenant | undefined {
    return this.supports('tenant', id) ? this.tenants.get(id) : undefined;
  }

  /** Whether its tenant still exists. Two machines' clocks are compared only for an id that was reused. */
  hasLivingTenant({
    tenantId,
    receivedAt,
  }: Pick<EventRecord['header'], 'tenantId' | 'receivedAt'>): boolean {
    const tenant = this.tenants.get(tenantId);
    return !!tenant && (!this.onceDeleted.has(tenantId) || receivedAt >= tenant.createdAt);
  }

  apiKey(id: string): ApiKey | undefined {
    return this.apiKeys.get(id);
  }

  /** The name of the API key or partner app with that id. */
  credentialName(id: string | null): string | undefined {
    return id === null ? undefined : (this.apiKey(id) ?? this.partnerApp(id))?.name;
  }

  /** The version of a subscription's own history. */
  subscriptionVersion(id: string): number | undefined {
    return this.latestOf('subscription', id)?.version;
  }

  apiKeyByHash(hash: string): ApiKey | undefined {
    return this.apiKeysByHash.get(hash);
  }

  partnerApp(id: string): PartnerApp | undefined {
    return this.partnerApps.get(id);
  }

  partnerAppByTokenHash(hash: string): PartnerApp | undefined {
    return this.partnerAppsByHash.get(hash);
  }

  subscription(id: string): Subscription | undefined {
    return this.subscriptions.get(id);
  }

  /** A topic of the catalogue in any spelling, or a custom one. */
  topic(name: string): TopicDefinition | undefined {
    return findTopicAmong(this.topics, name);
  }

  /** For an event that was accepted: its topic may be one that a later release added. */
  topicOf(name: string): TopicDefinition {
    return (
      this.topic(name) ??
      customTopicDefinition({ name, description: '', schema: null, example: null })
    );
  }

  customTopics(): TopicDefinition[] {
    return [...this.topics.values()].filter(({ custom }) => custom);
  }

  othersHaveSubscriptions(tenantId: string): boolean {
    return this.subscriptions.hasOtherTenantThan(tenantId);
  }

  /** Whether `subscriptionsTo` has any. */
  hasSubscriptionTo(tenantId: string, topic: string): boolean {
    return this.subscriptions.covers(tenantId, this.topicOf(topic));
  }

  /** The tenant's subscriptions that cover the topic, by a name, a pattern or `also_as`, whatever their status. */
  subscriptionsTo(tenantId: string, topic: string): readonly Subscription[] {
    return this.subscriptions.covering(tenantId, this.topicOf(topic));
  }

  /** The subscriptions that get a delivery of this event. One that is not supported gets any that it may want. */
  subscriptionsFor(event: EventRecord): Subscription[] {
    const { header } = event;
    const topic = this.topicOf(header.topic);
    const readData = dataReader(event, this.sealer);
    const candidates = this.subscriptions.covering(header.tenantId, topic);
    return candidates.filter(
      (each) =>
        each.status !== 'disabled' &&
        (this.supportsSending(each, header.topic)
          ? acceptsEvent(each, topic, header, readData)
          : acceptsHeader(each, topic, header)),
    );
  }

  /** Completes the match of a delivery that a router made without knowing all of the subscription. */
  accepts(subscription: Subscription, event: EventRecord): boolean {
    const { header } = event;
    const readData = dataReader(event, this.sealer);
    return acceptsEvent(subscription, this.topicOf(header.topic), header, readData);
  }

  /** Calls `listener` after each change, and returns the way to stop. What `open` leaves undecoded is no change. */
  onChange(listener: (record: DirectoryRecord) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Ignores a version that it has, so a writer may apply its own change ahead of the stream. */
  apply(record: DirectoryRecord): void {
    if (record.version <= (this.latestOf(record.kind, record.id)?.version ?? -1)) return;
    if (record.kind === 'subscription') {
      this.subscriptions.put(record);
    } else {
      this.store(record);
      this.latest.put(record);
      this.unsupported.note(record.kind, record.id, unsupportedPart(record));
    }
    for (const listener of this.listeners) listener(record);
  }

  private read({ value, offset }: LogRecord): void {
    if (!this.isOpen && value && this.subscriptions.keepUndecoded(value, offset)) return;
    try {
      const record = decodeDirectoryRecord(value);
      this.subscriptions.shareValuesIn(record);
      this.apply(record);
    } catch (error) {
      reportUnreadable(error, offset);
    }
  }

  private latestOf(kind: DirectoryRecord['kind'], id: string): DirectoryRecord | undefined {
    if (kind === 'subscription') this.subscriptions.decodeOne(id);
    return this.latest.get(kind, id);
  }

  private store({ kind, id, state }: Exclude<DirectoryRecord, { kind: 'subscription' }>): void {
    switch (kind) {
      case 'tenant':
        if (!state) this.onceDeleted.add(id);
        return put(this.tenants, id, state);
      case 'topic':
        if (state?.alsoAs || this.topics.get(id.toLowerCase())?.alsoAs)
          this.subscriptions.forgetTopic(id.toLowerCase());
        return put(this.topics, id.toLowerCase(), state && storedTopicDefinition(state));
      case 'api_key':
        this.apiKeysByHash.delete(this.apiKeys.get(id)?.hash ?? '');
        if (state) this.apiKeysByHash.set(state.hash, state);
        return put(this.apiKeys, id, state);
      case 'partner_app':
        this.partnerAppsByHash.delete(this.partnerApps.get(id)?.accessTokenHash ?? '');
        if (state) this.partnerAppsByHash.set(state.accessTokenHash, state);
        return put(this.partnerApps, id, state);
      case 'erasure':
        return this.erasures.put(id, state);
      case 'profile':
        return this.subscriptions.putProfile(id, state);
    }
  }
}
