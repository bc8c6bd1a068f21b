import { OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './bytes';

/** As JSON Schema names them. */
export type JsonType = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';

const [LETTER_T, LETTER_F, LETTER_N] = Buffer.from('tfn');

/** Of the valid value that starts at this byte. */
export function typeAt(json: Buffer, at = 0): JsonType {
  const first = json[at];
  if (first === QUOTE) return 'string';
  if (first === OPEN_OBJECT) return 'object';
  if (first === OPEN_ARRAY) return 'array';
  if (first === LETTER_N) return 'null';
  return first === LETTER_T || first === LETTER_F ? 'boolean' : 'number';
}
