import { type GivenSettings, localUrl, readSettings } from '@cartwire/config';
import { freePort, requireFreePort } from '@cartwire/local';

import { CommandError } from '../terminal/exit';
import { withKeys } from './local-files';
import { type Context, runKafka, runPostgres } from './local-servers';
import { requirePorts, type Running } from './one-process';
import { ServiceProcess } from './service-process';

/** Runs a local Kafka, Postgres, and each service as a process of its own. Resolves once all are ready. */
export async function runSeparately(
  given: GivenSettings,
  names: string[],
  context: Context,
): Promise<Running> {
  if (given.kafka) {
    throw new CommandError(
      '--local-kafka runs a broker of its own. Unset KAFKA_BROKERS, or use `cartwire start`.',
    );
  }
  const { host, dataDir } = given;
  const { adminKey, encryptionKey } = withKeys(given);
  const databaseUrl = given.databaseUrl ?? (await runPostgres(dataDir, context));
  const port = given.port || (await freePort(2));
  await requirePorts(given, names);
  await requireFreePort(port + 1, host, 'CARTWIRE_PORT');

  const env = {
    ...process.env,
    KAFKA_BROKERS: await runKafka(dataDir, context),
    DATABASE_URL: databaseUrl,
    CARTWIRE_PORT: String(port),
    CARTWIRE_ADMIN_KEY: adminKey,
    CARTWIRE_ENCRYPTION_KEY: encryptionKey,
    // The children see a DATABASE_URL and other ports, so they would choose other defaults.
    CARTWIRE_ALLOWED_NETWORKS: given.egress.allowedNetworks.join(',') || 'none',
    CARTWIRE_PUBLIC_URL: given.port ? given.publicUrl : localUrl(host, port),
  };
  const fixedPorts: Record<string, number> = { 'subscription-api': port, 'event-ingest': port + 1 };
  const urls: Record<string, string> = {};
  const children: ServiceProcess[] = [];
  for (const name of names) {
    const own = fixedPorts[name] ?? (await freePort());
    urls[name] = localUrl(host, own);
    children.push(new ServiceProcess(name, { ...env, CARTWIRE_PORT: String(own) }, context));
  }
  context.lifetime.defer(async () => {
    await Promise.all(children.map((child) => child.stop()));
  });
  await Promise.all(children.map((child) => child.start()));
  return { settings: withKeys(readSettings(env)), urls };
}
