import type { Database } from '@cartwire/database';

export interface PlanNode {
  'Node Type': string;
  'Relation Name'?: string;
  'Actual Rows': number;
  'Actual Loops': number;
  'Rows Removed by Filter'?: number;
  Plans?: PlanNode[];
}

export interface Reading {
  /** Rows that were read from tables, whether they were kept or not. */
  rows: number;
  /** The tables that were read from end to end, small ones aside. */
  scanned: string[];
}

/** Postgres rightly ignores the indexes of a table that fits in some dozens of pages. */
const SMALL_TABLE_ROWS = 2000;

export function readingOf(plans: PlanNode[]): Reading {
  const flatten = (node: PlanNode): PlanNode[] => [node, ...(node.Plans ?? []).flatMap(flatten)];
  const reading: Reading = { rows: 0, scanned: [] };
  for (const node of plans.flatMap(flatten)) {
    const table = node['Relation Name'];
    if (table === undefined) continue;
    const rows =
      (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops'];
    reading.rows += Math.round(rows);
    if (node['Node Type'] === 'Seq Scan' && rows > SMALL_TABLE_ROWS) reading.scanned.push(table);
  }
  return reading;
}

/** Runs the request, and then explains each query that the service really sent meanwhile. */
export async function explain(
  database: Database,
  request: () => Promise<unknown>,
): Promise<Reading> {
  const query = database.query.bind(database);
  const sent: [string, unknown[] | undefined][] = [];
  database.query = (sql, parameters) => {
    if (typeof sql === 'string' && /^\s*SELECT\b/.test(sql))
      sent.push([sql, parameters && [...parameters]]);
    return query(sql, parameters);
  };
  await request().finally(() => (database.query = query));
  if (sent.length === 0) throw new Error('The request sent no query to explain.');
  const plans: PlanNode[] = [];
  for (const [sql, parameters] of sent) {
    const rows = await query<{ 'QUERY PLAN': [{ Plan: PlanNode }] }>(
      `EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) ${sql}`,
      parameters,
    );
    plans.push(...rows.map((row) => row['QUERY PLAN'][0].Plan));
  }
  return readingOf(plans);
}
