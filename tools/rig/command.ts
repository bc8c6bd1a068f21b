import { InvalidArgumentError } from 'commander';

export function positive(text: string): number {
  const value = Number(text);
  if (!Number.isFinite(value) || value <= 0) throw new InvalidArgumentError('It must be above 0.');
  return value;
}

/** Exits by itself, as a failed run may leave a load or a timer going. */
export function runAndExit(main: () => Promise<boolean>): void {
  void main()
    .catch((error: unknown) => {
      console.error(error);
      return false;
    })
    .then((passed) => process.stdout.write('', () => process.exit(passed ? 0 : 1)));
}
