import type { RecordText } from '@cartwire/schema';
import { BLOCK_BYTES, PackedFrames, type Place } from './packed-frames';
import { type SkimmedSubscription, skimSubscription } from './skim-subscription';

interface Undecoded extends Place, Pick<SkimmedSubscription, 'version' | 'stateStart'> {
  offset: number;
}

/** Records of subscriptions that a starting process has read, and will decode when it needs them or has time. */
export class UndecodedSubscriptions {
  private readonly byId = new Map<string, Undecoded>();
  /** Their ids. A list may still have some that were taken. */
  private readonly byTenant = new Map<string, string[]>();
  private readonly frames = new PackedFrames();

  constructor(
    private readonly keyIds: readonly string[],
    private readonly isDecoded: (id: string) => boolean,
  ) {}

  get isEmpty(): boolean {
    return this.byId.size === 0;
  }

  /**
   * Takes the first record of a subscription. It leaves one with a secret that this process may be
   * unable to open, so that a wrong encryption key still fails the start.
   */
  offer(frame: Buffer, offset: number): boolean {
    const skimmed = frame.length <= BLOCK_BYTES ? skimSubscription(frame) : undefined;
    if (!skimmed) return false;
    const { id, version, tenantId, stateStart, keyIds } = skimmed;
    if (this.byId.has(id) || this.isDecoded(id)) return false;
    if (!keyIds.every((keyId) => this.keyIds.includes(keyId))) return false;
    const { block, start, end } = this.frames.add(frame);
    this.byId.set(id, { block, start, end, version, stateStart, offset });
    const ofTenant = this.byTenant.get(tenantId);
    if (ofTenant) ofTenant.push(id);
    // A copy, as a slice would keep the record's whole text alive.
    else this.byTenant.set(Buffer.from(tenantId).toString(), [id]);
    return true;
  }

  /** In the order of the stream. */
  ids(): Iterable<string> {
    return this.byId.keys();
  }

  texts(): RecordText[] {
    return Array.from(this.byId, ([id, undecoded]) => ({
      kind: 'subscription',
      id,
      version: undecoded.version,
      stateJson: () => this.frames.read(undecoded).subarray(undecoded.stateStart, -1),
    }));
  }

  take(id: string): { frame: Buffer; offset: number } | undefined {
    const undecoded = this.byId.get(id);
    this.byId.delete(id);
    if (this.isEmpty) this.byTenant.clear();
    return undecoded && { frame: this.frames.read(undecoded), offset: undecoded.offset };
  }

  /** The caller must take each of them. */
  takeIdsOf(tenantId: string): string[] {
    const ofTenant = this.byTenant.get(tenantId) ?? [];
    this.byTenant.delete(tenantId);
    return ofTenant;
  }

  tenantIds(): Iterable<string> {
    return this.byTenant.keys();
  }
}
