import { wholeNumber } from '@cartwire/config';
import { KAFKA_VERSION, LocalKafka, LocalPostgres } from '@cartwire/local';

import { CommandError, reportFailure } from '../terminal/exit';
import type { Lifetime } from '../terminal/lifetime';
import type { Output } from '../terminal/output';

export interface Context {
  lifetime: Lifetime;
  output: Output;
}

interface Server {
  start(): Promise<void>;
  close(): Promise<void>;
}

/** Starts a server again if it dies, and stops it with the command. The services wait meanwhile. */
async function supervise<Opened extends Server>(
  name: string,
  { lifetime, output }: Context,
  open: (onCrash: () => void) => Promise<Opened>,
): Promise<Opened> {
  const server: Opened = await open(() => {
    output.note(`${name} ended unexpectedly. Starting it again.`);
    server.start().catch((error: unknown) => {
      reportFailure(error, output.json);
      process.exit(1);
    });
  });
  lifetime.defer(() => server.close());
  return server;
}

export async function runPostgres(folder: string, context: Context): Promise<string> {
  const open = (onCrash: () => void): Promise<LocalPostgres> =>
    LocalPostgres.open({ folder, onCrash });
  return (await supervise('Postgres', context, open)).url;
}

function kafkaPort(): number {
  const port = wholeNumber(1, 65_535).safeParse(process.env.KAFKA_PORT?.trim() || '9092');
  if (!port.success) throw new CommandError('KAFKA_PORT must be a whole number from 1 to 65535.');
  return port.data;
}

/** Returns the broker's address. */
export async function runKafka(folder: string, context: Context): Promise<string> {
  const port = kafkaPort();
  const onFetch = (): void =>
    context.output.note(`Fetching Apache Kafka ${KAFKA_VERSION} through Maven, once…`);
  const open = (onCrash: () => void): Promise<LocalKafka> =>
    LocalKafka.open({ folder, port, onFetch, onCrash });
  return (await supervise('Kafka', context, open)).brokers.join(',');
}
