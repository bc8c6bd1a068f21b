import { open } from 'node:fs/promises';

import { CommandError } from './exit';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
};

/** A file's bytes, or standard input's for `-`. */
export async function openInput(file: string): Promise<AsyncIterable<Buffer>> {
  if (file === '-') return process.stdin;
  const handle = await open(file).catch((error: unknown) => {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new CommandError(`Cannot read ${file}: ${FILE_FAULTS[code] ?? message}.`);
  });
  if ((await handle.stat()).isDirectory()) throw new CommandError(`${file} is a folder.`);
  return handle.createReadStream();
}
