import { get } from 'node:http';
import { type Ending, WatchedProcess } from './watched-process';
import { CARTWIRE_BIN } from './workspace';

export const SERVICE_NAMES = [
  'subscription-api',
  'event-ingest',
  'cart-abandonment-detector',
  'dispatcher',
  'retry-scheduler',
] as const;
export type ServiceName = (typeof SERVICE_NAMES)[number];

/** A probe answers from memory; one that takes longer is asked again. */
const PROBE_TIMEOUT_MS = 5000;

/** One `cartwire start`. It keeps its ports and its logs from one start to the next. */
export class ProductProcess {
  private readonly runs: WatchedProcess[] = [];

  constructor(
    readonly services: ServiceName[],
    /** Changes take effect at the next start. */
    readonly env: NodeJS.ProcessEnv,
    private readonly nodeArguments: string[] = [],
    private readonly bin = CARTWIRE_BIN,
  ) {}

  get url(): string {
    return `http://127.0.0.1:${String(this.env.CARTWIRE_PORT)}`;
  }

  /** Undefined while it does not run. */
  get pid(): number | undefined {
    const run = this.runs.at(-1);
    return run?.ending ? undefined : run?.child.pid;
  }

  logs(): string {
    return this.runs.map((run) => run.output).join('');
  }

  /** Resolves once `/readyz` answers 200, unless told not to wait. Does not start a second one. */
  async start({ wait = true } = {}): Promise<void> {
    if (this.pid === undefined) {
      const named = this.services.length === SERVICE_NAMES.length ? [] : this.services;
      const args = [...this.nodeArguments, this.bin, 'start', '--quiet', ...named];
      // Cartwire stops when the IPC channel closes, so it never outlives whoever started it.
      const stdio = ['ignore', 'pipe', 'pipe', 'ipc'] as const;
      this.runs.push(
        new WatchedProcess(process.execPath, args, { env: this.env, stdio: [...stdio] }),
      );
    }
    if (wait) await this.runs.at(-1)?.until('it was ready', () => this.isReady());
  }

  /** Not by `fetch`, whose failures take processor time from the services that are starting. */
  isReady(): Promise<boolean> {
    return new Promise((resolve) => {
      const options = { agent: false, signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) };
      get(`${this.url}/readyz`, options, (response) => {
        resolve(response.resume().statusCode === 200);
      }).on('error', () => resolve(false));
    });
  }

  /** SIGTERM. */
  async stop(): Promise<Ending | undefined> {
    return this.runs.at(-1)?.stop();
  }

  /** `kill -9`. */
  async kill(): Promise<void> {
    await this.runs.at(-1)?.stop('SIGKILL');
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }
}
