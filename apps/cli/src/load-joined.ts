import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** The build writes both beside this file's bundle. */
const SOURCE = join(__dirname, 'packages.js');
const CACHE = join(__dirname, 'packages.cache');

type Loaders = Record<string, () => unknown>;

interface Joined {
  script: Script;
  loaders: Loaders;
  /** Starts the cache. V8 itself compares only its version, its flags and the length of the source. */
  stamp: Buffer;
}

let joined: Joined | undefined;

function readCache(stamp: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(CACHE);
    return cache.subarray(0, stamp.length).equals(stamp) ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Without a cache that fits, as under another version of Node or a V8 flag, V8 compiles the source. */
function open(): Joined {
  const source = readFileSync(SOURCE, 'latin1');
  const digest = source.slice(0, source.indexOf('\n'));
  const stamp = Buffer.from(`${digest} ${process.version} ${process.arch}`.padEnd(128));
  const script = new Script(source, { filename: SOURCE, cachedData: readCache(stamp) });
  const run = script.runInThisContext() as (...values: unknown[]) => void;
  const result = { exports: {} };
  run(result, createRequire(SOURCE), SOURCE, __dirname);
  return { script, loaders: result.exports, stamp };
}

/** What `require` would give. In the built command, each import of a joined package calls this. */
export function loadJoined(specifier: string): unknown {
  return (joined ??= open()).loaders[specifier]?.();
}

/** For the build. Loading the packages first puts every function that runs then into the cache. */
export function writeCache(): void {
  const { script, loaders, stamp } = open();
  for (const load of Object.values(loaders)) load();
  const draft = `${CACHE}.${process.pid}`;
  writeFileSync(draft, Buffer.concat([stamp, script.createCachedData()]));
  renameSync(draft, CACHE);
}
