import { VARIABLES } from '@cartwire/config';
import { Database } from '@cartwire/database';

import { dataFolder } from '../start/local-files';
import { runPostgres } from '../start/local-servers';
import { CommandError, messageOf } from '../terminal/exit';
import { Lifetime } from '../terminal/lifetime';
import { counted, type Output } from '../terminal/output';

/** Reads `DATABASE_URL` alone, so that a migration job needs none of the keys. */
export function migrate(output: Output): Promise<void> {
  const given = process.env.DATABASE_URL?.trim();
  const mistake = given && VARIABLES.DATABASE_URL.type.safeParse(given).error?.issues[0];
  if (mistake) throw new CommandError(`DATABASE_URL ${mistake.message}.`);

  return Lifetime.run(async (lifetime) => {
    const url = given || (await runPostgres(dataFolder(process.env), { lifetime, output }));
    const database = await Database.open({ url }).catch((error: unknown) => {
      throw new CommandError(`Cannot use the database: ${messageOf(error)}`);
    });
    lifetime.defer(() => database.close());
    const applied = await database.migrate();
    output.result(
      { applied },
      applied.length > 0
        ? `Applied ${counted(applied.length, 'migration')}.`
        : 'The database is up to date.',
    );
  });
}
