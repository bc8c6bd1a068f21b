import { Database, lock, type Queryable } from '@cartwire/database';
import { Directory } from '@cartwire/directory';
import { Gate, Incarnation, reportRecovery } from '@cartwire/restore';
import { directoryKey, type DirectoryRecord, type Tenant } from '@cartwire/schema';
import { syncDirectory } from '@cartwire/service';
import { Injectable } from '@nestjs/common';
import { SYSTEM } from '../store/change';
import { recount } from '../subscriptions/subscription-queries';
import { scheduleTenantPurge } from '../tenants/tenant-purges';
import { decideRestore, type Restoration, type Versioned } from './decide-restore';
import { BATCH_STATES, findDiffering } from './find-differing';

const STORED = `
  SELECT kind, id, version, state::text AS text FROM configuration_states
  JOIN unnest($1::text[], $2::text[]) AS wanted (kind, id) USING (kind, id)`;

/** It is relayed again, as this process may know a change that never reached the stream. */
const RESTORE = `
  WITH moved AS (
    INSERT INTO configuration_states AS s (kind, id, version, relayed, tenant_id, state)
    VALUES ($1, $2, $3, false, $4, $5)
    ON CONFLICT (kind, id) DO UPDATE
      SET version = excluded.version, relayed = false, state = excluded.state
      WHERE s.version < excluded.version
    RETURNING kind, id, version, tenant_id
  ), noted AS (
    INSERT INTO configuration_changes (kind, id, version, at, actor, change)
    SELECT kind, id, version, clock_timestamp(), $6, $7 FROM moved
  )
  SELECT tenant_id AS "tenantId" FROM moved`;

type StoredRow = Omit<DirectoryRecord, 'state'> & { text: string | null };

function createdAt({ state }: DirectoryRecord): number {
  return state && 'createdAt' in state ? state.createdAt : 0;
}

function parseState(text: string | null): object | null {
  return text === null ? null : (JSON.parse(text) as object | null);
}

/** Keeps every read and write off the stored configuration until it has all that the directory has. */
@Injectable()
export class ConfigurationGate extends Gate {
  constructor(database: Database, directory: Directory, incarnation: Incarnation) {
    super('configuration', incarnation, () => rollForward(database, directory));
  }
}

async function rollForward(database: Database, directory: Directory): Promise<void> {
  await syncDirectory(directory);
  const differing = await findDiffering(database, directory.recordTexts());
  const records = differing.flatMap(({ kind, id }) => directory.record(kind, id) ?? []);
  // Lists are in the order in which rows were added.
  records.sort((a, b) => createdAt(a) - createdAt(b));
  const kinds: Record<string, number> = {};
  for (let start = 0; start < records.length; start += BATCH_STATES) {
    const batch = records.slice(start, start + BATCH_STATES);
    const restored = await database.transaction((transaction) => restoreBatch(transaction, batch));
    for (const { kind } of restored) kinds[kind] = (kinds[kind] ?? 0) + 1;
  }
  const recovered = Object.values(kinds).reduce((sum, count) => sum + count, 0);
  reportRecovery('configuration', recovered, { kinds });
}

/** Returns the records whose rows it changed. */
async function restoreBatch(
  transaction: Queryable,
  records: DirectoryRecord[],
): Promise<DirectoryRecord[]> {
  await lock(transaction, 'roll configuration forward');
  const rows = await transaction.query<StoredRow>(STORED, [
    records.map(({ kind }) => kind),
    records.map(({ id }) => id),
  ]);
  const stored = new Map(rows.map((row) => [directoryKey(row), row]));
  const restored: DirectoryRecord[] = [];
  const owners = new Set<string>();
  for (const record of records) {
    const found = stored.get(directoryKey(record));
    const text = record.state && JSON.stringify(record.state);
    if (found?.version === record.version && found.text === text) continue;
    const row = found && { version: found.version, state: parseState(found.text) };
    // A state that this process applied itself may have members that JSON drops.
    const restoration = decideRestore(row, {
      ...record,
      state: parseState(text),
    } as DirectoryRecord);
    const saved = restoration && (await save(transaction, record, restoration));
    if (!saved) continue;
    restored.push(record);
    if (record.kind === 'subscription' && saved.tenantId !== null) owners.add(saved.tenantId);
    if (record.kind === 'tenant') await purgeIfDeleted(transaction, record.id, row, restoration);
  }
  await recount(transaction, [...owners]);
  return restored;
}

async function save(
  transaction: Queryable,
  { kind, id }: DirectoryRecord,
  { version, state, change }: Restoration,
): Promise<{ tenantId: string | null } | undefined> {
  const [saved] = await transaction.query<{ tenantId: string | null }>(RESTORE, [
    kind,
    id,
    version,
    state && 'tenantId' in state ? state.tenantId : null,
    state && JSON.stringify(state),
    JSON.stringify(SYSTEM),
    JSON.stringify(change),
  ]);
  return saved;
}

/** The restore has brought its rows back, even if the id belongs to a new tenant by now. */
async function purgeIfDeleted(
  transaction: Queryable,
  id: string,
  row: Versioned | undefined,
  { state }: Versioned,
): Promise<void> {
  const [before, after] = [row?.state, state] as (Tenant | null | undefined)[];
  if (after && (!before || before.createdAt === after.createdAt)) return;
  await scheduleTenantPurge(transaction, id, after?.createdAt ?? Date.now());
}
