import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { BenchRun } from './bench-run';
import type { Measurement } from './measure';
import { HTTP_SECONDS, WARM_UP_SECONDS } from './speed-cases';
import { overHttp } from './workloads';

const NAMES = { off: 'HTTP, tracing off', on: 'HTTP, tracing 10%' };

/** Two products take turns, so that a drift in the machine's speed touches both alike. */
export async function runTracing(run: BenchRun): Promise<void> {
  let exportedBytes = 0;
  const collector = createServer((request, response) => {
    request.on('data', (chunk: Buffer) => (exportedBytes += chunk.length));
    request.on('end', () => response.end());
  });
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${(collector.address() as AddressInfo).port}`,
    OTEL_TRACES_SAMPLER: 'parentbased_traceidratio',
    OTEL_TRACES_SAMPLER_ARG: '0.1',
  };
  const rounds = { off: [] as Measurement[], on: [] as Measurement[] };
  try {
    await run.withProduct('tracing-off', {}, (plain, plainTenants) =>
      run.withProduct('tracing-on', { env }, async (traced, tracedTenants) => {
        const send = {
          off: (seconds: number) => overHttp(plain, plainTenants, run.scaled(seconds)),
          on: (seconds: number) => overHttp(traced, tracedTenants, run.scaled(seconds)),
        };
        await send.off(WARM_UP_SECONDS);
        await send.on(WARM_UP_SECONDS);
        while (rounds.on.length < run.options.rounds) {
          for (const side of ['off', 'on'] as const)
            rounds[side].push(
              await run.roundAgainstBare(NAMES[side], () => send[side](HTTP_SECONDS)),
            );
        }
      }),
    );
  } finally {
    collector.close().closeAllConnections();
  }
  if (exportedBytes === 0) throw new Error('Tracing was on, and no span was exported.');
  const rate = (side: 'off' | 'on'): number =>
    run.record(NAMES[side], rounds[side], ({ perSecond }) => perSecond).perSecond;
  const value = (100 / rate('off')) * rate('on');
  run.findings.push({ name: 'Tracing at 10%', value, unit: '% of tracing off', atLeast: 90 });
}
