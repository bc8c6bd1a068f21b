import type { JsonSchema } from './topic-definition';

// One topic serves several vendors' shapes, so the catalogue's schemas only say what type a known
// field has if it is there. They require nothing, and null is as good as absent.

function oneOf(...types: string[]): JsonSchema {
  return { type: [...types, 'null'] };
}

export const TEXT = oneOf('string');
export const TEXT_OR_NUMBER = oneOf('string', 'number');
/** Another object, in full or by its id. PHP writes an empty object as a list. */
export const RELATED = oneOf('object', 'array', 'string', 'number');
/** PHP writes a list with gaps as an object. */
export const LIST = oneOf('array', 'object');

export function payload(properties: Record<string, JsonSchema>): JsonSchema {
  return { type: 'object', properties };
}

export function nested(properties: Record<string, JsonSchema>): JsonSchema {
  return { ...oneOf('object'), properties };
}

export function texts(...names: string[]): Record<string, JsonSchema> {
  return Object.fromEntries(names.map((name) => [name, TEXT]));
}
