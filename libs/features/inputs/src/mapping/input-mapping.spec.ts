import fc from 'fast-check';
import { mappingOf, outcomeOf, recordOf } from '../inputs.fixture';
import { warningsAbout } from '../inspecting/warnings';

const json = (members = '') => mappingOf(`format: json, ${members}`);
const ORDER = 'topic: { value: order.created }, tenant_id: { value: acme }';
const nested = (levels) => `${'{"a":'.repeat(levels)}1${'}'.repeat(levels)}`;

describe('json', () => {
  it('keeps data byte for byte, and takes the topic, tenant and key from their usual places', () => {
    const value = '{"tenantId":"acme","total":13.50,"id":700000000000000001,"n":"\\u00e9","e":1E3}';
    expect(outcomeOf(json(), value, { stream: 'order.created', key: '1001' })).toMatchObject({
      topic: 'order.created',
      tenantId: 'acme',
      key: '1001',
      id: undefined,
      data: value,
    });
  });

  it.each([
    ['header.Tenant-Id', '{}', { headers: { 'TENANT-id': 'acme' } }],
    ['header.t', '{}', { headers: { t: '"acme"' } }],
    ['header.t', '{}', { headers: { t: '{"schema":{"type":"string"},"payload":"acme"}' } }],
    ['header.a.b', '{}', { headers: { 'a.b': 'acme' } }],
    ["key, split: ':'", '{}', { key: 'acme:1001' }],
    ['key', '{}', { key: '"acme"' }],
    ['key.shop', '{}', { key: { schema: { type: 'struct' }, payload: { shop: 'acme' } } }],
    ['kafka_topic, split: ., part: 1', '{}', { stream: 'eu.acme.orders' }],
    ['[value.a, value.b, value.c, value.d]', { a: null, b: '', d: 'acme' }, {}],
    ['value.shops.1.id', { shops: [{}, { id: 'acme' }] }, {}],
    ['value.meta.shop', { meta: '{"shop": "acme"}' }, {}],
    ['value.a\\.b', { 'a.b': 'acme' }, {}],
    ['value.n, map: { 700000000000000001: acme }', '{"n":700000000000000001}', {}],
    ['value.n, map: { 8: acme }', '{"n": 8.0}', {}],
    ['value.live, map: { true: acme }', { live: true }, {}],
  ])('finds the tenant in %s', (source, value, rest) => {
    expect(outcomeOf(json(`tenant_id: { from: ${source} }`), value, rest).tenantId).toBe('acme');
  });

  it.each([
    '1768471200',
    '1768471200000',
    '1768471200000123',
    '1768471200000123456',
    '"2026-01-15 11:00+01"',
  ])('reads the time %s', (time) => {
    const mapping = json(`${ORDER}, occurred_at: { from: value.at }`);
    expect(outcomeOf(mapping, `{"at":${time}}`).occurredAt).toBe(Date.UTC(2026, 0, 15, 10));
  });

  it('forgets the members that it found once omit has changed the data', () => {
    const value = '{"order":{"store_id":8,"n":1}}';
    const namesUnder = (omit: string) =>
      outcomeOf(json(`${ORDER}, data: { from: value.order }${omit}`), value).dataMembers?.map(
        ({ name }) => name,
      );
    expect([namesUnder(''), namesUnder(', omit: [store_id]')]).toEqual([
      ['store_id', 'n'],
      undefined,
    ]);
  });

  it('leaves out what omit names, in lists too, and nothing else', () => {
    const mapping = json(`${ORDER}, data: { from: value.order }, omit: [note, lines.cost, a.b.c]`);
    const value = `{"order": {"note":1, "n\\u006fte":2, "t":1.50, "a":5, "lines":[{"cost":1,"n":2.0},3]}}`;
    const { data } = outcomeOf(mapping, value);
    expect(data).toBe('{"t":1.50,"a":5,"lines":[{"n":2.0},3]}');
  });

  it.each([
    ['meta.cost', { meta: '{"cost": 1, "n": 2.50}' }, { meta: '{"n":2.50}' }],
    ['lines.cost', { lines: ' [{"cost": 1}]' }, { lines: '[{}]' }],
    ['meta.cost', { meta: '{"n": 1}' }, { meta: '{"n": 1}' }],
    ['meta.cost', { meta: '{cost' }, { meta: '{cost' }],
    ['lines.1.cost', { lines: [{ cost: 1 }, { cost: 2 }] }, { lines: [{ cost: 1 }, {}] }],
    ['lines.0', { lines: ['a', 'b'] }, { lines: ['b'] }],
  ])('follows the omitted path %s through %j as a source would', (path, value, left) => {
    expect(outcomeOf(json(`${ORDER}, omit: ${path}`), value).data).toBe(JSON.stringify(left));
  });

  it('warns of an omitted path that is written as a source, and so hides nothing', () => {
    const warnings = (value) => {
      const mapping = json(`${ORDER}, omit: value.note`);
      return warningsAbout(mapping, mapping.decode(recordOf(value)));
    };
    expect(warnings({ note: 1 })).toEqual([expect.stringMatching(/Write note in place of value/)]);
    expect(warnings({ note: 1, value: { note: 2 } })).toEqual([]);
  });

  it('does not take the redrive of a batch that could not be read for a tombstone', () => {
    expect(outcomeOf(json(ORDER), null, { unreadable: 'Damaged.' }).code).toBe('empty_record');
  });

  it.each([
    [null, 'tombstone'],
    ['null', 'tombstone'],
    ['{"schema":null,"payload":null}', 'tombstone'],
    [{ type: 'constructor' }, 'not_in_map'],
  ])('skips %j', (value, skipped) => {
    const mapping = json('topic: { from: value.type, map: { a: order.created } }');
    expect(outcomeOf(mapping, value)).toMatchObject({ skipped });
  });

  it("does not take a producer's own schema and payload for Connect's", () => {
    const value = '{"schema":"v2","payload":{"id":1}}';
    expect(outcomeOf(json(ORDER), value).data).toBe(value);
  });

  it.each([
    ['', '{}', 'missing_field', /^Input shop: tenant_id is required, .* header.tenant_id or/],
    ['tenant_id: { from: value.constructor }', '{}', 'missing_field', /no value.constructor/],
    ['tenant_id: { from: header.constructor }', '{}', 'missing_field', /no header.constructor/],
    ['tenant_id: { from: value.t }', { t: {} }, 'invalid_field', /value.t is an object/],
    ['tenant_id: { from: value.t }', '{"t":"a","t":"b"}', 'duplicate_field', /given twice/],
    ['tenant_id: { from: value.t }', { t: 'a\0' }, 'invalid_field', /tenant_id holds a NUL/],
    ['tenant_id: { from: value.t, split: x, part: 1 }', { t: 'a' }, 'missing_field', /part 1 of/],
    [`${ORDER}, id: { from: value.i }`, { i: 'x'.repeat(513) }, 'invalid_field', /id is longer/],
    [`${ORDER}, occurred_at: { from: value.t }`, { t: 20811 }, 'invalid_field', /occurred_at must/],
    [ORDER, '[]', 'invalid_field', /data must be an object, but value is not/],
    [ORDER, '{"a":', 'invalid_json', /^Input shop: data cannot be read from value: /],
    [ORDER, '', 'empty_record', /has no value/],
    [ORDER, '\0\0\0\0\x07{}', 'invalid_encoding', /Set SCHEMA_REGISTRY_URL/],
    [ORDER, nested(64), 'too_deep', /levels deep/],
    [ORDER, `{"a":"${'x'.repeat(2 ** 20)}"}`, 'too_large', /1 MiB/],
  ])('names the input and the field in a dead letter: %#', (members, value, code, reason) => {
    expect(outcomeOf(json(members), value)).toMatchObject({
      code,
      reason: expect.stringMatching(reason),
      origin: { input: 'shop' },
    });
  });

  it('asks for a registry if a header names the schema of a value that is not JSON', () => {
    const headers = { __value_schema_id: '\0\0\0\0\x07' };
    expect(outcomeOf(json(ORDER), '\x02a', { headers }).reason).toMatch(/SCHEMA_REGISTRY_URL/);
  });

  it('takes data as deep as an envelope can hold', () => {
    expect(outcomeOf(json(ORDER), nested(63)).data).toBe(nested(63));
  });

  it('withholds a bad record if its topic is unknown, or if it has what omit hides', () => {
    const withheld = (members) => outcomeOf(json(members), '{}').withheld;
    expect(withheld('topic: { value: order.created }')).toBeUndefined();
    expect(withheld('topic: { value: order.created }, omit: note')).toBe(true);
    expect(withheld('')).toBe(true);
  });
});

