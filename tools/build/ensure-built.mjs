// Nx decides what to build, but takes seconds to start, and `npx cartwire` comes here before every
// command. So Nx is asked only if a file has been touched since it last was.
import { existsSync, readdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';

import { ensureInstalled } from './install.mjs';
import { runNx } from './run-nx.mjs';
import { fail, root } from './workspace.mjs';
import { writeWhole } from './write-whole.mjs';

const LAST_BUILD = join(root, '.nx', 'last-build');
const SOURCES = ['apps', 'libs', 'tools'];
const SETTINGS = ['.swcrc', 'nx.json', 'package.json', 'package-lock.json', 'tsconfig.base.json'];
const RESULTS = ['dist/cartwire.js', 'dist/packages.js', 'dist/dashboard/index.html'];
const NOT_BUILT = /\.(spec|fixture)\.tsx?$|^node_modules$/;

/** A folder's own time shows that a file has left it. */
function touchedSince(time, path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats || stats.ctimeMs >= time) return true;
  const names = stats.isDirectory() ? readdirSync(path) : [];
  return names.some((name) => !NOT_BUILT.test(name) && touchedSince(time, join(path, name)));
}

function isUntouched() {
  const built = statSync(LAST_BUILD, { throwIfNoEntry: false })?.mtimeMs;
  return (
    built !== undefined &&
    RESULTS.every((path) => existsSync(join(root, path))) &&
    ![...SOURCES, ...SETTINGS].some((path) => touchedSince(built, join(root, path)))
  );
}

export async function build(targets = ['build']) {
  ensureInstalled('build');
  console.error('Building…');
  // Written first, so that a file saved during the build counts as touched.
  const started = `${LAST_BUILD}.started.${process.pid}`;
  writeWhole(started, '');
  const succeeded = await runNx(['run-many', '--targets', ...targets], { quiet: true });
  renameSync(started, succeeded ? LAST_BUILD : `${LAST_BUILD}.failed`);
  if (!succeeded) fail('Building failed.');
}

export async function ensureBuilt() {
  if (isUntouched()) ensureInstalled('run');
  else await build();
}
