import fc from 'fast-check';
import { compileSelector } from './select-fields';

function select(
  json: string,
  includeFields: string[] | null,
  metafieldNamespaces: string[] | null = null,
) {
  return compileSelector({ includeFields, metafieldNamespaces })!(Buffer.from(json)).toString();
}

describe('include_fields', () => {
  const ORDER = String.raw`{"9":1,"total":13.0,"1":9007199254740993,"cust\u006fmer":{"id":1e2,"name":"\u017c ż"},"note":null,"lines":[{"sku":"a","n":1.50},{"n":2},7]}`;

  it.each([
    [['1', 'total', '9'], '{"9":1,"total":13.0,"1":9007199254740993}'],
    [['customer.name'], String.raw`{"cust\u006fmer":{"name":"\u017c ż"}}`],
    [['customer.id', 'customer'], String.raw`{"cust\u006fmer":{"id":1e2,"name":"\u017c ż"}}`],
    [['customer', 'customer.id'], String.raw`{"cust\u006fmer":{"id":1e2,"name":"\u017c ż"}}`],
    [['lines.sku'], '{"lines":[{"sku":"a"},{}]}'],
    [['note'], '{"note":null}'],
    [['absent', 'note.text', 'total.cents', 'customer.absent', '__proto__.x'], '{}'],
  ])('keeps %j as published', (paths, kept) => expect(select(ORDER, paths)).toBe(kept));

  it('agrees with picking from the parsed object', () => {
    fc.assert(
      fc.property(fc.dictionary(fc.stringMatching(/^[a-d"\\é]{1,2}$/), fc.jsonValue()), (data) => {
        const wanted = Object.keys(data).filter((_name, index) => index % 2 === 0);
        const picked = Object.fromEntries(wanted.map((name) => [name, data[name]]));
        expect(select(JSON.stringify(data), ['z', ...wanted.toReversed()])).toBe(
          JSON.stringify(picked),
        );
      }),
      { seed: 4 },
    );
  });

  it('does no work for empty lists', () => {
    expect(compileSelector({ includeFields: [], metafieldNamespaces: [] })).toBeUndefined();
  });
});

describe('metafield_namespaces', () => {
  const LISTED =
    '{"metafields":[{"namespace":"seo","v":1.0},{"namespace":"erp"},{"v":2},3],"id":1,"n":2}';

  it.each([
    [LISTED, null, '{"metafields":[{"namespace":"seo","v":1.0}],"id":1,"n":2}'],
    [LISTED, ['id'], '{"metafields":[{"namespace":"seo","v":1.0}],"id":1}'],
    [LISTED, ['metafields.v'], '{"metafields":[{"v":1.0}]}'],
    ['{"metafields":{"erp":{},"seo":{"v":1.0}}}', null, '{"metafields":{"seo":{"v":1.0}}}'],
    ['{"metafields":null}', null, '{"metafields":null}'],
    ['{"id":1}', ['id'], '{"id":1}'],
  ])('narrows %s beside include_fields %j', (json, paths, kept) => {
    expect(select(json, paths, ['seo'])).toBe(kept);
  });
});
