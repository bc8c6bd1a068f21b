import type { Queryable } from '@cartwire/database';
import type { RecordText } from '@cartwire/schema';
import { createHash } from 'node:crypto';

/** States are about 1 KiB each. */
export const BATCH_STATES = 500;
/** One batch is hashed here while Postgres hashes another. */
const BATCHES_AT_ONCE = 2;

/** A line for each key, which is empty if there is no row. No line of ours is empty or has a break in it. */
const DIGEST = `
  SELECT encode(sha256(convert_to(array_to_string(ARRAY(
    SELECT (SELECT version || ' ' || coalesce(state::text, 'null') FROM configuration_states AS s
            WHERE s.kind = wanted.kind AND s.id = wanted.id)
    FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS wanted (kind, id, place) ORDER BY place
  ), E'\\n', ''), 'UTF8')), 'hex') AS digest`;

function digestOf(records: RecordText[]): string {
  const hash = createHash('sha256');
  for (const [place, record] of records.entries())
    hash.update(`${place > 0 ? '\n' : ''}${record.version} `).update(record.stateJson());
  return hash.digest('hex');
}

async function isStored(database: Queryable, records: RecordText[]): Promise<boolean> {
  const [stored] = await database.query<{ digest: string }>(DIGEST, [
    records.map(({ kind }) => kind),
    records.map(({ id }) => id),
  ]);
  return stored?.digest === digestOf(records);
}

/**
 * Leaves out each batch of records whose rows are the same to the letter, and keeps the order. Every
 * start compares every state, and nearly all are the same, so only a hash of them leaves Postgres.
 */
export async function findDiffering(
  database: Queryable,
  records: RecordText[],
): Promise<RecordText[]> {
  const differing: RecordText[][] = [];
  let next = 0;
  const compareBatches = async (): Promise<void> => {
    while (next * BATCH_STATES < records.length) {
      const place = next++;
      const batch = records.slice(place * BATCH_STATES, next * BATCH_STATES);
      differing[place] = (await isStored(database, batch)) ? [] : batch;
    }
  };
  await Promise.all(Array.from({ length: BATCHES_AT_ONCE }, compareBatches));
  return differing.flat();
}
