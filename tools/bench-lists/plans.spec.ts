import { type PlanNode, readingOf } from './plans';

const scan = (type: string, table: string, kept: number, removed: number, loops = 1): PlanNode => ({
  'Node Type': type,
  'Relation Name': table,
  'Actual Rows': kept,
  'Rows Removed by Filter': removed,
  'Actual Loops': loops,
});

it('counts the rows that a plan threw away, and names only a large table that it scanned', () => {
  const Plans = [
    scan('Seq Scan', 'large', 1, 9000),
    scan('Seq Scan', 'small', 5, 0),
    scan('Index Scan', 'indexed', 1, 1, 3000),
  ];
  expect(
    readingOf([{ 'Node Type': 'Limit', 'Actual Rows': 51, 'Actual Loops': 1, Plans }]),
  ).toEqual({
    rows: 15_006,
    scanned: ['large'],
  });
});
