#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { PACKAGE_ROOT } from './package-root';
import { createProgram } from './program/program';
import { exitWith, reportFailure } from './terminal/exit';

function packageVersion(): string {
  const manifest = readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

// A reader such as `head` has seen enough. Commands that run on then stop as on any signal.
process.stdout.on('error', () => process.emit('SIGTERM') || process.exit());

const program = createProgram(packageVersion());
program.parseAsync().then(
  () => exitWith(Number(process.exitCode ?? 0)),
  (error: unknown) => {
    reportFailure(error, program.opts<{ json?: boolean }>().json === true);
    exitWith(1);
  },
);
