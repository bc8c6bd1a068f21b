import { profileOf, timeoutSecondsOf } from '@cartwire/profiles';
import { setLogLevel } from '@cartwire/telemetry';
import { Directory } from './directory';
import { eventOf, subscriptionOf } from './entities.fixture';

setLogLevel('silent');
let directory: Directory;
const define = (version: number, fields: object = {}) => {
  const state = { name: 'shop', definition: { body: '{{data}}', ...fields } };
  directory.apply({ kind: 'profile', id: 'shop', version, state });
};
const subscribe = (id: string, version = 1, profile = 'shop') =>
  directory.apply({ kind: 'subscription', id, version, state: subscriptionOf({ id, profile }) });
const isSendable = () => directory.supportsSending(directory.subscription('a')!);

beforeEach(() => (directory = new Directory({ keyIds: [] } as any)));

it('compiles a profile once, and gives a change to all of its subscriptions', async () => {
  define(1, { timeout_seconds: 1 });
  subscribe('a');
  subscribe('b');
  define(2, { timeout_seconds: 2 });
  const [a, b] = directory.subscriptionsFor(eventOf());
  expect([timeoutSecondsOf(a), a]).toEqual([2, directory.subscription('a')]);
  expect(profileOf(a)).toBe(profileOf(b));
  expect(
    (await directory.records()).flatMap(({ state }) => Object.getOwnPropertySymbols(state)),
  ).toEqual([]);
});

it('holds a subscription that comes before its profile, as on a compacted stream', () => {
  subscribe('a');
  expect([isSendable(), directory.subscriptionsFor(eventOf()).length]).toEqual([false, 1]);
  define(3);
  expect([isSendable(), directory.unsupportedIds('subscription')]).toEqual([true, []]);
});

it.each([
  { later: true },
  { body: '{{json later}}' },
  { disable: { later: 1 } },
  { disable: { when_exhausted: 'later' } },
  {
    headers: { A: '{{signature}}' },
    signature: { algorithm: 'later', content: '{{body}}', encoding: 'hex' },
  },
  { success_statuses: { later: 1 } },
])('holds the deliveries of a profile to which a newer version gave %j', (fields) => {
  define(1);
  subscribe('a');
  define(2, fields);
  expect([isSendable(), directory.subscriptionsFor(eventOf()).length]).toEqual([false, 1]);
  define(3);
  expect(isSendable()).toBe(true);
});

it("raises a subscription's version when its profile changes, and when it leaves it", () => {
  const versions: number[] = [];
  for (const change of [
    () => define(5),
    () => subscribe('a'),
    () => define(6),
    () => subscribe('a', 2, 'bare'),
  ]) {
    change();
    versions.push(directory.versionOf({ id: 'a', tenantId: 'acme' }));
  }
  expect(versions).toEqual([5, 6, 7, 8]);
});
