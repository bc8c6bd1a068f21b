import { createHash } from 'node:crypto';

/** From 0 up to 1. The same seed and name give the same number, in whatever order they are asked. */
export function roll(seed: number, name: string | number): number {
  return createHash('sha256').update(`${seed}:${name}`).digest().readUInt32BE() / 2 ** 32;
}

export function shuffled<Item extends string>(seed: number, items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => roll(seed, a) - roll(seed, b));
}
