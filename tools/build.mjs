// Bundles the workspace into dist/. SWC compiles each file first, because Nest needs decorator
// metadata and esbuild cannot emit it. Packages stay outside the bundle.
//   --if-stale  do nothing when dist/ matches the sources
//   --types     also write the declarations of `cartwire/verify`, which only the package needs
import { transformFile } from '@swc/core';
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

import { isBuilt, markBuilt, root, sourceDigest } from './build-stamp.mjs';

const VERIFY = 'libs/signing/src/index.ts';

const swc = {
  name: 'swc',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const { code } = await transformFile(path, { cwd: root, sourceMaps: 'inline' });
      return { contents: code, loader: 'js' };
    });
  },
};

/** The command, the receivers' library, and each tools/NAME/main.ts as dist/tools/NAME.js. */
function entryPoints() {
  const tools = readdirSync(join(root, 'tools')).map((name) => [
    `tools/${name}`,
    `tools/${name}/main.ts`,
  ]);
  const all = [['cartwire', 'apps/cli/src/main.ts'], ['verify', VERIFY], ...tools];
  return Object.fromEntries(all.filter(([, path]) => existsSync(join(root, path))));
}

/** By renaming, so that a Cartwire which starts meanwhile never reads half a file. */
function writeWhole({ path, contents, text }) {
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  renameSync(draft, path);
}

async function bundle() {
  const digest = sourceDigest();
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: entryPoints(),
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    target: 'node20',
    packages: 'external',
    supported: { 'dynamic-import': false },
    keepNames: true,
    sourcemap: true,
    write: false,
    plugins: [swc],
  });
  outputFiles.forEach(writeWhole);
  markBuilt(digest);
}

function declareVerify() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tools/tsconfig.verify.json'], {
    cwd: root,
    stdio: 'inherit',
  });
}

if (!(process.argv.includes('--if-stale') && isBuilt())) await bundle();
if (process.argv.includes('--types')) declareVerify();
