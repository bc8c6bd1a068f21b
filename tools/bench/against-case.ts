import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { BenchRun } from './bench-run';
import { coresInUse } from './measure';
import { sideBySide, type Workload } from './side-by-side';
import {
  BURST_EVENTS,
  CALM,
  HTTP_SECONDS,
  httpFor,
  settleCalm,
  WARM_UP_SECONDS,
} from './speed-cases';
import { fromKafka, steadily } from './workloads';

/** Compares this build with that of another checkout, which runs on the same servers. */
export function runAgainst(run: BenchRun, folder: string, names: string[]): Promise<void> {
  const bin = resolve(folder, 'dist', 'cartwire.js');
  if (!existsSync(bin)) throw new Error(`${bin} is missing. Run "npm run build" in that folder.`);
  const flatOut: [string, string, Workload][] = [
    ['http', 'HTTP', httpFor(run, HTTP_SECONDS)],
    ['kafka', 'From Kafka', (rig, tenants) => fromKafka(rig, tenants, run.scaled(BURST_EVENTS))],
  ];
  const [other, own] = [{ name: 'the other build', bin }, { name: 'this build' }];
  return sideBySide(run, [other, own], httpFor(run, WARM_UP_SECONDS), async (compare, warmUp) => {
    for (const [, name, workload] of flatOut.filter(([key]) => names.includes(key))) {
      await warmUp(workload);
      const [theirs, ours] = await compare(workload, ({ perSecond }) => perSecond, name);
      const value = (100 * ours.perSecond) / theirs.perSecond;
      run.findings.push({ name, value, unit: '% of the other build’s rate' });
    }
    if (!names.includes('calm')) return;
    await warmUp(settleCalm(run));
    const name = `${CALM.perSecond} events a second`;
    const [theirs, ours] = await compare(
      (rig, tenants) => steadily(rig, tenants, CALM.perSecond, run.scaled(CALM.seconds)),
      coresInUse,
      name,
    );
    const value = (100 * coresInUse(ours)) / coresInUse(theirs);
    run.findings.push({ name, value, unit: '% of the other build’s cores' });
  });
}
