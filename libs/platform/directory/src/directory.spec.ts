import { CATALOGUE, encodeDirectoryRecord, type Subscription } from '@cartwire/schema';
import { Sealer } from '@cartwire/sealing';
import { renderMetrics, setLogLevel } from '@cartwire/telemetry';
import fc from 'fast-check';
import { Directory } from './directory';
import { eventOf, subscriptionOf } from './entities.fixture';
import { subscriptionWants } from './matching';

setLogLevel('silent');
const sealer = new Sealer('k'.repeat(32));
const change = (id: string, version: number, state: Subscription | null) =>
  ({ kind: 'subscription', id, version, state }) as const;

function gets(fields: Partial<Subscription>, event = eventOf()) {
  const directory = new Directory(sealer);
  directory.apply(change('s', 1, subscriptionOf(fields)));
  return directory.subscriptionsFor(event).length;
}

describe('a subscription', () => {
  const abandoned = { topic: 'cart.abandoned', abandonmentRule: 'since_first_item' } as const;
  it.each<[Partial<Subscription>, object, number]>([
    [{ topics: ['order.created', 'ORDER.CREATED', 'order.*', '*.created', '*'] }, {}, 1],
    [{ topics: ['ORDER.CREATED'] }, {}, 1],
    [{ topics: ['cart.*', '*.updated', 'order.updated'] }, {}, 0],
    [{ topics: ['gift.*'] }, { topic: 'gift.sent' }, 1],
    [{}, { tenantId: 'other' }, 0],
    [{ status: 'paused' }, {}, 1],
    [{ status: 'failing' }, {}, 1],
    [{ status: 'disabled' }, {}, 0],
    [{ storeIds: ['8'] }, { storeId: '8' }, 1],
    [{ storeIds: ['8'] }, { storeId: '9' }, 0],
    [{ storeIds: ['8'] }, {}, 0],
    [{}, { hidden: true }, 0],
    [{ withHidden: true }, { hidden: true }, 1],
    [{}, abandoned, 0],
    [{ profile: 'jane' }, abandoned, 1],
    [{ profile: 'jane', abandonmentRule: 'inactivity' }, abandoned, 0],
    [{}, { topic: 'cart.abandoned' }, 1],
  ])('with %j, of an event with %j, gets %d', (fields, header, count) => {
    expect(gets(fields, eventOf(header))).toBe(count);
  });

  it('gets a sensitive or operational topic only by name', () => {
    const closed = CATALOGUE.filter(({ sensitive, operational }) => sensitive || operational);
    expect(closed).not.toEqual([]);
    for (const { name } of closed) {
      const event = eventOf({ topic: name });
      expect([gets({}, event), gets({ topics: [name] }, event)]).toEqual([0, 1]);
    }
  });

  it("sees through a pattern only what its key's permissions allow", () => {
    const { name, permissions } = CATALOGUE.find((t) => t.permissions.length && !t.sensitive)!;
    const event = eventOf({ topic: name });
    expect(gets({ permissions: ['webhooks.add'] }, event)).toBe(0);
    expect(gets({ permissions: [...permissions] }, event)).toBe(1);
  });

  it('filters sealed data too, and reads no data without a filter', () => {
    const event = eventOf({ sealed: true }, sealer.seal(Buffer.from('{"total":13.0}')));
    expect([13, 14].map((total) => gets({ filter: { total } }, event))).toEqual([1, 0]);
    expect(gets({}, eventOf({}, 'not JSON'))).toBe(1);
  });
});

