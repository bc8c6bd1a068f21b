import { encodeDirectoryRecord } from '@cartwire/schema';
import { Sealer } from '@cartwire/sealing';
import { setLogLevel } from '@cartwire/telemetry';
import fc from 'fast-check';
import { Directory } from './directory';
import { eventOf, subscriptionOf } from './entities.fixture';

setLogLevel('silent');
const sealer = new Sealer('k'.repeat(32));

async function read(records: any[], directory = new Directory(sealer, { outlinesOnly: true })) {
  const values = records.map((record) => ({ value: encodeDirectoryRecord(record) }));
  const follow = async (_: string, { handle }: any) => ({ catchUp: async () => handle(values) });
  await directory.open({ follow } as any);
  return directory;
}

const subscription = (id: string, version: number, fields: object | null) => ({
  kind: 'subscription',
  id,
  version,
  state: fields && subscriptionOf({ id, tenantId: id === 'c' ? 'other' : 'acme', ...fields }),
});

const changes = fc.array(
  fc.oneof(
    {
      weight: 4,
      arbitrary: fc
        .tuple(
          fc.constantFrom('a', 'b', 'c'),
          fc.nat(5),
          fc.option(
            fc.record({
              topics: fc.subarray(['*', 'cart.*', 'cart.abandoned', 'gift.sent'], { minLength: 1 }),
              permissions: fc.constantFrom(['*'], ['webhooks.add']),
              profile: fc.constantFrom('standard', 'jane', 'own'),
              partnerAppId: fc.constantFrom(null, 'app'),
              later: fc.constantFrom(null, null, 'x'),
            }),
          ),
        )
        .map((each) => subscription(...each)),
    },
    fc.record({
      kind: fc.constant('profile'),
      id: fc.constant('own'),
      version: fc.nat(5),
      state: fc.option(
        fc.constantFrom({}, { later: true }).map((more) => ({
          name: 'own',
          definition: { body: '{{data}}', ...more },
        })),
      ),
    }),
  ),
  { size: 'medium' },
);

const answersOf = (directory: Directory) => ({
  unsupported: directory.unsupportedIds('subscription').sort(),
  versions: ['a', 'b', 'c'].map((id) => directory.subscriptionVersion(id)),
  tenants: ['acme', 'other'].map((id) => [
    directory.othersHaveSubscriptions(id),
    ['cart.abandoned', 'order.created', 'gift.sent'].map((topic) =>
      directory.hasSubscriptionTo(id, topic),
    ),
  ]),
});

test('outlines give the answers that whole subscriptions give', () =>
  fc.assert(
    fc.asyncProperty(changes, async (records) => {
      const whole = new Directory(sealer);
      for (const record of records) whole.apply(record as any);
      expect(answersOf(await read(records))).toEqual(answersOf(whole));
    }),
    { seed: 1 },
  ));

test('with outlines, listeners hear of a whole subscription that may be unreadable, and asking for one is an error', async () => {
  const directory = new Directory(sealer, { outlinesOnly: true });
  const heard = jest.fn();
  directory.onChange(heard);
  const record = subscription('a', 1, { secret: new Sealer('another key').sealText('secret') });
  await read([record], directory);
  expect(heard.mock.calls).toEqual([[record]]);
  expect(directory.hasSubscriptionTo('acme', 'order.created')).toBe(true);
  for (const ask of [
    () => directory.subscription('a'),
    () => directory.subscriptionsFor(eventOf()),
    () => directory.subscriptionsTo('acme', 'order.created'),
    () => directory.recordTexts(),
  ])
    expect(ask).toThrow('only the outlines');
  await expect(directory.records()).rejects.toThrow('only the outlines');
});

test('subscriptions from the stream share equal lists, and no others', async () => {
  const lists = [['a.b', 'c.d'], ['a.b', 'c.d'], ['a.b,c.d']];
  const records = lists.map((topics, place) => subscription(`s${place}`, 1, { topics }));
  const directory = await read(records, new Directory(sealer));
  expect(JSON.stringify(await directory.records())).toBe(JSON.stringify(records));
  expect(directory.subscription('s0')!.topics).toBe(directory.subscription('s1')!.topics);
});
