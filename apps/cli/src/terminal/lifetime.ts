import { CommandError, exitWith, reportFailure } from './exit';

/** One Ctrl-C arrives twice under npm: from the terminal, and passed on. */
const SAME_KEYPRESS_MS = 1000;
/** Outlasts the longest attempt. Only an unreachable log or database holds a stop for longer. */
const STOP_TIMEOUT_MS = 75_000;

/** The run of a command that holds things open, until its work is done or it is asked to stop. */
export class Lifetime {
  /** Resolves on Ctrl-C, SIGTERM, a closed terminal, or the end of a parent that holds an IPC channel. */
  readonly stopRequested: Promise<void>;
  private readonly cleanups: (() => Promise<void> | void)[] = [];
  private requestedAt: number | undefined;

  private constructor() {
    this.stopRequested = new Promise((resolve) => {
      const request = (): void => {
        this.requestedAt ??= Date.now();
        resolve();
      };
      for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, request);
      if (process.send && !process.connected) request();
    });
    process.on('SIGINT', () => {
      if (Date.now() - (this.requestedAt ?? Infinity) > SAME_KEYPRESS_MS) exitWith(130);
    });
  }

  /** Runs the work, and then its cleanups in reverse, also after a failure or a request to stop. */
  static async run(work: (lifetime: Lifetime) => Promise<void>): Promise<void> {
    const lifetime = new Lifetime();
    try {
      await Promise.race([work(lifetime), lifetime.stopRequested]);
    } finally {
      await lifetime.cleanUp();
    }
  }

  get stopping(): boolean {
    return this.requestedAt !== undefined;
  }

  defer(cleanup: () => Promise<void> | void): void {
    this.cleanups.push(cleanup);
  }

  private async cleanUp(): Promise<void> {
    this.requestedAt ??= Date.now();
    const timer = setTimeout(() => {
      const message =
        'Gave up waiting for a clean stop. Unfinished work is repeated at the next start.';
      reportFailure(new CommandError(message), false);
      exitWith(1);
    }, STOP_TIMEOUT_MS);
    for (let cleanup; (cleanup = this.cleanups.pop());) {
      try {
        await cleanup();
      } catch (error) {
        reportFailure(error, false);
        process.exitCode = 1;
      }
    }
    clearTimeout(timer);
  }
}
