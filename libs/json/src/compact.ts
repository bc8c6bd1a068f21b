import { isSpace, QUOTE, skipString } from './bytes';

function firstSpace(json: Buffer): number {
  let at = 0;
  while (at < json.length && !isSpace(json[at])) {
    at = json[at] === QUOTE ? skipString(json, at) : at + 1;
  }
  return at;
}

/** Valid JSON without the whitespace between its tokens. Text that has none is returned itself. */
export function compact(json: Buffer): Buffer {
  let at = firstSpace(json);
  if (at === json.length) return json;
  const result = Buffer.allocUnsafe(json.length);
  let length = json.copy(result, 0, 0, at);
  while (at < json.length) {
    const byte = json[at] ?? 0;
    if (byte === QUOTE) {
      // Most strings are short, and for those a loop beats a call to `copy`.
      for (const end = skipString(json, at); at < end; at++) result[length++] = json[at] ?? 0;
    } else {
      if (!isSpace(byte)) result[length++] = byte;
      at++;
    }
  }
  return result.subarray(0, length);
}
