import { Client } from 'pg';

import { createDatabase } from './create-database';

async function tablesOf(url: string, first = 'SELECT') {
  const client = new Client(url);
  await client.connect();
  await client.query(first);
  const { rows } = await client.query(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`,
  );
  await client.end();
  return rows.map((row) => row.tablename);
}

test('each database is migrated, and apart from the others', async () => {
  const [one, other] = await Promise.all([createDatabase(), createDatabase()]);
  expect(await tablesOf(one.url, 'CREATE TABLE mine ()')).toEqual(
    expect.arrayContaining(['events', 'mine']),
  );
  expect(await tablesOf(other.url)).not.toContain('mine');
  await Promise.all([one.drop(), other.drop()]);
  await expect(tablesOf(one.url)).rejects.toThrow('does not exist');
});
