import fc from 'fast-check';
import { compact, elements, joinArray, joinObject, members, parseJson, parseObject } from '.';
import { findSyntaxError } from './syntax-error';

const bytes = (text) => Buffer.from(text);
const RUNS = { seed: 20260115, numRuns: 500 };

function isJson(text) {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

describe('compact', () => {
  it('drops only the whitespace between tokens', () => {
    const text =
      '{ "b" : 13.0,\r\n\t"2": [ 9007199254740993 , 1E+2 ], "a b":" \\" \\\\", "ż":"\\u017c" }';
    expect(compact(bytes(text)).toString()).toBe(
      '{"b":13.0,"2":[9007199254740993,1E+2],"a b":" \\" \\\\","ż":"\\u017c"}',
    );
  });

  it('undoes any indentation', () => {
    fc.assert(
      fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
        const pretty = bytes(JSON.stringify(value, null, '\t\r '));
        expect(compact(pretty).toString()).toBe(JSON.stringify(value));
      }),
      RUNS,
    );
  });
});

describe('splitting and joining', () => {
  it('keeps order, repeats and spelling, and resolves escapes in names', () => {
    const found = members(bytes(' {"b":1.50,"\\u0061" : {"x":"}"},"b":[]} '));
    expect(found.map(({ name, raw, value }) => [name, `${raw}`, `${value}`])).toEqual([
      ['b', '"b":1.50', '1.50'],
      ['a', '"\\u0061" : {"x":"}"}', '{"x":"}"}'],
      ['b', '"b":[]', '[]'],
    ]);
  });

  it('gives back the text that was split', () => {
    const value = fc.jsonValue({ stringUnit: 'binary', maxDepth: 3 });
    fc.assert(
      fc.property(fc.dictionary(fc.string(), value), fc.array(value), (object, array) => {
        const [objectText, arrayText] = [JSON.stringify(object), JSON.stringify(array)];
        expect(`${joinObject(members(bytes(objectText)).map(({ raw }) => raw))}`).toBe(objectText);
        expect(`${joinArray(elements(bytes(arrayText)))}`).toBe(arrayText);
      }),
      RUNS,
    );
  });

  it('stops at the limit', () => {
    expect(elements(bytes('[1,2]'), 2)).toHaveLength(2);
    expect(() => elements(bytes('[1,2,3]'), 2)).toThrow('more than 2 items');
  });

  it('refuses a value of the other kind', () => {
    expect(() => members(bytes('[]'))).toThrow('must be an object');
    expect(() => elements(bytes('7'))).toThrow('must be an array');
  });
});

describe('parsing', () => {
  it.each([
    ['', 'is empty'],
    ['{"secret":1,}', 'line 1, column 13: a comma stands before the closing bracket'],
    ["{\n 'secret': 1}", 'line 2, column 2: expected a name in double quotes'],
    ['{"ż":secret}', 'column 6: expected an object, array'],
    ['{"secret":01}', 'column 11: expected an object, array'],
    ['{"secret":"a\nb"}', 'must be escaped'],
    ['{"secret":"\\x"}', 'unknown escape'],
    ['{"secret":[1}', 'expected a comma or ]'],
    ['{"secret":"12', 'ends too early'],
    ['{"secret":1}\n{"secret":2}', 'line 2, column 1: more text follows'],
  ])('says what is wrong with %j without quoting it', (text, cause) => {
    for (const parse of [parseJson, parseObject]) {
      expect(() => parse(bytes(text))).toThrow(cause);
      expect(() => parse(bytes(text))).not.toThrow('secret');
    }
  });

  it('allows 64 levels and no more', () => {
    const nested = (depth) => bytes(`{"a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`);
    for (const parse of [parseJson, parseObject]) {
      expect(() => parse(nested(64))).not.toThrow();
      expect(() => parse(nested(65))).toThrow('more than 64 levels');
      expect(() => parse(nested(400_000))).toThrow('more than 64 levels');
    }
  });

  it('splits one inner object in the same pass, and counts its levels', () => {
    const text = bytes('{"a":{"b":[1]},"data": { "c" : {"d":[]} ,"data":{}},"e":1}');
    const { members: found, depth, spaced } = parseObject(text, 4, 'data');
    expect(found.map((each) => each.members?.map(({ raw }) => `${raw}`))).toEqual([
      undefined,
      ['"c" : {"d":[]}', '"data":{}'],
      undefined,
    ]);
    expect([`${found[1].value}`.at(-1), depth, spaced]).toEqual(['}', 4, true]);
    expect(() => parseObject(text, 3, 'data')).toThrow('more than 3 levels');
    expect(() => parseObject(bytes('{"data":{}}}'), 4, 'data')).toThrow('more text follows');
  });

  it('takes what JSON.parse takes among all short runs of pieces of tokens', () => {
    const pieces = [...'-+.01eE ",:[]{}\\/unx\t\u0001é', 'true', 'nul', '"a"', '\\u00e', '\\u00G9'];
    const runs = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((run) => run.join(''));
    const accepts = (text, alsoSplit?) => {
      try {
        return !!parseObject(bytes(text), 64, alsoSplit);
      } catch (error) {
        expect(error.code).toBe('invalid_json');
        return false;
      }
    };
    const numbers = fc.stringMatching(/^[-+]?[01]{0,2}\.?[01]?[eE]?[-+]?[01]?$/);
    fc.assert(
      fc.property(fc.oneof(runs, numbers), (run) => {
        for (const text of [
          `{"a":${run}}`,
          `{"a":[${run}]}`,
          `{"a":{${run}:1}}`,
          `{"a":"${run}"}`,
          `{"${run}":1}`,
        ])
          expect([text, accepts(text), accepts(text, 'a')]).toEqual([
            text,
            isJson(text),
            isJson(text),
          ]);
      }),
      { ...RUNS, numRuns: 3000 },
    );
  });

  it('agrees with JSON.parse on damaged text', () => {
    const damage = fc.constantFrom('', ...'{}[]",:\\ \n0.e-x');
    fc.assert(
      fc.property(fc.json({ maxDepth: 3 }), fc.nat(), damage, (json, place, insert) => {
        const whole = `{"a":${json},"b":[${json}]}`;
        const at = place % whole.length;
        const text = whole.slice(0, at) + insert + whole.slice(at + 1);
        expect(findSyntaxError(bytes(text)) === undefined).toBe(isJson(text));
        if (isJson(text)) expect(parseObject(bytes(text)).value).toEqual(JSON.parse(text));
        else expect(() => parseObject(bytes(text))).toThrow(/^Invalid JSON at line/);
      }),
      { ...RUNS, numRuns: 2000 },
    );
  });
});
