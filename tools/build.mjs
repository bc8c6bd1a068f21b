// Bundles the workspace into dist/. SWC compiles each file first, because Nest needs decorator
// metadata and esbuild cannot emit it. Packages stay outside the bundle.
import { transformFile } from '@swc/core';
import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

const swc = {
  name: 'swc',
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const { code } = await transformFile(path, { cwd: root, sourceMaps: 'inline' });
      return { contents: code, loader: 'js' };
    });
  },
};

await build({
  absWorkingDir: root,
  entryPoints: { cartwire: 'apps/cli/src/main.ts' },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  supported: { 'dynamic-import': false },
  keepNames: true,
  sourcemap: true,
  plugins: [swc],
});
