import { readSettings } from '@cartwire/config';
import { KAFKA_VERSION } from '@cartwire/local';

import { Lifetime } from '../terminal/lifetime';
import type { Output } from '../terminal/output';
import { grpcAddress, printBanner } from './banner';
import { announce } from './local-files';
import { runKafka } from './local-servers';
import { runInOneProcess } from './one-process';
import { runSeparately } from './separate-processes';
import { chooseServices } from './services';

export interface StartOptions {
  localKafka?: boolean;
  quiet?: boolean;
}

export function start(named: string[], options: StartOptions, output: Output): Promise<void> {
  const names = chooseServices(named);
  const given = readSettings(process.env);
  return Lifetime.run(async (lifetime) => {
    const run = options.localKafka ? runSeparately : runInOneProcess;
    const running = await run(given, names, { lifetime, output });
    const { 'subscription-api': apiUrl, 'event-ingest': ingestUrl } = running.urls;
    if (apiUrl && !given.databaseUrl) {
      const endpoints = {
        apiUrl,
        ingestUrl: ingestUrl ?? apiUrl,
        grpcAddress: grpcAddress(running),
      };
      lifetime.defer(announce(given.dataDir, endpoints));
    }
    if (!options.quiet) printBanner(given, running, output);
    if (process.connected) process.send?.('ready');
    await lifetime.stopRequested;
  });
}

export function kafka(output: Output): Promise<void> {
  const { dataDir } = readSettings(process.env);
  return Lifetime.run(async (lifetime) => {
    const brokers = await runKafka(dataDir, { lifetime, output });
    output.result(
      { status: 'ready', kafka_brokers: brokers },
      `Kafka ${KAFKA_VERSION} is ready at ${brokers}\n\nNext, in another terminal:\n\n  KAFKA_BROKERS=${brokers} npx cartwire start\n`,
    );
    await lifetime.stopRequested;
  });
}
