import { Database } from '@cartwire/database';
import { textOf } from '@cartwire/schema';
import { createDatabase, MIGRATIONS } from '@cartwire/testing';
import { BATCH_STATES, findDiffering } from './find-differing';

test('only the batches in which a row differs from its record are left', async () => {
  const { url, drop } = await createDatabase();
  const database = await Database.open({ url });
  try {
    await database.migrate(MIGRATIONS);
    const records: any[] = Array.from({ length: 2 * BATCH_STATES + 3 }, (_, place) => ({
      kind: 'tenant',
      id: `t${9999 - place}`,
      version: 2,
      state: place % 3 === 0 ? null : { name: `Żółć 😀 \\ "${place}"\n` },
    }));
    await database.query(
      `INSERT INTO configuration_states (kind, id, version, relayed, state)
       SELECT 'tenant', id, 2, true, state::json FROM unnest($1::text[], $2::text[]) AS t (id, state)`,
      [records.map(({ id }) => id), records.map(({ state }) => state && JSON.stringify(state))],
    );
    const differing = async (given: any[]) => {
      const texts = given.map(textOf);
      return (await findDiffering(database, texts)).map((text) => given[texts.indexOf(text)]);
    };
    expect(await differing(records)).toEqual([]);

    const last = records.length - 1;
    for (const change of [
      { version: 1 },
      { version: 3 },
      { state: { name: 'another' } },
      { state: null },
      { id: 'absent' },
      { kind: 'api_key' },
    ]) {
      const changed = records.with(1, { ...records[1], ...change });
      expect(await differing(changed)).toEqual(changed.slice(0, BATCH_STATES));
    }
    // A deleted entity that has no row differs too.
    const changed = records.with(last, { ...records[last], id: 'absent' });
    expect(changed[last].state).toBeNull();
    expect(await differing(changed)).toEqual(changed.slice(2 * BATCH_STATES));
  } finally {
    await database.close();
    await drop();
  }
});
