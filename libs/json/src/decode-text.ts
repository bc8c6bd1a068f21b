import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { JsonError } from './json-error';
import { describePosition } from './syntax-error';

/** ASCII is part of UTF-8, while the Encoding Standard would read it as windows-1252. */
const UTF8_LABEL = /^(?:utf-?8|(?:us-)?ascii)$/i;

function hasUtf8Mark(bytes: Buffer): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

/** By the byte-order mark, or by the zero bytes beside the first character, which is ASCII. */
export function detectWideEncoding(bytes: Buffer): string | undefined {
  const first = bytes[0];
  const second = bytes[1];
  if (second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return bytes[2] === 0 && bytes[3] === 0 ? 'utf-32' : 'utf-16le';
  }
  if (first === 0 && second === 0) return (bytes[3] ?? 0) === 0 ? undefined : 'utf-32';
  return first === 0 || (first === 0xfe && second === 0xff) ? 'utf-16be' : undefined;
}

function requireUtf8(bytes: Buffer): Buffer {
  if (isUtf8(bytes)) return bytes;
  const repaired = Buffer.from(bytes.toString());
  let offset = 0;
  while (offset < bytes.length && bytes[offset] === repaired[offset]) offset++;
  throw new JsonError(
    'invalid_encoding',
    `The text is not valid UTF-8 at ${describePosition(bytes, offset)}. Send UTF-8, or name the charset in the content type, as in "application/json; charset=windows-1252".`,
  );
}

function decoderFor(charset: string): TextDecoder {
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    const name = /^[\w.:-]{1,40}$/.test(charset) ? `charset ${charset}` : 'declared charset';
    throw new JsonError('unsupported_charset', `The ${name} is not supported. Send UTF-8.`);
  }
}

function transcode(bytes: Buffer, charset: string): Buffer {
  const decoder = decoderFor(charset);
  try {
    // Streaming avoids a shortcut in Node 20 and 22 that reads windows-1252 as ISO 8859-1.
    return Buffer.from(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch {
    throw new JsonError('invalid_encoding', `The text is not valid ${decoder.encoding}.`);
  }
}

/**
 * JSON text as valid UTF-8 without a byte-order mark. What the bytes show outranks what is declared.
 * Nothing is ever replaced, and plain UTF-8 is returned without a copy.
 */
export function decodeText(bytes: Buffer, declaredCharset?: string): Buffer {
  if (hasUtf8Mark(bytes)) return requireUtf8(bytes.subarray(3));
  const charset = detectWideEncoding(bytes) ?? declaredCharset;
  return !charset || UTF8_LABEL.test(charset) ? requireUtf8(bytes) : transcode(bytes, charset);
}
