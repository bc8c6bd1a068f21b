import { Command } from 'commander';

import { SERVICE_NAMES } from './start/services';
import type { StartOptions } from './start/start-command';
import { Output } from './terminal/output';

/** Each command's code is loaded when it runs, so that the small ones start at once. */
export function createProgram(): Command {
  const program = new Command('cartwire')
    .description('Signed, retried, logged and traced webhooks for commerce platforms')
    .option('--json', 'print each result as one line of JSON')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help for the usage.');
  const output = (): Output => new Output(program.opts<{ json?: boolean }>().json === true);

  program
    .command('start')
    .description('run all five services in one process, or only those named')
    .argument('[service...]', SERVICE_NAMES.join(', '))
    .option('--local-kafka', 'run a local Kafka too, and each service as a process of its own')
    .option('--quiet', 'print only log lines')
    .action(async (named: string[], options: StartOptions) =>
      (await import('./start/start-command')).start(named, options, output()),
    );
  program
    .command('kafka')
    .description('run a single-node Apache Kafka on 127.0.0.1:$KAFKA_PORT (9092); needs Java')
    .action(async () => (await import('./start/start-command')).kafka(output()));
  return program;
}
