import {
  type CustomProfile,
  decodeDirectoryRecord,
  type DirectoryRecord,
  type RecordText,
  type Subscription,
  type TopicDefinition,
} from '@cartwire/schema';
import { setImmediate } from 'node:timers/promises';
import { CustomProfiles } from './custom-profiles';
import type { LatestRecords } from './latest-records';
import { type Outline, outlineOf } from './outline';
import { reportUnreadable } from './report-unreadable';
import { SharedValues } from './shared-values';
import { SubscriptionIndex } from './subscription-index';
import { unsupportedPart } from './support';
import { UndecodedSubscriptions } from './undecoded-subscriptions';
import type { UnsupportedEntities } from './unsupported-entities';

/** A slice takes some 5 ms, so this is a tenth of a core, and 100,000 are decoded in 20 s. */
const IN_BACKGROUND = { slice: 250, everyMs: 50 };
/** Between the first slice and the second, the process finishes its start and takes up its backlog. */
const FIRST_PAUSE_MS = 5000;

type SubscriptionRecord = Extract<DirectoryRecord, { kind: 'subscription' }>;

/**
 * The directory's subscriptions. Decoding and checking them all would be most of a large start, so a
 * start keeps their bytes. Whatever asks for one decodes it first, and gets the same answer either way.
 */
export class HeldSubscriptions {
  private readonly profiles = new CustomProfiles();
  private readonly shared = new SharedValues();
  private readonly whole?: SubscriptionIndex<Subscription>;
  /** The same as `whole`, where there is that. */
  private readonly outlines: SubscriptionIndex<Outline>;
  private readonly undecoded: UndecodedSubscriptions;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly latest: LatestRecords,
    private readonly unsupported: UnsupportedEntities,
    { keyIds, outlinesOnly }: { keyIds: string[]; outlinesOnly?: boolean },
  ) {
    this.whole = outlinesOnly ? undefined : new SubscriptionIndex();
    this.outlines = this.whole ?? new SubscriptionIndex();
    this.undecoded = new UndecodedSubscriptions(keyIds, (id) => !!latest.get('subscription', id));
  }

  get isDecoded(): boolean {
    return this.undecoded.isEmpty;
  }

  /** False if the record must be decoded at once. */
  keepUndecoded(frame: Buffer, offset: number): boolean {
    return this.undecoded.offer(frame, offset);
  }

  /** After this, `latest` and `unsupported` know of it. */
  decodeOne(id: string): void {
    const undecoded = this.isDecoded ? undefined : this.undecoded.take(id);
    if (!undecoded) return;
    try {
      const record = decodeDirectoryRecord(undecoded.frame) as SubscriptionRecord;
      this.shareValuesIn(record);
      this.put(record);
    } catch (error) {
      reportUnreadable(error, undecoded.offset);
    }
  }

  decodeUpTo(count: number): void {
    let left = count;
    for (const id of this.undecoded.ids()) {
      if (left-- === 0) return;
      this.decodeOne(id);
    }
  }

  /** As fast as it can, with a turn for other work after each slice. */
  async decodeAll(): Promise<void> {
    while (!this.isDecoded) {
      this.decodeUpTo(IN_BACKGROUND.slice);
      await setImmediate();
    }
  }

  /** This frees the bytes, and reports what is unsupported although nobody has asked for it. */
  decodeInBackground(pauseMs = FIRST_PAUSE_MS): void {
    this.decodeUpTo(IN_BACKGROUND.slice);
    if (this.isDecoded) return;
    this.timer = setTimeout(() => this.decodeInBackground(IN_BACKGROUND.everyMs), pauseMs).unref();
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  undecodedTexts(): RecordText[] {
    return this.undecoded.texts();
  }

  get(id: string): Subscription | undefined {
    this.decodeOne(id);
    return this.requireWhole().get(id);
  }

  covering(tenantId: string, topic: TopicDefinition): readonly Subscription[] {
    this.decodeTenant(tenantId);
    return this.requireWhole().covering(tenantId, topic);
  }

  covers(tenantId: string, topic: TopicDefinition): boolean {
    this.decodeTenant(tenantId);
    return this.outlines.covering(tenantId, topic).length > 0;
  }

  hasOtherTenantThan(tenantId: string): boolean {
    for (const other of this.undecoded.tenantIds()) {
      if (this.outlines.hasOtherTenantThan(tenantId)) break;
      if (other !== tenantId) this.decodeTenant(other);
    }
    return this.outlines.hasOtherTenantThan(tenantId);
  }

  put(record: SubscriptionRecord): void {
    this.store(record.id, record.state);
    this.latest.put(this.whole ? record : { ...record, state: null });
  }

  /** For a record from the stream, which nobody else holds. */
  shareValuesIn(record: DirectoryRecord): void {
    this.shared.shareIn(record);
  }

  /** Its subscriptions become new objects. */
  putProfile(name: string, state: CustomProfile | null): void {
    this.profiles.put(name, state);
    for (const [id, entry] of this.outlines.entries()) {
      if (entry.profile === name) this.store(id, entry);
    }
  }

  /** Call when the `also_as` of a topic has changed. */
  forgetTopic(name: string): void {
    this.outlines.forgetTopic(name);
  }

  requireWhole(): SubscriptionIndex<Subscription> {
    if (!this.whole) throw new Error('This process holds only the outlines of subscriptions.');
    return this.whole;
  }

  private decodeTenant(tenantId: string): void {
    if (this.isDecoded) return;
    for (const id of this.undecoded.takeIdsOf(tenantId)) this.decodeOne(id);
  }

  private store(id: string, given: Outline | null): void {
    const state = given && this.profiles.attachTo(given);
    const part = unsupportedPart({ kind: 'subscription', state });
    // A change of its profile has it judged again, and an outline would lack the unknown field.
    const staysWhole = this.whole !== undefined || (part !== undefined && part !== 'profile');
    this.outlines.put(id, staysWhole ? state : state && outlineOf(state));
    this.unsupported.note('subscription', id, part);
  }
}
