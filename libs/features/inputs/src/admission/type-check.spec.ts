import { members } from '@cartwire/json';
import { CATALOGUE, compileTopicSchema } from '@cartwire/schema';
import fc from 'fast-check';
import { compileTypeCheck } from './type-check';

it('serves every schema of the catalogue', () => {
  const schemas = CATALOGUE.flatMap(({ schema }) => schema ?? []);
  expect(schemas.length).toBeGreaterThan(20);
  expect(schemas.filter((schema) => !compileTypeCheck(schema))).toEqual([]);
});

it.each([
  { type: 'array' },
  { required: ['a'] },
  { additionalProperties: false },
  { properties: { a: false } },
  { properties: { a: { properties: { b: { minimum: 1 } } } } },
])('leaves %j to Ajv', (schema) => expect(compileTypeCheck(schema)).toBeUndefined());

it('agrees with Ajv, but that it cannot vouch for an integer', () => {
  const TYPES = ['string', 'number', 'integer', 'boolean', 'null', 'object', 'array'];
  const names = fc.constantFrom('a', 'b', 'toString');
  const { schema, value } = fc.letrec((tie) => ({
    schema: fc.record(
      {
        type: fc.oneof(fc.constantFrom(...TYPES), fc.subarray(TYPES, { minLength: 1 })),
        properties: fc.oneof({ maxDepth: 2 }, fc.constant({}), fc.dictionary(names, tie('schema'))),
      },
      { requiredKeys: [] },
    ),
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom('', 'x', -1.5, 0, true, false, null, [], [{ a: 1 }]),
      fc.dictionary(names, tie('value')),
    ),
  }));
  const outcomes = new Set();
  fc.assert(
    fc.property(
      fc.dictionary(names, schema),
      fc.array(fc.dictionary(names, value), { minLength: 10 }),
      (properties, all) => {
        const whole = JSON.parse(JSON.stringify({ type: 'object', properties }));
        const [byTypes, byAjv] = [compileTypeCheck(whole)!, compileTopicSchema(whole)];
        for (const json of all.map((data) => JSON.stringify(data, null, 1))) {
          const passes = byTypes(members(Buffer.from(json)));
          outcomes.add(passes);
          if (passes || !JSON.stringify(whole).includes('integer'))
            expect(passes).toBe(byAjv(JSON.parse(json)) === undefined);
        }
      },
    ),
    { seed: 1, numRuns: 100 },
  );
  expect(outcomes.size).toBe(2);
});
