import type { TestTenant } from '@cartwire/testing';
import type { Rig } from '../rig/rig';
import type { BenchRun, ProductPlan } from './bench-run';
import type { Measurement } from './measure';

export type Workload = (rig: Rig, tenants: TestTenant[]) => Promise<Measurement>;

export interface Side extends ProductPlan {
  name: string;
}

/** Each side's median round by `by`. `label` is added to the sides' names. */
export type Compare = (
  workload: Workload,
  by: (round: Measurement) => number,
  label?: string,
) => Promise<[Measurement, Measurement]>;

/** Two products take turns, so that a drift in the machine's speed touches both alike. */
export function sideBySide(
  run: BenchRun,
  sides: [Side, Side],
  warmUp: Workload,
  work: (compare: Compare, warmUp: (workload: Workload) => Promise<void>) => Promise<void>,
): Promise<void> {
  const [first, second] = sides;
  return run.withProduct(first.name, first, (...one) =>
    run.withProduct(second.name, second, async (...other) => {
      const products = [one, other] as const;
      const runOnBoth = async (workload: Workload): Promise<void> => {
        for (const product of products) await workload(...product);
      };
      const compare: Compare = async (workload, by, label) => {
        const nameOf = (side: 0 | 1): string =>
          [label, sides[side].name].filter(Boolean).join(', ');
        const rounds: [Measurement[], Measurement[]] = [[], []];
        for (let round = 0; round < run.options.rounds; round++) {
          for (const side of round % 2 === 0 ? ([0, 1] as const) : ([1, 0] as const)) {
            rounds[side].push(await run.round(nameOf(side), () => workload(...products[side])));
          }
        }
        return [run.record(nameOf(0), rounds[0], by), run.record(nameOf(1), rounds[1], by)];
      };
      await runOnBoth(warmUp);
      await work(compare, runOnBoth);
    }),
  );
}
