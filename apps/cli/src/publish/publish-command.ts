import { open } from 'node:fs/promises';

import { connect, type ConnectOptions } from '../client/connect';
import { CommandError } from '../terminal/exit';
import { counted, type Output } from '../terminal/output';
import { Progress } from '../terminal/progress';
import { BatchSender } from './batch-sender';
import { readEvents } from './read-events';

export interface PublishOptions extends ConnectOptions {
  tenant?: string;
  encoding?: string;
  skip: number;
  dryRun?: boolean;
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
};

async function openSource(file: string): Promise<AsyncIterable<Buffer>> {
  if (file === '-') return process.stdin;
  const handle = await open(file).catch((error: unknown) => {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new CommandError(`Cannot read ${file}: ${FILE_FAULTS[code] ?? message}.`);
  });
  if ((await handle.stat()).isDirectory()) throw new CommandError(`${file} is a folder.`);
  return handle.createReadStream();
}

async function showEvents(file: string, { encoding, skip }: PublishOptions): Promise<void> {
  let read = 0;
  for await (const { json } of readEvents(await openSource(file), encoding)) {
    if (++read <= skip) continue;
    await new Promise((resolve) => process.stdout.write(`${json.toString()}\n`, resolve));
  }
}

export async function publish(
  file: string,
  options: PublishOptions,
  output: Output,
): Promise<void> {
  if (options.dryRun) return showEvents(file, options);
  const source = await openSource(file);
  const progress = new Progress(output);
  let published = 0;
  const sender = new BatchSender(connect(options), {
    tenantId: options.tenant,
    onAccepted: (ids) => {
      published += ids.length;
      progress.show(`${counted(published, 'event')} so far…`);
    },
    onRetry: (reason) => {
      progress.clear();
      output.note(`Trying again. ${reason}`);
    },
  });

  let read = 0;
  try {
    for await (const event of readEvents(source, options.encoding)) {
      if (++read > options.skip) await sender.add(event);
    }
    await sender.flush();
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    const next = `Published ${counted(published, 'event')}. To go on from there, add --skip ${options.skip + published}.`;
    throw new CommandError(published > 0 ? `${error.message}\n${next}` : error.message);
  } finally {
    progress.clear();
  }
  if (read === 0) throw new CommandError(`${file === '-' ? 'The input' : file} holds no events.`);
  output.result(
    { published, skipped: read - published },
    `Published ${counted(published, 'event')}.`,
  );
}
