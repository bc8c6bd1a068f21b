import { encodeFact, isUntrackedSuccess, NO_BYTES } from '@cartwire/schema';
import fc from 'fast-check';
import { concernsTimers } from './timer';

it('no fact that the scheduler leaves unparsed concerns a timer', () => {
  const flags = ['tracked', 'test', 'ordered', 'orderedBySeries', 'unmatched'];
  const delivery = fc.record(Object.fromEntries(flags.map((name) => [name, fc.constant(true)])), {
    requiredKeys: [],
  });
  const state = fc.constantFrom('succeeded', 'failed', 'skipped', 'retrying', 'parked', 'leased');
  const fact = fc.record(
    { delivery, standing: fc.record({ state }), series: fc.constant({ id: 's' }) },
    { requiredKeys: ['delivery', 'standing'] },
  );
  const unparsed = fc
    .sample(fact, { seed: 22, numRuns: 2000 })
    .filter((header) => isUntrackedSuccess(encodeFact({ header, data: NO_BYTES })));
  expect(unparsed.length).toBeGreaterThan(0);
  expect(unparsed.filter(concernsTimers)).toEqual([]);
});
