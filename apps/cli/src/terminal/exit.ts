import { printable } from './output';

/** A refusal that the user can act on. Its message is all that is shown. */
export class CommandError extends Error {}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** To standard error. The stack is shown for our own bugs, and at the debug level. */
export function reportFailure(error: unknown, json: boolean): void {
  const isBug = error instanceof TypeError || error instanceof ReferenceError;
  const withStack = isBug || process.env.CARTWIRE_LOG_LEVEL === 'debug';
  const text = (withStack && error instanceof Error && error.stack) || messageOf(error);
  process.stderr.write(
    json ? `${JSON.stringify({ error: text })}\n` : `cartwire: ${printable(text)}\n`,
  );
}

/** Once the output has drained, whatever a start that was cut short has left open. */
export function exitWith(code: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}
