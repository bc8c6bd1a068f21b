#!/usr/bin/env node
import { createProgram } from './program';
import { exitWith, reportFailure } from './terminal/exit';

// A reader such as `head` has seen enough. Commands that run on then stop as on any signal.
process.stdout.on('error', () => process.emit('SIGTERM'));

const program = createProgram();
program.parseAsync().then(
  () => exitWith(Number(process.exitCode ?? 0)),
  (error: unknown) => {
    reportFailure(error, program.opts<{ json?: boolean }>().json === true);
    exitWith(1);
  },
);
