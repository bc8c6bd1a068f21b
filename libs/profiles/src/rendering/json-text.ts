import type { Member } from '@cartwire/json';

// For compact JSON text, whose first byte tells its kind.

export function isObject(json: Buffer): boolean {
  return json[0] === 0x7b;
}

export function isArray(json: Buffer): boolean {
  return json[0] === 0x5b;
}

/** `"name":value` with the name as it was written, escapes included. */
export function withValue({ raw, value: old }: Member, value: Buffer): Buffer {
  return Buffer.concat([raw.subarray(0, raw.length - old.length), value]);
}
