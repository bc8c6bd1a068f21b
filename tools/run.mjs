// What the npm scripts run, so that each works in a fresh clone with only Node:
//   run.mjs cartwire ARGS   installs and builds if needed, then runs the command
//   run.mjs jest ARGS       installs if needed, then runs the tests
//   run.mjs TOOL ARGS       as the first, for tools/TOOL/main.ts
//   run.mjs prepare         npm's hook on install and pack, and on an install from a git URL
import { spawnSync } from 'node:child_process';
import { lstatSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

import { isBuilt, root } from './build-stamp.mjs';

/** How soon we notice that npm was killed. */
const PARENT_CHECK_MS = 200;

const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Output goes to stderr, which leaves stdout to the command that was asked for. */
function step(title, command, args) {
  console.error(`${title}…`);
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) fail(`${title} failed.`);
}

function checkNode() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    fail(`Cartwire needs Node ${oldest} or later, and this is ${process.versions.node}.`);
  }
}

function installedVersion(name) {
  try {
    return readJson(`node_modules/${name}/package.json`).version;
  } catch {
    return undefined;
  }
}

function ensureInstalled(...kinds) {
  const manifest = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  const stale = kinds
    .flatMap((kind) => Object.keys(manifest[kind]))
    .filter((name) => installedVersion(name) !== packages[`node_modules/${name}`]?.version);
  if (stale.length === 0) return;
  // `npm ci` would empty the folder that the link leads to.
  if (lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    fail(`node_modules is a link to packages that differ from the lock file: ${stale.join(', ')}.`);
  }
  step('Installing packages', 'npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit']);
}

/** In this process, so that signals and exit codes need no relay. */
function become(path, args) {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, PARENT_CHECK_MS).unref();
  process.argv = [process.execPath, join(root, path), ...args];
  createRequire(import.meta.url)(join(root, path));
}

function ensureBuilt() {
  if (isBuilt()) return ensureInstalled('dependencies');
  ensureInstalled('dependencies', 'devDependencies');
  step('Building', process.execPath, ['tools/build.mjs']);
}

const [target, ...args] = process.argv.slice(2);
checkNode();
if (target === 'prepare' && process.env.npm_command === 'exec') {
  // In a clone, npm runs this hook before every `npx cartwire`.
  ensureBuilt();
} else if (target === 'prepare') {
  // An install without development packages has no compiler, and uses a dist/ built before.
  if (installedVersion('esbuild'))
    step('Building', process.execPath, ['tools/build.mjs', '--types']);
} else if (target === 'jest') {
  ensureInstalled('dependencies', 'devDependencies');
  become('node_modules/jest/bin/jest.js', args);
} else {
  ensureBuilt();
  become(target === 'cartwire' ? 'dist/cartwire.js' : `dist/tools/${target}.js`, args);
}
