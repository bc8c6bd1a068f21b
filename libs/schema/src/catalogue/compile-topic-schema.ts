import type * as AjvPackage from 'ajv';
import type { Ajv, ErrorObject, Options, ValidateFunction } from 'ajv';
import type { FormatsPlugin } from 'ajv-formats';
import { createRequire } from 'node:module';
import type { JsonSchema } from './topic-definition';

/** Its message is a sentence for whoever wrote the schema. */
export class TopicSchemaError extends Error {}

/** The first mistake in `data`, by its path. It quotes no value, as data may be sensitive. */
export type DataCheck = (data: unknown) => string | undefined;

type Draft = new (options: Options) => Ajv;

const LATEST_DRAFT = 'ajv/dist/2020';
/** By the URI of a draft, the module that knows it. */
const DRAFTS = new Map([
  ['json-schema.org/draft-07/schema', 'ajv'],
  ['json-schema.org/draft/2019-09/schema', 'ajv/dist/2019'],
  ['json-schema.org/draft/2020-12/schema', LATEST_DRAFT],
]);
/** Not strict: JSON Schema ignores keywords and formats that it does not know. */
const OPTIONS: Options = { strict: false, logger: false, ownProperties: true };
/** A path is made of the publisher's keys, which can be of any length. */
const MAX_PATH_CHARACTERS = 200;

/** Compiling a draft's own schema is the slow part, so each draft has one lasting judge. */
const judges = new Map<Draft, Ajv>();

/** At first use, as most processes never need it. */
function load(name: string): unknown {
  return createRequire(__filename)(name);
}

function draftOf(uri: unknown): Draft {
  if (uri === undefined) return load(LATEST_DRAFT) as Draft;
  const draft = typeof uri === 'string' && DRAFTS.get(uri.replace(/^https?:\/\/|#$/g, ''));
  if (draft) return load(draft) as Draft;
  throw new TopicSchemaError('schema.$schema must name draft-07, 2019-09 or 2020-12.');
}

function describe(root: string, errors: ErrorObject[] | null | undefined): string {
  // Ajv lists each failed branch of a choice before the choice itself.
  const last = errors?.at(-1);
  const error = root === 'data' ? last : errors?.[0];
  if (!error) return `${root} is not valid`;
  const params: Record<string, unknown> = error.params;
  const steps = error.instancePath.split('/').slice(1);
  const member = params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty;
  const path = [...steps, ...(typeof member === 'string' ? [member] : [])]
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
    .reduce((sum, step) => (/^\d+$/.test(step) ? `${sum}[${step}]` : `${sum}.${step}`), root)
    .slice(0, MAX_PATH_CHARACTERS);
  if (member !== undefined) {
    return `${path} ${params.missingProperty === undefined ? 'is not allowed' : 'is required'}`;
  }
  if (error.keyword === 'type') return `${path} must be ${[params.type].flat().join(' or ')}`;
  if (error.keyword === 'enum') {
    return `${path} must be one of ${JSON.stringify(params.allowedValues)}`;
  }
  return `${path} ${error.message ?? 'is not valid'}`;
}

function explain(error: unknown): string {
  const { MissingRefError } = load('ajv') as typeof AjvPackage;
  if (error instanceof MissingRefError) {
    return `schema refers to "${error.missingRef}", which is not in it. Nothing is fetched: put it under $defs.`;
  }
  if (error instanceof RangeError) return 'schema refers to itself without end.';
  return `schema cannot be used: ${error instanceof Error ? error.message : String(error)}.`;
}

function compile({ $schema, ...schema }: JsonSchema): ValidateFunction {
  const Draft = draftOf($schema);
  // Ajv would return a promise, which reads as a pass.
  if (schema.$async) throw new TopicSchemaError('schema.$async is not supported.');
  const judge = judges.get(Draft) ?? new Draft(OPTIONS);
  judges.set(Draft, judge);
  if (!judge.validateSchema(schema)) {
    throw new TopicSchemaError(`${describe('schema', judge.errors)}.`);
  }
  // An Ajv of its own, so that one topic's `$id` can neither clash with nor reach another's.
  const ajv = new Draft({ ...OPTIONS, meta: false, validateSchema: false });
  const validate = (load('ajv-formats') as FormatsPlugin)(ajv).compile(schema);
  validate({});
  return validate;
}

/** Throws a `TopicSchemaError` for a schema that cannot be used. Uses no network. */
export function compileTopicSchema(schema: JsonSchema): DataCheck {
  let validate: ValidateFunction;
  try {
    validate = compile(schema);
  } catch (error) {
    throw error instanceof TopicSchemaError ? error : new TopicSchemaError(explain(error));
  }
  return (data) => {
    try {
      return validate(data) ? undefined : describe('data', validate.errors);
    } catch (error) {
      // A loop of references that only some data reaches must not stall a stream.
      return explain(error);
    }
  };
}
