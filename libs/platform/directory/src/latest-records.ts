import type { DirectoryKind, DirectoryRecord } from '@cartwire/schema';

/** The last record of each entity. It is asked for every delivery, so a lookup builds no key. */
export class LatestRecords {
  private readonly byKind = new Map<string, Map<string, DirectoryRecord>>();
  /** The sum of the versions of all profiles and topics. That of one would fall when a subscription leaves it. */
  private sharedSum = 0;

  get sharedVersion(): number {
    return this.sharedSum;
  }

  get isEmpty(): boolean {
    return this.byKind.size === 0;
  }

  get(kind: DirectoryKind, id: string): DirectoryRecord | undefined {
    return this.byKind.get(kind)?.get(id);
  }

  versionOf(kind: DirectoryKind, id: string): number | undefined {
    return this.get(kind, id)?.version;
  }

  put(record: DirectoryRecord): void {
    const ofKind = this.byKind.get(record.kind) ?? new Map<string, DirectoryRecord>();
    if (record.kind === 'profile' || record.kind === 'topic')
      this.sharedSum += record.version - (ofKind.get(record.id)?.version ?? 0);
    this.byKind.set(record.kind, ofKind.set(record.id, record));
  }

  all(): DirectoryRecord[] {
    return [...this.byKind.values()].flatMap((ofKind) => [...ofKind.values()]);
  }
}
