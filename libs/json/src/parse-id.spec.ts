import { parseId } from './parse-id';

it.each([
  ['8', '8'],
  ['8.0', '8'],
  ['"\\u0038"', '8'],
  ['9007199254740993', '9007199254740993'],
  ['8.5', undefined],
  ['1e30', undefined],
  ['null', undefined],
  ['[8]', undefined],
])('parseId reads %s as %s', (json, id) => {
  expect(parseId(Buffer.from(json))).toBe(id);
});
