// Bundles the workspace into dist/. SWC compiles each file first, because Nest needs decorator
// metadata and esbuild cannot emit it. Packages stay outside the bundle.
//   --if-stale  do nothing when dist/ matches the sources
//   --types     also write the declarations of `cartwire/verify`, which only the package needs
import { transformFile } from '@swc/core';
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

import { buildDashboard } from './build-dashboard.mjs';
import { isBuilt, markBuilt, root, sourceDigest } from './build-stamp.mjs';
import { writeWhole } from './write-whole.mjs';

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

/**
 * Nest and TypeORM need the names of classes kept. esbuild also names each closure as it is made,
 * which costs the path of an event several percent. An arrow function has no prototype.
 */
function namingClassesOnly(code) {
  const helper = 'var __name = (target, value) => ';
  return code.replace(helper, `${helper}!target.prototype ? target : `);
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
  for (const { path, text } of outputFiles) {
    writeWhole(
      path,
      path.endsWith('.js') ? namingClassesOnly(text) : text,
      text.startsWith('#!') ? 0o755 : 0o644,
    );
  }
  await buildDashboard();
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
