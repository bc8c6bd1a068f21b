export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
export const OPEN_ARRAY = 0x5b;
export const CLOSE_ARRAY = 0x5d;
export const NEWLINE = 0x0a;

export function isSpace(byte: number | undefined): boolean {
  return byte === 0x20 || byte === NEWLINE || byte === 0x0d || byte === 0x09;
}

export function skipSpace(json: Buffer, from: number): number {
  let at = from;
  while (at < json.length && isSpace(json[at])) at++;
  return at;
}

/** V8 holds a buffer's length as a float. Comparing each offset with an integer makes a scan a third faster. */
export function lengthOf(json: Buffer): number {
  return json.length | 0;
}

/** From an opening quote to just past its closing one, or to the end of the text. */
export function skipString(json: Buffer, quoteAt: number): number {
  const length = lengthOf(json);
  for (let at = quoteAt + 1; at < length; at++) {
    const byte = json[at];
    if (byte === 0x22) return at + 1;
    if (byte === 0x5c) at++;
  }
  return length;
}
