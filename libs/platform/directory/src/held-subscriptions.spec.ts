import { findProfile } from '@cartwire/profiles';
import { encodeDirectoryRecord } from '@cartwire/schema';
import { Sealer } from '@cartwire/sealing';
import { metrics, renderMetrics, setLogLevel } from '@cartwire/telemetry';
import fc from 'fast-check';
import { Directory } from './directory';
import { eventOf, subscriptionOf } from './entities.fixture';

setLogLevel('silent');
const sealer = new Sealer('k'.repeat(32), ['an earlier key']);

beforeEach(() => void jest.useFakeTimers({ doNotFake: ['setImmediate'] }));
afterEach(() => void jest.useRealTimers());

const subscription = (id: string, version: number, fields: object | null): any => ({
  kind: 'subscription',
  id,
  version,
  state: fields && subscriptionOf({ id, ...fields }),
});

/** Fills the slice that is decoded at once, and several packed blocks. */
const FIRST = Array.from({ length: 250 }, (_, place) =>
  subscription(`first-${place}`, 1, { tenantId: 'acme', topics: ['gift.sent'] }),
);

async function opened(records: any[], directory = new Directory(sealer)) {
  const values = [...FIRST, ...records].map((each) => ({
    value: Buffer.isBuffer(each) ? each : encodeDirectoryRecord(each),
  }));
  await directory.open({
    follow: async (_, { handle }) => (handle(values), { catchUp() {}, stop() {} }),
  } as any);
  return directory;
}

const IDS = ['a', 'b', 'c', 'd'];
const TENANTS = ['acme', 'other', 'żó"łw'];
const changes = fc.array(
  fc.oneof(
    {
      weight: 6,
      arbitrary: fc
        .tuple(
          fc.nat(3),
          fc.nat(3),
          fc.option(
            fc.record({
              topics: fc.subarray(['*', 'order.*', 'cart.updated'], { minLength: 1 }),
              profile: fc.constantFrom('standard', 'standard', 'own'),
              description: fc.constantFrom(null, '"tenantId":"acme" 😀', 'x'.repeat(40_000)),
              later: fc.constantFrom(null, null, 'x'),
            }),
          ),
          fc.constantFrom({}, {}, { filter: { tenantId: 'acme' } }, { filter: { tenantId: 1 } }),
        )
        .map(([place, version, fields, first]) => {
          const record = subscription(
            IDS[place],
            version,
            fields && { ...fields, ...first, tenantId: TENANTS[place % 3] },
          );
          return { ...record, state: record.state && { ...first, ...record.state } };
        }),
    },
    fc.record({
      kind: fc.constant('profile'),
      id: fc.constant('own'),
      version: fc.nat(3),
      state: fc.option(fc.constant({ name: 'own', definition: { body: '{{data}}' } })),
    }),
  ),
);

const idsOf = (found: readonly { id: string }[]) => found.map(({ id }) => id).sort();
const QUESTIONS: ((directory: Directory, id: string, tenantId: string) => unknown)[] = [
  (directory, id) => {
    const found = directory.subscription(id);
    return found && [JSON.stringify(found), findProfile(found)?.name];
  },
  (directory, id) => directory.subscriptionVersion(id),
  (directory, id) => directory.record('subscription', id),
  (directory, id) => directory.hasSeen('subscription', id),
  (directory, id) => directory.supports('subscription', id),
  (directory, id, tenantId) => directory.versionOf({ id, tenantId }),
  (directory, id) => (directory.apply(subscription(id, 2, null)), !!directory.subscription(id)),
  (directory, _, tenantId) => idsOf(directory.subscriptionsFor(eventOf({ tenantId }))),
  (directory, _, tenantId) => idsOf(directory.subscriptionsTo(tenantId, 'cart.updated')),
  (directory, _, tenantId) => directory.hasSubscriptionTo(tenantId, 'order.created'),
  (directory, _, tenantId) => directory.othersHaveSubscriptions(tenantId),
  (directory) => directory.unsupportedIds('subscription').sort(),
  async (directory) => idsOf(await directory.records()),
  (directory) =>
    directory
      .recordTexts()
      .map((text) => `${text.id} ${text.version} ${text.stateJson()}`)
      .sort()
      .join(),
];

test('what a start leaves undecoded gives the answers that it would give decoded', async () => {
  let leftUndecoded = 0;
  const asked = fc.array(fc.tuple(fc.nat(QUESTIONS.length - 1), fc.nat(3)), {
    minLength: 1,
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(changes, asked, async (records, questions) => {
      const [lazy, eager] = [await opened(records), new Directory(sealer)];
      for (const record of [...FIRST, ...records]) eager.apply(record);
      if (!lazy.isDecoded) leftUndecoded++;
      for (const [question, place] of questions) {
        const ask = (directory) => QUESTIONS[question](directory, IDS[place], TENANTS[place % 3]);
        expect(await ask(lazy)).toEqual(await ask(eager));
      }
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(leftUndecoded).toBeGreaterThan(30);
});

test.each(QUESTIONS.map((ask, place) => [place, ask]))(
  'question %d finds an undecoded subscription',
  async (_, ask) => {
    const record = subscription('a', 3, { tenantId: 'other', later: 'x' });
    const [lazy, eager] = [await opened([record]), new Directory(sealer)];
    for (const each of [...FIRST, record]) eager.apply(each);
    expect(lazy.isDecoded).toBe(false);
    for (const tenantId of ['acme', 'other'])
      expect(await ask(lazy, 'a', tenantId)).toEqual(await ask(eager, 'a', tenantId));
  },
);

test('asking for all records leaves turns for other work', async () => {
  const directory = await opened(
    [1, 2].flatMap((n) => FIRST.map(({ id }) => subscription(`${id}-${n}`, 1, {}))),
  );
  const all = directory.records();
  expect(directory.isDecoded).toBe(false);
  expect(await all).toHaveLength(3 * FIRST.length);
});

test('the rest is decoded in the background, which reports what is unsupported and is no change', async () => {
  metrics.directoryUnsupported.set(0);
  const rest = FIRST.map(({ id }) => subscription(`${id}-again`, 1, {}));
  const directory = await opened([...rest, subscription('new', 1, { later: 'x' })]);
  const heard = jest.fn();
  directory.onChange(heard);
  expect(await renderMetrics()).toMatch(/^cartwire_directory_unsupported 0$/m);
  await jest.runAllTimersAsync();
  expect([directory.isDecoded, heard.mock.calls]).toEqual([true, []]);
  expect(await renderMetrics()).toMatch(/^cartwire_directory_unsupported 1$/m);
});

test.each([
  ['secret', (sealed) => sealed],
  ['auth', (secret) => ({ type: 'basic', secret })],
])('listeners hear at the start of a %s under a key that is not ours', async (field, holding) => {
  const keys = { ours: sealer, earlier: new Sealer('an earlier key'), foreign: new Sealer('x') };
  const records = Object.entries(keys).map(([id, key]) =>
    subscription(id, 1, { authToken: sealer.sealText('t'), [field]: holding(key.sealText('')) }),
  );
  const [directory, heard] = [new Directory(sealer), jest.fn()];
  directory.onChange(({ id }) => heard(id));
  await opened(records, directory);
  expect(heard.mock.calls).toEqual([['foreign']]);
});

test('a record that only starts like a subscription is skipped when its turn comes', async () => {
  const damaged = encodeDirectoryRecord(subscription('a', 1, {}));
  damaged.write(',', damaged.length - 1);
  const directory = await opened([damaged, subscription('b', 1, {})]);
  expect(idsOf(directory.subscriptionsFor(eventOf()))).toEqual(['b']);
});
