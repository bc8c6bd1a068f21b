/** `*` grants every permission. */
export function missingPermissions(
  granted: readonly string[],
  needed: readonly string[],
): string[] {
  return granted.includes('*') ? [] : needed.filter((permission) => !granted.includes(permission));
}

export function grantsAll(granted: readonly string[], needed: readonly string[]): boolean {
  return granted.includes('*') || needed.every((permission) => granted.includes(permission));
}
