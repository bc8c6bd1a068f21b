/** Anything with a star, so that a misshapen pattern is not mistaken for a name. */
export function isPattern(entry: string): boolean {
  return entry.includes('*');
}

/** `*`, `order.*` or `*.created` against a canonical name. The star may span several parts. */
export function patternMatches(pattern: string, name: string): boolean {
  const plain = pattern.trim().toLowerCase();
  if (plain === '*') return true;
  if (plain.endsWith('.*')) return name.startsWith(plain.slice(0, -1));
  return plain.startsWith('*.') && name.endsWith(plain.slice(1));
}
