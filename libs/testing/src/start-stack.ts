import { createDatabase } from './create-database';
import { ensureBuilt, kafkaBrokers } from './jest/ask-for';
import type { LogKind } from './jest/describe-with-tool';
import { type Layout, Product } from './product/product';

export interface StackOptions extends Layout {
  log: LogKind;
}

export type Stack = Product;

/**
 * The built product on the run's shared servers, with a database, stream prefix and input topic of its
 * own. `close()` it in `afterAll`. For an outage test, open a `LocalPostgres` or `LocalKafka` and name it
 * in `env`, as `DATABASE_URL` or `KAFKA_BROKERS`.
 */
export async function startStack({ log, ...layout }: StackOptions): Promise<Stack> {
  const [database, brokers] = await Promise.all([
    layout.env?.DATABASE_URL ? { url: layout.env.DATABASE_URL, drop: undefined } : createDatabase(),
    log === 'kafka' && !layout.env?.KAFKA_BROKERS ? kafkaBrokers() : undefined,
    ensureBuilt(),
  ]);
  return Product.start({
    ...layout,
    // Enough to share among replicas, and half as many for the broker to create.
    env: { CARTWIRE_STREAM_PARTITIONS: '3', ...layout.env },
    databaseUrl: database.url,
    kafkaBrokers: brokers,
    onClose: database.drop,
  });
}
