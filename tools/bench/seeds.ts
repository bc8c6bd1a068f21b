import type { Database } from '@cartwire/database';

// Both multiply rows that the product itself wrote, so that they have its real shape and size.

/** A version 7 UUID in the last `$2` milliseconds before `$3`, rising with `n` up to `$1`. */
const SEEDED_ID = `(lpad(to_hex($3::bigint - $2::bigint + n * $2::bigint / $1::bigint), 12, '0')
                    || '7' || substr(md5(n::text), 1, 19))::uuid`;

async function columnsOf(database: Database, table: string, except: string): Promise<string> {
  const rows = await database.query<{ name: string }>(
    `SELECT attname AS name FROM pg_attribute
     WHERE attrelid = $1::regclass AND attnum > 0 AND attidentity = '' AND attname <> $2`,
    [table, except],
  );
  return rows.map(({ name }) => name).join();
}

/** Adds `count` copies of some of the table's rows, with ids earlier in the same day as `before`. */
async function multiply(
  database: Database,
  table: string,
  id: string,
  count: number,
  before: number,
): Promise<void> {
  const columns = await columnsOf(database, table, id);
  await database.query(
    `WITH model AS (SELECT row_number() OVER () - 1 AS place, * FROM ${table} LIMIT 20)
     INSERT INTO ${table} (${id}, ${columns}) SELECT ${SEEDED_ID}, ${columns}
     FROM generate_series(1::bigint, $1) AS n JOIN model ON place = n % 20`,
    [Math.ceil(count), before % 86_400_000, before],
  );
  await database.query(`VACUUM ANALYZE ${table}`);
}

export async function seedDeliveries(
  database: Database,
  count: number,
  before: number,
): Promise<void> {
  await multiply(database, 'deliveries', 'id', count, before);
  await multiply(database, 'attempts', 'delivery_id', count, before);
  await database.query('CHECKPOINT');
}

export async function seedTimers(database: Database, count: number, before: number): Promise<void> {
  await multiply(database, 'timers', 'delivery_id', count, before);
  await database.query('CHECKPOINT');
}
