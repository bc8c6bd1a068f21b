import fc from 'fast-check';
import { layOut, memberText } from './json-text';

const SEEDED = { seed: 9, numRuns: 300 };
const laidOut = (text: string) =>
  layOut(text)
    .map((piece) => piece.text)
    .join('');

describe('laying out JSON', () => {
  it('indents as JSON.stringify does', () => {
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 5, stringUnit: 'binary' }), (value) => {
        expect(laidOut(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
      }),
      SEEDED,
    );
  });

  it('keeps numbers, escapes, repeated keys and their order', () => {
    expect(laidOut('{"b":1.50,"1":9007199254740993,"b":"\\u00e9\\",:"}')).toBe(
      '{\n  "b": 1.50,\n  "1": 9007199254740993,\n  "b": "\\u00e9\\",:"\n}',
    );
  });

  it.each(['', '<h1>Bad,  gateway</h1>', '{"cut": "sho'])('leaves %j as it is', (text) => {
    expect(layOut(text)).toEqual([{ text }]);
  });

  it('copes with deep nesting and with a megabyte of escapes', () => {
    expect(laidOut('['.repeat(2000) + ']'.repeat(2000)).length).toBeLessThan(250_000);
    const long = JSON.stringify('"'.repeat(500_000));
    expect(laidOut(long) === long).toBe(true);
  });
});

test('a member is found among others that hold its name', () => {
  fc.assert(
    fc.property(fc.jsonValue(), fc.jsonValue(), (other, data) => {
      const text = JSON.stringify({ key: 'data', issuer: { data: other }, data, after: other });
      expect(memberText(text, 'data')).toBe(JSON.stringify(data));
    }),
    SEEDED,
  );
  expect(memberText('{"issuer":{"data":1}}', 'data')).toBeUndefined();
});