describe('the directory', () => {
  it('answers as a scan of the newest versions would, whatever order they came in', () => {
    const entries = ['*', 'order.*', '*.created', 'order.created', 'Cart.Updated', 'gift.sent'];
    const changes = fc.array(
      fc.tuple(
        fc.constantFrom('a', 'b', 'c'),
        fc.nat(5),
        fc.option(fc.subarray(entries, { minLength: 1 })),
      ),
    );
    fc.assert(
      fc.property(changes, (list) => {
        const directory = new Directory(sealer);
        const newest = new Map<string, ReturnType<typeof change>>();
        for (const [id, version, topics] of list) {
          const record = change(id, version, topics && subscriptionOf({ id, topics }));
          directory.apply(record);
          if (version > (newest.get(id)?.version ?? -1)) newest.set(id, record);
          for (const topic of ['order.created', 'cart.updated', 'gift.sent']) {
            const event = eventOf({ topic });
            const wanting = [...newest.values()].filter(
              ({ state }) =>
                state && subscriptionWants(state, event, directory.topicOf(topic), sealer),
            );
            const ids = (found: { id: string }[]) => found.map(({ id }) => id).sort();
            expect(ids(directory.subscriptionsFor(event))).toEqual(ids(wanting));
          }
        }
      }),
      { seed: 1 },
    );
  });

  it('keeps a subscription whose next version is the very same state', () => {
    const [directory, state] = [new Directory(sealer), subscriptionOf()];
    for (const version of [1, 2]) directory.apply(change('s', version, state));
    expect(directory.subscriptionsFor(eventOf())).toEqual([state]);
  });

  it('forgets a revoked key, even if its creation is repeated', () => {
    const directory = new Directory(sealer);
    const heard = jest.fn();
    directory.onChange(heard);
    const created: any = { kind: 'api_key', id: 'k', version: 1, state: { id: 'k', hash: 'h' } };
    directory.apply(created);
    expect(directory.apiKeyByHash('h')).toBe(created.state);
    directory.apply({ ...created, version: 2, state: null });
    directory.apply(created);
    expect([directory.apiKeyByHash('h'), directory.apiKey('k')]).toEqual([undefined, undefined]);
    expect([directory.isEmpty, directory.hasSeen('api_key', 'k')]).toEqual([false, true]);
    expect(heard).toHaveBeenCalledTimes(2);
  });

  it('reads past records that it cannot use, and keeps the last good state', async () => {
    const values = [
      Buffer.from('junk'),
      encodeDirectoryRecord(change('s', 1, subscriptionOf())),
      null,
      encodeDirectoryRecord(change('s', 2, { tenantId: 'acme' } as Subscription)),
      encodeDirectoryRecord({ kind: 'later', id: 'x', version: 1, state: {} } as any),
      encodeDirectoryRecord(change('t', 1, subscriptionOf({ id: 't' }))),
    ];
    const follow = async (_: string, { handle }: any) => ({
      catchUp: async () => handle(values.map((value, offset) => ({ value, offset }))),
    });
    const directory = new Directory(sealer);
    await directory.open({ follow } as any);
    expect(directory.subscriptionsFor(eventOf()).map(({ id }) => id)).toEqual(['s', 't']);
  });
});

describe('what a newer version wrote', () => {
  it.each<[object, boolean]>([
    [{ later: null }, true],
    [{ later: 'x' }, false],
    [{ signature: 'later' }, false],
    [{ constructor: 'x' }, false],
    [{ profile: 'later' }, false],
    [{ abandonmentRule: 'later' }, false],
    [{ previousSecret: { secret: 's', until: 1, scheme: 'ed25519' } }, false],
    [{ filter: { total: { $between: [1, 2] } } }, false],
  ])('is told from %j, and still gets its deliveries', (fields, isSupported) => {
    const directory = new Directory(sealer);
    directory.apply(change('s', 1, subscriptionOf(fields)));
    expect(directory.supports('subscription', 's')).toBe(isSupported);
    const event = eventOf({ topic: 'cart.abandoned', abandonmentRule: 'inactivity' });
    expect(directory.subscriptionsFor(event)).toHaveLength(1);
  });

  it('is counted until it is changed back or deleted, whatever its kind', async () => {
    const directory = new Directory(sealer);
    const apply = async (kind: string, version: number, state: object | null) => {
      directory.apply({ kind, id: 'x', version, state } as any);
      return /^cartwire_directory_unsupported (\d+)/m.exec(await renderMetrics())?.[1];
    };
    expect(await apply('later', 1, {})).toBe('1');
    expect(await apply('tenant', 1, { abandonment: { reminders: [1] } })).toBe('2');
    expect(directory.supportedTenant('x')).toBeUndefined();
    expect(await apply('tenant', 2, { abandonment: {} })).toBe('1');
    expect(await apply('later', 2, null)).toBe('0');
  });
});

test('the events of a deleted tenant do not pass to a new one with its id', () => {
  const directory = new Directory(sealer);
  const lives = (...times: number[]) =>
    times.map((receivedAt) => directory.hasLivingTenant(eventOf({ receivedAt }).header));
  const change = (version: number, state: unknown) =>
    directory.apply({ kind: 'tenant', id: 'acme', version, state } as any);
  change(1, { createdAt: 100 });
  expect(lives(99, 150)).toEqual([true, true]);
  change(2, null);
  expect(lives(150)).toEqual([false]);
  change(3, { createdAt: 200 });
  expect(lives(150, 200)).toEqual([false, true]);
});
