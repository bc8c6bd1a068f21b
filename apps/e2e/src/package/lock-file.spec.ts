import { WORKSPACE_ROOT } from '@cartwire/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (name: string) => readFileSync(join(WORKSPACE_ROOT, name), 'utf8');
const { packages } = JSON.parse(read('package-lock.json'));

it("names no registry, so that each machine installs from its own, and checks each package's hash", () => {
  const installed = Object.entries<any>(packages).filter(
    ([path, { inBundle }]) => path && !inBundle,
  );
  expect(installed.filter(([, { resolved, integrity }]) => resolved || !integrity)).toEqual([]);
  expect(read('.npmrc')).not.toMatch(/registry\s*=|:\/\//);
});

it('agrees with package.json, as npm ci demands', () => {
  const { dependencies, devDependencies } = JSON.parse(read('package.json'));
  expect(packages['']).toMatchObject({ dependencies, devDependencies });
});