describe('outbox', () => {
  const headers = { id: 'e1', eventType: 'order.created', tenant_id: 'acme' };
  const payload = '{"id": 2001, "total": 13.50, "gift": null, "tags": []}';

  it.each([
    ['in a wrapped string', { schema: { type: 'string' }, payload }],
    ['in a string', JSON.stringify(payload)],
    ['as it stands', payload],
  ])('reads the payload %s', (_form, value) => {
    const key = { schema: { type: 'string' }, payload: '1001' };
    expect(outcomeOf(mappingOf('format: outbox'), value, { headers, key })).toMatchObject({
      id: 'e1',
      key: '1001',
      topic: 'order.created',
      tenantId: 'acme',
      data: '{"id":2001,"total":13.50,"gift":null,"tags":[]}',
    });
  });
});

describe('mapping over an envelope', () => {
  it("maps the attributes of others' CloudEvents, in both modes", () => {
    const mapping = mappingOf(`format: cloudevents, tenant_id: { value: acme },
      topic: { from: [header.ce_type, value.type], map: { com.shop.created.v1: order.created } }`);
    const attributes = { specversion: '1.0', id: 'a', source: '/s', type: 'com.shop.created.v1' };
    const headers = Object.fromEntries(Object.entries(attributes).map(([k, v]) => [`ce_${k}`, v]));
    const event = { topic: 'order.created', tenantId: 'acme', id: 'a', data: '{"op":"r"}' };
    expect(outcomeOf(mapping, { op: 'r' }, { headers })).toMatchObject(event);
    expect(outcomeOf(mapping, { ...attributes, data: { op: 'r' } })).toMatchObject(event);
    expect(outcomeOf(mapping, { type: attributes.type }).reason).toMatch(/no CloudEvent/);
  });

  it('lets a mapped field stand in for one that the envelope would refuse', () => {
    const mapping = mappingOf('tenant_id: { from: value.tenantId }');
    const value = { tenantId: 'acme', topic: 'order.created', hidden: true, data: {} };
    expect(outcomeOf(mapping, value)).toMatchObject({ tenantId: 'acme', hidden: true });
  });
});

