import { CLOSE_ARRAY, CLOSE_OBJECT, COMMA, OPEN_ARRAY, OPEN_OBJECT } from './bytes';

function join(open: number, parts: readonly Buffer[], close: number): Buffer {
  const commas = Math.max(parts.length - 1, 0);
  const result = Buffer.allocUnsafe(parts.reduce((sum, part) => sum + part.length, commas + 2));
  result[0] = open;
  let at = 1;
  for (const part of parts) {
    result.set(part, at);
    at += part.length;
    result[at++] = COMMA;
  }
  result[result.length - 1] = close;
  return result;
}

/** Each part is `"name":value`. */
export function joinObject(rawMembers: readonly Buffer[]): Buffer {
  return join(OPEN_OBJECT, rawMembers, CLOSE_OBJECT);
}

export function joinArray(values: readonly Buffer[]): Buffer {
  return join(OPEN_ARRAY, values, CLOSE_ARRAY);
}
