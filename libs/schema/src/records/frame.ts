/**
 * Every record on our streams is a frame:
 *
 *     byte 0      format version
 *     bytes 1-4   length of the header, big-endian
 *     header      a JSON object of routing fields
 *     body        bytes that no hop needs to parse
 *
 * Readers ignore header fields that they do not know, so adding one needs no new version.
 */
export const FORMAT_VERSION = 1;
export const PREFIX_BYTES = 5;

export const NO_BYTES: Buffer = Buffer.alloc(0);

/** The bytes are not a record of a format that this release knows. */
export class UnreadableRecordError extends Error {}

export type FieldTypes = Readonly<Record<string, 'string' | 'number' | 'boolean' | 'object'>>;

export function encodeFrame(header: object, body: Buffer): Buffer {
  const text = JSON.stringify(header);
  const length = Buffer.byteLength(text);
  const frame = Buffer.allocUnsafe(PREFIX_BYTES + length + body.length);
  frame[0] = FORMAT_VERSION;
  frame.writeUInt32BE(length, 1);
  frame.write(text, PREFIX_BYTES);
  frame.set(body, PREFIX_BYTES + length);
  return frame;
}

/** The body is a view of `frame`, not a copy. */
export function decodeFrame(frame: Buffer | null): { header: unknown; body: Buffer } {
  if (frame === null || frame.length < PREFIX_BYTES) {
    throw new UnreadableRecordError('the record is too short to hold a header');
  }
  if (frame[0] !== FORMAT_VERSION) {
    throw new UnreadableRecordError(`the record has the unknown format ${frame.readUInt8(0)}`);
  }
  const end = PREFIX_BYTES + frame.readUInt32BE(1);
  if (end > frame.length) throw new UnreadableRecordError('the record ends inside its header');
  try {
    return {
      header: JSON.parse(frame.toString('utf8', PREFIX_BYTES, end)),
      body: frame.subarray(end),
    };
  } catch {
    throw new UnreadableRecordError('the header of the record is not JSON');
  }
}

/** The header's JSON, a character for each byte, if the frame is of this format and has no body. */
export function bodilessHeaderText(frame: Buffer | null): string | undefined {
  if (frame === null || frame.length < PREFIX_BYTES || frame[0] !== FORMAT_VERSION)
    return undefined;
  const hasBody = PREFIX_BYTES + frame.readUInt32BE(1) !== frame.length;
  return hasBody ? undefined : frame.toString('latin1', PREFIX_BYTES);
}

export function requireFields(header: unknown, types: FieldTypes): void {
  if (typeof header !== 'object' || header === null) {
    throw new UnreadableRecordError('the header of the record is not an object');
  }
  for (const name in types) {
    const value = (header as Record<string, unknown>)[name];
    if (value === null || typeof value !== types[name]) {
      throw new UnreadableRecordError(`the header of the record has no usable "${name}"`);
    }
  }
}
