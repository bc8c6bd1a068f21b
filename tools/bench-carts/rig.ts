import { readSettings } from '@cartwire/config';
import { Database } from '@cartwire/database';
import { KafkaLog, type Log } from '@cartwire/messaging';
import { LocalKafka, LocalPostgres, Product, temporaryFolder } from '@cartwire/testing';

export interface Rig {
  product: Product;
  log: Log;
  database: Database;
}

/**
 * Postgres, Kafka and the three services that carts need, each in a process of its own and on default
 * settings. All of it is stopped and removed when `work` ends, or on a signal.
 */
export async function withRig<Result>(work: (rig: Rig) => Promise<Result>): Promise<Result> {
  const folder = temporaryFolder();
  const closers: (() => unknown)[] = [folder.remove];
  const keep = <Part extends { close(): Promise<void> }>(part: Part): Part => {
    closers.unshift(() => part.close());
    return part;
  };
  let closing: Promise<void> | undefined;
  const closeAll = async (): Promise<void> => {
    for (const close of closers) await close();
  };
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => void (closing ??= closeAll()).finally(() => process.exit(1)));
  }
  try {
    const postgres = keep(await LocalPostgres.open({ folder: folder.path }));
    const kafka = keep(await LocalKafka.open({ folder: folder.path }));
    const product = keep(
      await Product.start({
        databaseUrl: postgres.url,
        kafkaBrokers: kafka.brokers,
        separate: true,
        services: ['subscription-api', 'event-ingest', 'cart-abandonment-detector'],
      }),
    );
    const settings = readSettings(product.env).kafka;
    if (!settings) throw new Error('The product is not on Kafka.');
    const log = keep(new KafkaLog(settings));
    await log.open();
    const database = keep(await Database.open({ url: postgres.url }));
    return await work({ product, log, database });
  } finally {
    await (closing ??= closeAll());
  }
}
