async function askFor(name: 'postgres' | 'kafka' | 'build'): Promise<string> {
  const base = process.env.CARTWIRE_TEST_SERVERS;
  if (!base) throw new Error(`The shared ${name} exists only in a Jest run.`);
  const response = await fetch(`${base}/${name}`, { headers: { connection: 'close' } });
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}

/** The run's one Postgres. Tests take a database of their own with `createDatabase`. */
export function postgresUrl(): Promise<string> {
  return askFor('postgres');
}

/** The run's one Kafka. Tests keep apart by their topics' and groups' names. */
export async function kafkaBrokers(): Promise<string[]> {
  return (await askFor('kafka')).split(',');
}

/** Builds `dist` if it is stale, once in a run. */
export async function ensureBuilt(): Promise<void> {
  await askFor('build');
}
