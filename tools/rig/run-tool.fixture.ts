import { cleanEnvironment, ensureBuilt, WatchedProcess, WORKSPACE_ROOT } from '@cartwire/testing';
import { join } from 'node:path';

/** Runs a built tool to its end, and returns the JSON that it printed. */
export async function runTool(name: string, args: string[]) {
  await ensureBuilt();
  const path = join(WORKSPACE_ROOT, 'dist', 'tools', `${name}.js`);
  const run = new WatchedProcess(process.execPath, [path, ...args], { env: cleanEnvironment() });
  const { code } = await run.ended;
  if (code !== 0) throw new Error(`${name} ended with ${code}:\n${run.output.slice(-8000)}`);
  return JSON.parse(run.stdout);
}
