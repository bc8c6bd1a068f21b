// The second half of the build. esbuild joins the compiled files, so that a call from one library
// to another costs nothing. Packages stay outside the bundle, and the large ones are joined into another.
import { build } from 'esbuild';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';

import { compiledPath } from './compile.mjs';
import { JOINED, packageOf } from './join-packages.mjs';
import { root } from './workspace.mjs';
import { writeWhole } from './write-whole.mjs';

const loadCompiled = {
  name: 'compiled',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(join(root, compiledPath(relative(root, path)))),
      loader: 'js',
    }));
  },
};

/** Only for the command. What the package exports must share its users' Nest and kafkajs. */
const loadJoined = {
  name: 'joined',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path }) => {
      if (JOINED.includes(path)) return { path, namespace: 'joined' };
      if (!JOINED.includes(packageOf(path))) return undefined;
      return { errors: [{ text: `Add ${path} to JOINED in tools/build/join-packages.mjs.` }] };
    });
    bundler.onResolve({ filter: /./, namespace: 'joined' }, () => ({ external: true }));
    bundler.onLoad({ filter: /./, namespace: 'joined' }, ({ path }) => ({
      contents: `module.exports = require('./load-joined.js').loadJoined('${path}');`,
    }));
  },
};

/** `entries` maps a name under dist/ to its source. A `*` in both stands for any folder. */
function expandEntries(entries) {
  return Object.entries(entries).flatMap(([name, source]) => {
    const folders = source.includes('*') ? readdirSync(join(root, source.split('*')[0])) : [''];
    return folders
      .map((folder) => ({ out: name.replace('*', folder), in: source.replace('*', folder) }))
      .filter((entry) => existsSync(join(root, entry.in)));
  });
}

async function bundleWith(plugins, entries, keepNames) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: expandEntries(entries),
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    target: 'node20',
    packages: 'external',
    // One export of ours loads another as its users do.
    external: ['cartwire/*'],
    // `await import()` becomes a `require` at that place, so a package still loads only when needed.
    supported: { 'dynamic-import': false },
    // Without it, the second of two classes with one name gets a suffix. With it, esbuild names each
    // closure as it is made, which is slow, so the product goes without and relies on no class's name.
    keepNames,
    // Bundling turns each constant into a variable, which V8 reads anew at every use. This puts its value there.
    minifySyntax: true,
    sourcemap: true,
    write: false,
    logLevel: 'silent',
    plugins: [loadCompiled, ...plugins],
  });
  for (const { path, text } of outputFiles) {
    writeWhole(path, text, text.startsWith('#!') ? 0o755 : 0o644);
  }
}

export async function bundle({ entries, joinedEntries, keepNames = false }) {
  await Promise.all([
    bundleWith([], entries, keepNames),
    joinedEntries && bundleWith([loadJoined], joinedEntries, keepNames),
  ]);
}
