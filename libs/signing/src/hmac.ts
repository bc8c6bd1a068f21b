import { createHmac, hash } from 'node:crypto';
import { isUint8Array } from 'node:util/types';

export type HashName = 'sha1' | 'sha256' | 'sha512';

const BLOCK_BYTES: Record<HashName, number> = { sha1: 64, sha256: 64, sha512: 128 };
const INNER_PAD = 0x36;
const OUTER_PAD = 0x5c;
/** UTF-8 takes no more for one unit of a string. */
const BYTES_PER_UNIT = 3;

/** For a message that does not fit, copying would cost as much as it saves. */
const scratch = Buffer.alloc(32 * 1024);

function writePad(key: Uint8Array, pad: number, blockBytes: number): void {
  for (let at = 0; at < blockBytes; at++)
    scratch[at] = pad ^ (at < key.length ? (key[at] ?? 0) : 0);
}

/**
 * The HMAC of `before`, `body` and `after`, as the two hashes of RFC 2104. `createHmac` takes nearly
 * twice as long for a webhook, most of it to make and collect its native object.
 */
export function hmac(
  name: HashName,
  key: Uint8Array,
  [before, body, after]: [string, Uint8Array | string, string],
  encoding: 'hex' | 'base64' | 'base64url',
): string {
  const blockBytes = BLOCK_BYTES[name];
  const mostBytes = blockBytes + body.length + BYTES_PER_UNIT * (before.length + after.length);
  // A receiver's JavaScript may pass an exported scheme anything that `createHmac` takes.
  const isBytes = isUint8Array(key) && isUint8Array(body);
  if (!isBytes || key.length > blockBytes || mostBytes > scratch.length)
    return createHmac(name, key).update(before).update(body).update(after).digest(encoding);
  writePad(key, INNER_PAD, blockBytes);
  let end = blockBytes + scratch.write(before, blockBytes);
  scratch.set(body, end);
  end += body.length;
  if (after) end += scratch.write(after, end);
  const inner = hash(name, scratch.subarray(0, end), 'binary');
  writePad(key, OUTER_PAD, blockBytes);
  end = blockBytes + scratch.write(inner, blockBytes, 'binary');
  return hash(name, scratch.subarray(0, end), encoding);
}
