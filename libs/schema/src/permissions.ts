import type { TopicDefinition } from './catalogue';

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

/** What it takes to see an event of the topic, or a delivery of one. */
export function permissionsFor(topic: TopicDefinition, hidden: boolean): readonly string[] {
  return hidden ? [...topic.permissions, ...topic.hiddenPermissions] : topic.permissions;
}
