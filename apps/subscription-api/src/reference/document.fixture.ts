import type { ApiResponse } from '@cartwire/testing';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { readFileSync } from 'node:fs';
import { packageFile } from './package-file';

const text = readFileSync(packageFile('docs/openapi.json'), 'utf8');
/** Closed, so that a field which is sent but not documented is a mistake too. */
const document = JSON.parse(text, (_name, value) => {
  if (value?.nullable && value.allOf) return { anyOf: [...value.allOf, { type: 'null' }] };
  return value?.type === 'object' && value.properties
    ? { additionalProperties: false, ...value }
    : value;
});
const ajv = addFormats(new Ajv({ strict: false })).addSchema(
  { components: document.components },
  'api',
);

export const OPERATIONS: any[] = Object.entries<any>(document.paths).flatMap(([path, item]) =>
  Object.entries<any>(item).map(([method, operation]) => ({
    ...operation,
    path,
    method: method.toUpperCase(),
  })),
);

/** How the reply departs from what docs/openapi.json says of the operation. */
export function departure(
  operation: any,
  { status, headers, text, body }: ApiResponse,
): string | undefined {
  const listed = operation.responses[status];
  if (!listed) return `${status} is not documented`;
  const { content } = listed.$ref
    ? document.components.responses[listed.$ref.split('/').at(-1)]
    : listed;
  if (!content) return text === '' ? undefined : 'no body is documented';
  const schema = content[headers.get('content-type')!.split(';')[0]]?.schema;
  if (!schema) return 'the content type is not documented';
  return ajv.validate(`api${schema.$ref}`, body) ? undefined : JSON.stringify(ajv.errors);
}
