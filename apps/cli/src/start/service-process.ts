import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

import { CommandError } from '../terminal/exit';
import type { Context } from './local-servers';

/** Keeps a service that fails at once from spinning. */
const RESTART_PAUSE_MS = 1000;

/** One service as a child of this process. It stops by itself if this process is killed. */
export class ServiceProcess {
  private child: ChildProcess | undefined;

  constructor(
    private readonly name: string,
    private readonly env: NodeJS.ProcessEnv,
    private readonly context: Context,
  ) {}

  /** Resolves once it is ready. From then on it is started again whenever it ends. */
  async start(): Promise<void> {
    const exit = this.launch();
    const ready = once(this.child as ChildProcess, 'message');
    if (await Promise.race([exit.then(() => true), ready.then(() => false)])) {
      throw new CommandError(`${this.name} did not start. Its reason is above.`);
    }
    void this.restartAfter(exit);
  }

  async stop(): Promise<void> {
    if (this.child?.kill('SIGTERM')) await once(this.child, 'exit');
  }

  private launch(): Promise<unknown> {
    // Detached, so that Ctrl-C reaches it only through us, in order.
    const child = fork(__filename, ['start', this.name, '--quiet'], {
      env: this.env,
      detached: true,
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    this.child = child;
    return new Promise((resolve) => child.once('exit', resolve).on('error', resolve));
  }

  private async restartAfter(firstExit: Promise<unknown>): Promise<void> {
    for (let exit = firstExit; ; exit = this.launch()) {
      await exit;
      await sleep(RESTART_PAUSE_MS);
      if (this.context.lifetime.stopping) return;
      this.context.output.note(`${this.name} ended unexpectedly. Starting it again.`);
    }
  }
}
