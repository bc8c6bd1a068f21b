import { poll } from '@cartwire/local';
import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';

/** A long run keeps only the end of its output. */
const KEPT_CHARACTERS = 4_000_000;
/** Enough of the output to explain a failure. */
const QUOTED_CHARACTERS = 6000;
/** Several processes starting at once on a busy machine. */
const WAIT_MS = 110_000;
/** Outlasts the longest attempt, which a stopping dispatcher lets finish. */
const STOP_TIMEOUT_MS = 45_000;

export interface Ending {
  code: number | null;
  signal: NodeJS.Signals | null;
}

/** A child process whose output is kept, and which can be waited for. */
export class WatchedProcess {
  readonly child: ChildProcess;
  readonly ended: Promise<Ending>;
  ending: Ending | undefined;
  stdout = '';
  stderr = '';
  /** Both streams, in order of arrival. */
  output = '';

  constructor(command: string, args: string[], options: SpawnOptions = {}) {
    this.child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
    for (const stream of ['stdout', 'stderr'] as const) {
      this.child[stream]?.setEncoding('utf8').on('data', (text: string) => {
        this[stream] = bounded(this[stream] + text);
        this.output = bounded(this.output + text);
      });
    }
    this.child.on('error', (error) => (this.output += error.message));
    this.ended = new Promise((resolve) => {
      this.child.once('close', (code, signal) => resolve((this.ending = { code, signal })));
    });
  }

  /** Fails with the output as soon as the process ends, or on a timeout. */
  async until(
    what: string,
    met: () => boolean | Promise<boolean>,
    timeoutMs = WAIT_MS,
  ): Promise<void> {
    const isOver = await poll(async () => this.ending !== undefined || (await met()), timeoutMs);
    // Asked again only after an end, as an overloaded process may be ready and then for a moment not.
    if (isOver && (!this.ending || (await met()))) return;
    const state = this.ending ? `ended with ${JSON.stringify(this.ending)}` : 'timed out';
    const command = this.child.spawnargs.join(' ');
    throw new Error(
      `${command} ${state} before ${what}:\n${this.output.slice(-QUOTED_CHARACTERS)}`,
    );
  }

  async printed(pattern: RegExp, timeoutMs?: number): Promise<RegExpExecArray> {
    await this.until(`printing ${String(pattern)}`, () => pattern.test(this.output), timeoutMs);
    return pattern.exec(this.output) as RegExpExecArray;
  }

  /** Signals it and waits for its end. One that does not end in time is killed. */
  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Ending> {
    this.child.kill(signal);
    const timer = setTimeout(() => this.child.kill('SIGKILL'), STOP_TIMEOUT_MS);
    return this.ended.finally(() => clearTimeout(timer));
  }
}

/** Cuts seldom, as cutting copies the text. */
function bounded(text: string): string {
  return text.length > 2 * KEPT_CHARACTERS ? text.slice(-KEPT_CHARACTERS) : text;
}
