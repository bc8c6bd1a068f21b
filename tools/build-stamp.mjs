// Says whether dist/ was built from the sources as they are now. Needs no installed package.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const STAMP = join(root, 'dist', '.stamp');
const FOLDERS = ['apps', 'libs', 'tools'];
const FILES = ['package.json', 'package-lock.json', 'tsconfig.base.json', '.swcrc'];
const NOT_BUILT = /\.(spec|fixture)\.tsx?$|^node_modules$/;

function sourcesIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !NOT_BUILT.test(name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? sourcesIn(path) : [path];
    });
}

/** By content, so that a copy or a checkout of the same files is not stale. */
export function sourceDigest(folders = FOLDERS, files = FILES) {
  const hash = createHash('sha1');
  for (const path of [...files, ...folders.flatMap(sourcesIn)].sort()) {
    if (existsSync(join(root, path))) hash.update(path).update(readFileSync(join(root, path)));
  }
  return hash.digest('hex');
}

export function isBuilt() {
  return (
    ['.stamp', 'cartwire.js', 'dashboard/index.html'].every((name) =>
      existsSync(join(root, 'dist', name)),
    ) && readFileSync(STAMP, 'utf8') === sourceDigest()
  );
}

export function markBuilt(digest) {
  writeFileSync(STAMP, digest);
}
