import Lz4Codec from '@2l/kafkajs-lz4';
import { Decompress } from 'fzstd';
import snappyCodec from 'kafkajs-snappy';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';

/** Producers fill batches to about a megabyte, so only a bomb unpacks to this. */
export const UNPACKED_BYTES = 64 * 1024 * 1024;
const TOO_LARGE = `it unpacks to more than ${UNPACKED_BYTES} bytes`;

function unzstd(packed: Buffer): Buffer {
  const blocks: Uint8Array[] = [];
  let bytes = 0;
  new Decompress((block) => {
    bytes += block.length;
    if (bytes > UNPACKED_BYTES) throw new RangeError(TOO_LARGE);
    blocks.push(block);
  }).push(packed, true);
  return Buffer.concat(blocks);
}

const snappy = snappyCodec();
const lz4 = new Lz4Codec().codec();

/** By the number in a batch's attributes. Snappy and LZ4 cannot expand beyond 22 and 255 times. */
const CODECS: Record<number, (packed: Buffer) => Buffer | Promise<Buffer>> = {
  1: (packed) => promisify(gunzip)(packed, { maxOutputLength: UNPACKED_BYTES }),
  2: (packed) => snappy.decompress(packed),
  3: (packed) => lz4.decompress(packed),
  4: unzstd,
};

export async function unpack(codec: number, packed: Buffer): Promise<Buffer> {
  const decompress = CODECS[codec];
  if (!decompress) throw new RangeError(`its compression type ${codec} is unknown`);
  const unpacked = await decompress(packed);
  if (unpacked.length > UNPACKED_BYTES) throw new RangeError(TOO_LARGE);
  return unpacked;
}
