import type { KafkaSettings } from '@cartwire/config';
import { waitFor } from '@cartwire/testing';
import { randomBytes } from 'node:crypto';
import type { ConsumerOptions, Group, Log, LogRecord, NewRecord, Source } from './log';

export function kafkaSettings(
  brokers: string[],
  changes: Partial<KafkaSettings> = {},
): KafkaSettings {
  const streamPrefix = `t${randomBytes(4).toString('hex')}.`;
  const inputTopics = [`${streamPrefix}input`];
  return {
    brokers,
    streamPrefix,
    inputTopics,
    partitions: 3,
    replicationFactor: 1,
    tls: false,
    ...changes,
  };
}

export function record(value: string, key = value): NewRecord {
  return { key, value: Buffer.from(value) };
}

export function numbered(count: number, from = 0): string[] {
  return Array.from({ length: count }, (_, index) => String(from + index));
}

export function texts(records: LogRecord[]): string[] {
  return records.map(({ value }) => String(value));
}

export function inOrder(values: Iterable<string>): string[] {
  return [...values].sort((a, b) => Number(a) - Number(b));
}

export function gate() {
  let open!: () => void;
  let fail!: (error: Error) => void;
  const passed = new Promise<void>((resolve, reject) => ([open, fail] = [resolve, reject]));
  return { passed, open, fail };
}

/** A consumer that keeps what it was handed. */
export async function collect(
  log: Log,
  source: Source,
  group: Group,
  hooks: Partial<ConsumerOptions> = {},
) {
  const records: LogRecord[] = [];
  const consumer = await log.consume({
    source,
    group,
    ...hooks,
    handle: async (batch) => {
      for (const each of batch.records) records.push(each);
      await hooks.handle?.(batch);
    },
  });
  const until = (count: number) =>
    waitFor(() => records.length >= count, { what: `${count} records` });
  return { consumer, records, until };
}

export async function lagOf(log: Log, source: Source, group: Group): Promise<number> {
  return log.lag(group, await log.mark(source));
}

export async function drained(log: Log, source: Source, group: Group): Promise<void> {
  await waitFor(async () => (await lagOf(log, source, group)) === 0, { what: 'a lag of 0' });
}
