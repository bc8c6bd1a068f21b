import { QUOTE } from './bytes';

const INTEGER = /^-?\d+$/;

/**
 * The text of an id from a valid JSON value. `8`, `8.0` and `"8"` agree, and an integer too large
 * for a double keeps its digits. Any other value gives undefined.
 */
export function parseId(json: Buffer): string | undefined {
  const text = json.toString();
  if (json[0] === QUOTE) return JSON.parse(text) as string;
  const number = Number(text);
  if (Number.isSafeInteger(number)) return String(number);
  return INTEGER.test(text) ? text : undefined;
}
