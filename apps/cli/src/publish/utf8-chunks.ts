import { detectWideEncoding } from '@cartwire/json';
import { pipeline, Readable } from 'node:stream';
import { TextDecoder } from 'node:util';
import { createGunzip } from 'node:zlib';

import { CommandError } from '../terminal/exit';

type Chunks = AsyncIterable<Buffer>;

/** The longest mark, UTF-32's. */
const MARK_BYTES = 4;

/** The first bytes, and the whole stream again. */
async function peek(chunks: Chunks): Promise<{ head: Buffer; all: Chunks }> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < MARK_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): Chunks {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, all: all() };
}

async function* gunzip(chunks: Chunks): Chunks {
  try {
    // The loop over the last stream sees the error of either.
    yield* pipeline(Readable.from(chunks), createGunzip(), () => undefined);
  } catch (error) {
    throw new CommandError(`The gzip data is damaged: ${(error as Error).message}.`);
  }
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new CommandError(`The encoding ${encoding} is not supported. Save the file as UTF-8.`);
  }
}

/**
 * A file's text as UTF-8, unzipped if it is gzip. What the bytes show outranks `declared`. Text that
 * claims to be UTF-8 passes unchecked, so that its reader can name the line of a bad byte.
 */
export async function* utf8Chunks(source: Chunks, declared?: string): Chunks {
  let { head, all } = await peek(source);
  if (head[0] === 0x1f && head[1] === 0x8b) ({ head, all } = await peek(gunzip(all)));

  const isMarkedUtf8 = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
  const encoding = isMarkedUtf8 ? undefined : (detectWideEncoding(head) ?? declared);
  const decoder = decoderFor(encoding ?? 'utf-8');
  if (decoder.encoding === 'utf-8') {
    yield* all;
    return;
  }

  const decode = (chunk?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new CommandError(`The text is not valid ${decoder.encoding}.`);
    }
  };
  for await (const chunk of all) yield decode(chunk);
  yield decode();
}