it('never fails with an error of its own, whatever the record holds', () => {
  const mappings = ['json', 'outbox', 'cloudevents', 'cartwire', 'debezium'].map((format) =>
    mappingOf(`format: ${format}, ${ORDER}, id: { from: [key.id, value.after.id] }, omit: a.b`),
  );
  const names = ['op', 'after', 'source', 'lsn', 'schema', 'payload', 'type', 'fields', 'field'];
  names.push('name', 'id', 'data', 'specversion', 'iodebeziumop', 'scale', 'parameters');
  const words = [
    'c',
    'd',
    'struct',
    '1.0',
    'org.apache.kafka.connect.data.Decimal',
    '{',
    '{"id":1}',
  ];
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...words, 1, null, '__debezium_unavailable_value'),
      fc.dictionary(fc.constantFrom(...names), tie('value'), { maxKeys: 5 }),
      fc.record({ schema: tie('value'), payload: tie('value') }),
      fc.array(tie('value'), { maxLength: 2 }),
    ),
  }));
  const codes = new Set();
  fc.assert(
    fc.property(value, value, (given, key) => {
      for (const mapping of mappings) codes.add(outcomeOf(mapping, given, { key }).code);
    }),
    { seed: 20260115, numRuns: 1000 },
  );
  expect(codes).toContain(undefined);
  expect(codes).toContain('invalid_field');
  expect(codes).not.toContain('internal_error');
});

describe('tags', () => {
  const tagged = (tags, value, rest?) =>
    outcomeOf(json(`${ORDER}, tags: { ${tags} }`), value, rest);

  it.each([
    ['value: import', {}, ['import']],
    [
      'from: value.tags',
      '{"tags": [ "a", null, 700000000000000001 ]}',
      ['a', '700000000000000001'],
    ],
    ["from: value.tags, split: ','", { tags: 'VIP, gift,,VIP' }, ['VIP', 'gift']],
    ['from: [value.name, value.none, header.shop]', { name: '#1001' }, ['#1001', 'eu']],
    ['from: value.tags', { tags: [] }, undefined],
    ['from: value.tags', {}, undefined],
  ])('come from { %s }', (tags, value, expected) => {
    expect(tagged(tags, value, { headers: { shop: 'eu' } })).toMatchObject({
      topic: 'order.created',
      tags: expected,
    });
  });

  it.each([
    [[{ name: 'a' }], /value.tags holds an object/],
    [{ name: 'a' }, /value.tags holds an object/],
    [Array.from('abcdefghijk'), /tags has more than 10/],
    ['a'.repeat(513), /tags is longer than 512/],
  ])('that cannot be used make a dead letter: %#', (tags, reason) => {
    expect(tagged('from: value.tags', { tags }).reason).toMatch(reason);
  });

  it.each([
    ['cartwire', { topic: 'order.created' }],
    ['cloudevents', { specversion: '1.0', id: '1', source: 's', type: 'order.created' }],
  ])(
    'replace those of the format %s, and leave it its own where they are absent',
    (format, event) => {
      const mapping = mappingOf(
        `format: ${format}, tenant_id: { value: acme }, tags: { from: value.data.name }`,
      );
      const tagsOf = (data) => outcomeOf(mapping, { ...event, tags: 'own', data }).tags;
      expect([tagsOf({ name: '#1' }), tagsOf({})]).toEqual([['#1'], ['own']]);
    },
  );
});
