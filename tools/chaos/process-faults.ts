import { SERVICE_NAMES } from '@cartwire/testing';
import { shuffled } from './dice';
import type { Scenario } from './scenario';
import { underLoad } from './under-load';

export const kill: Scenario = {
  title: '`kill -9` of each service in turn',
  run: underLoad(async ({ rig, options, ledger, next }) => {
    for (const name of shuffled(options.seed, SERVICE_NAMES)) {
      await next(`Killing ${name}`);
      await rig.product.process(name).kill();
      await rig.product.process(name).start();
      // A kill of a process that has yet to get its partitions back would interrupt nothing.
      await ledger.settle(Math.floor(ledger.published * 0.95));
    }
  }),
};

export const rolling: Scenario = {
  title: 'Rolling restart, two replicas of each',
  layout: { replicas: Object.fromEntries(SERVICE_NAMES.map((name) => [name, 2])) },
  run: underLoad(
    async ({ rig, options, next }) => {
      for (const replica of [0, 1]) {
        for (const name of shuffled(options.seed + replica, SERVICE_NAMES)) {
          await next(`Restarting ${name} ${replica + 1}`);
          await rig.product.process(name, replica).restart();
        }
      }
    },
    { mayRepeat: false },
  ),
};
