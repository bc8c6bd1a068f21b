import type { AccessRule } from '@cartwire/service';
import type { OpenAPIObject } from '@nestjs/swagger';

export type Operation = NonNullable<OpenAPIObject['paths'][string]['get']> & {
  'x-access'?: AccessRule;
};
export type Schema = NonNullable<NonNullable<OpenAPIObject['components']>['schemas']>[string];

export const TEXT = { type: 'string' };
export const TIME = { type: 'string', format: 'date-time' };

export function ref(name: string): { $ref: string } {
  return { $ref: `#/components/schemas/${name}` };
}

export function json(name: string): Record<string, { schema: Schema }> {
  return { 'application/json': { schema: ref(name) } };
}

export function orNull(schema: Schema): Schema {
  return { ...schema, nullable: true };
}

export function object(
  properties: Record<string, Schema>,
  required = Object.keys(properties),
): Schema {
  return { type: 'object', properties, required };
}
