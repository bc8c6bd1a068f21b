import fc from 'fast-check';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';

import { readEvents } from './read-events';

const ONE = '{"topic":"a","data":{"name":"Zoë } \\" {","total":13.0}}';
const TWO = '{"topic":"b","data":{"id":9007199254740993}}';

async function read(input: string | Buffer | Buffer[], encoding?: string) {
  const chunks = Array.isArray(input) ? input : [Buffer.from(input)];
  const events = [];
  for await (const { json, line, tenant } of readEvents(Readable.from(chunks), encoding)) {
    events.push({ json: json.toString(), line, tenant: tenant?.toString() });
  }
  return events;
}

it.each([
  ['JSON Lines', `${ONE}\n${TWO}\n`],
  ['JSON Lines from Windows', `\uFEFF${ONE}\r\n\r\n${TWO}`],
  ['an indented list', `[\n  ${ONE.replace('"data":', '\n  "data": ')},\n  ${TWO}\n]`],
  ["a batch's body", `{"events": [${ONE}, ${TWO}]}`],
  ['UTF-16', Buffer.from(`\uFEFF${ONE}\n${TWO}`, 'utf16le')],
  ['gzip', gzipSync(`${ONE}\n${TWO}`)],
])('reads %s, wherever its chunks end', (_, text) =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 40 }), async (size) => {
      const bytes = Buffer.from(text);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
        bytes.subarray(index * size, (index + 1) * size),
      );
      expect((await read(chunks)).map(({ json }) => json)).toEqual([ONE, TWO]);
    }),
    { seed: 1, numRuns: 15 },
  ),
);

it("gives each event of a batch its own line, and the batch's tenant", async () => {
  expect(await read(`\n{"tenant_id": 8, "events": [\n${ONE},\n\n${TWO}]}`)).toEqual([
    { json: ONE, line: 3, tenant: '8' },
    { json: TWO, line: 5, tenant: '8' },
  ]);
});

it('reads a code page only when it is named', async () => {
  const latin = Buffer.from(`${TWO}\n${ONE}`, 'latin1');
  await expect(read(latin)).rejects.toThrow(/Line 2 is not valid UTF-8.*--encoding/);
  expect((await read(latin, 'windows-1252'))[1].json).toBe(ONE);
});

it.each([
  ['a bad value', `${ONE}\n  {"topic": nope}`, /line 2, column 1\d/],
  ['a CSV file', 'topic,data\n', /line 1, column 1: expected an event/],
  ['a cut object', `${ONE}\n{"topic": "a"`, /line 2/],
  ['a cut list', `[${ONE},`, /before its list is closed/],
  ['cut gzip', gzipSync(ONE).subarray(0, 20), /gzip data is damaged/],
])('says what is wrong with %s', (_, text, message) => expect(read(text)).rejects.toThrow(message));
