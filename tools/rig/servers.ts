import { LocalKafka, LocalPostgres, temporaryFolder } from '@cartwire/testing';

export interface Servers {
  postgres: LocalPostgres;
  kafka: LocalKafka;
  /** Runs when the servers go, in reverse order, also on Ctrl-C. */
  defer: (cleanUp: () => Promise<void> | void) => void;
}

/** Postgres and Kafka as `npm run start:kafka` configures them, in a folder that is removed after. */
export async function withServers<Result>(
  brokers: number,
  work: (servers: Servers) => Promise<Result>,
): Promise<Result> {
  const cleanUps: (() => Promise<void> | void)[] = [];
  const defer: Servers['defer'] = (cleanUp) => void cleanUps.push(cleanUp);
  const cleanUp = async (): Promise<void> => {
    for (let next; (next = cleanUps.pop());) await next();
  };
  const interrupt = (): void => void cleanUp().finally(() => process.exit(130));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    const { path: folder, remove } = temporaryFolder();
    defer(remove);
    const postgres = await LocalPostgres.open({ folder });
    defer(() => postgres.close());
    const onFetch = (): void => console.error('Fetching Kafka, once…');
    const kafka = await LocalKafka.open({ folder, brokers, onFetch });
    defer(() => kafka.kill());
    return await work({ postgres, kafka, defer });
  } finally {
    await cleanUp();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
