import { CARTWIRE_BIN, freePort, type Tool, waitFor, WatchedProcess } from '@cartwire/testing';
import { execFileSync, type SpawnOptions } from 'node:child_process';

export const PS: Tool = { commands: ['ps'], install: 'apt-get install procps' };
export const READY = /Cartwire is ready at (\S+)/;

/** Variables that keep a Cartwire off the default ports. The one above the HTTP port is free too. */
export async function ownPorts() {
  return {
    CARTWIRE_PORT: String(await freePort(2)),
    CARTWIRE_GRPC_PORT: String(await freePort()),
    KAFKA_PORT: String(await freePort()),
  };
}

function liveProcesses() {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,comm='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent, , name]) => ({ pid: Number(pid), parent: Number(parent), name }));
}

/** A command as a shell runs it: the leader of a process group, to all of which Ctrl-C goes. */
export class Job extends WatchedProcess {
  /** Each whole line of standard output. */
  get json(): any[] {
    return this.stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  }

  descendants() {
    const all = liveProcesses();
    const below = (pid?: number): typeof all =>
      all.filter(({ parent }) => parent === pid).flatMap((each) => [each, ...below(each.pid)]);
    return below(this.child.pid);
  }

  signal(signal: NodeJS.Signals) {
    try {
      if (!this.ending) process.kill(-this.child.pid!, signal);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
    }
    return this.ended;
  }

  /** Waits until nothing is left of it, in any process group. Returns the names of what it had started. */
  async endAll(signal: NodeJS.Signals) {
    const started = this.descendants();
    await this.signal(signal);
    const isLeft = ({ pid }: { pid: number }) => started.some((each) => each.pid === pid);
    await waitFor(() => !liveProcesses().some(isLeft), { what: 'its processes to end' });
    return started.map(({ name }) => name);
  }

  async succeeds() {
    const { code } = await this.ended;
    if (code === 0) return this;
    throw new Error(`${this.child.spawnargs.join(' ')} ended with ${code}:\n${this.output}`);
  }

  /** Returns its message. */
  async fails() {
    expect({ ...(await this.ended), output: this.output }).toMatchObject({ code: 1 });
    return this.stderr;
  }
}

/** Runs commands with one folder and environment, and ends those that are left. */
export class Terminal {
  private readonly jobs: Job[] = [];

  constructor(
    readonly cwd: string,
    readonly env: NodeJS.ProcessEnv,
  ) {}

  run([command, ...args]: string[], { env, ...options }: SpawnOptions = {}) {
    const job = new Job(command, args, {
      cwd: this.cwd,
      env: { ...this.env, ...env },
      detached: true,
      stdio: 'pipe',
      ...options,
    });
    this.jobs.push(job);
    return job;
  }

  /** The workspace's built command. Arguments in a string are split at spaces. */
  cartwire(args: string | string[], env?: NodeJS.ProcessEnv) {
    const words = typeof args === 'string' ? args.split(' ') : args;
    return this.run([process.execPath, CARTWIRE_BIN, ...words], { env });
  }

  async close() {
    for (const job of this.jobs.splice(0).reverse()) await job.signal('SIGTERM');
  }
}
