import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { compileTopicSchema, TopicSchemaError } from './compile-topic-schema';

describe('compileTopicSchema', () => {
  const check = compileTopicSchema({
    type: 'object',
    required: ['code'],
    additionalProperties: false,
    'x-owner': 'loyalty',
    properties: {
      code: { type: 'string', minLength: 4 },
      tier: { enum: ['gold', 'silver'] },
      mail: { type: 'string', format: 'email' },
      note: { anyOf: [{ type: 'string' }, { type: 'null' }] },
      lines: { type: 'array', items: { $ref: '#/$defs/line' } },
    },
    $defs: { line: { properties: { 'a/b': { type: 'integer' } } } },
  });

  it.each([
    [{ code: 'abcd' }, undefined],
    [{}, 'data.code is required'],
    [{ code: 'xyz' }, 'data.code must NOT have fewer than 4 characters'],
    [{ code: 'abcd', other: 1 }, 'data.other is not allowed'],
    [{ code: 'abcd', tier: 'tin' }, 'data.tier must be one of ["gold","silver"]'],
    [{ code: 'abcd', mail: 'nobody' }, 'data.mail must match format "email"'],
    [{ code: 'abcd', note: 1 }, 'data.note must match a schema in anyOf'],
    [{ code: 'abcd', lines: [{}, { 'a/b': 1.5 }] }, 'data.lines[1].a/b must be integer'],
  ])('judges %j: %s', (data, mistake) => expect(check(data)).toBe(mistake));

  it.each([
    ['http://json-schema.org/draft-07/schema#', 'items'],
    ['https://json-schema.org/draft/2019-09/schema', 'items'],
    ['https://json-schema.org/draft/2020-12/schema', 'prefixItems'],
  ])('reads %s', ($schema, keyword) => {
    const schema = { $schema, properties: { pair: { [keyword]: [{ type: 'string' }] } } };
    expect(compileTopicSchema(schema)({ pair: [1] })).toBe('data.pair[0] must be string');
  });

  it.each([
    [{ type: 'objekt' }, /^schema.type must be one of .*"object"/],
    [{ required: 'id' }, /^schema.required must be array/],
    [{ $schema: 'http://json-schema.org/draft-04/schema#' }, /must name draft-07/],
    [{ $async: true }, /\$async is not supported/],
    [{ properties: { a: { pattern: '(' } } }, /Invalid regular expression/],
    [{ $ref: '#' }, /refers to itself without end/],
  ])('refuses the schema %j', (schema, message) => {
    expect(() => compileTopicSchema(schema)).toThrow(TopicSchemaError);
    expect(() => compileTopicSchema(schema)).toThrow(message);
  });

  it('reports a loop that only some data reaches', () => {
    const looping = compileTopicSchema({ if: { required: ['a'] }, then: { $ref: '#' } });
    expect(looping({ a: 1 })).toMatch(/without end/);
  });

  it('keeps schemas with one $id apart', () => {
    const [first, second] = ['a', 'b'].map((name) =>
      compileTopicSchema({ $id: 'urn:shop:topic', required: [name] }),
    );
    expect([first({}), second({})]).toEqual(['data.a is required', 'data.b is required']);
  });

  it('does not take an inherited property for a field', () => {
    expect(compileTopicSchema({ required: ['toString'] })({})).toBe('data.toString is required');
  });

  it('fetches nothing that a schema refers to', async () => {
    const paths: unknown[] = [];
    const server = createServer((request, response) => {
      paths.push(request.url);
      response.setHeader('connection', 'close').end('{}');
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    try {
      expect(() => compileTopicSchema({ $ref: `${origin}/schema` })).toThrow(/Nothing is fetched/);
      await (await fetch(`${origin}/afterwards`)).text();
      expect(paths).toEqual(['/afterwards']);
    } finally {
      server.close();
    }
  });
});
