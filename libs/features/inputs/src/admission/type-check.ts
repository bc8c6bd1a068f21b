import { isJsonObject, type JsonType, type Member, members } from '@cartwire/json';

/** True if an object with these members surely meets the schema. */
export type TypeCheck = (found: readonly Member[]) => boolean;

interface Rule {
  /** Undefined where any will do. */
  types?: readonly unknown[];
  properties: Map<string, Rule>;
}

/** Keywords that ask nothing of the data. */
const ANNOTATIONS = new Set(['title', 'description', 'examples', 'default', '$comment']);

function ruleOf(schema: unknown): Rule | undefined {
  if (!isJsonObject(schema)) return undefined;
  const { type, properties = {}, ...others } = schema;
  if (!isJsonObject(properties) || !Object.keys(others).every((name) => ANNOTATIONS.has(name)))
    return undefined;
  const rule: Rule = { types: type === undefined ? type : [type].flat(), properties: new Map() };
  for (const [name, inner] of Object.entries(properties)) {
    const innerRule = ruleOf(inner);
    if (!innerRule) return undefined;
    rule.properties.set(name, innerRule);
  }
  return rule;
}

function allows({ types }: Rule, type: JsonType): boolean {
  return types?.includes(type) ?? true;
}

function passes({ properties }: Rule, found: readonly Member[]): boolean {
  return found.every((member) => {
    const rule = properties.get(member.name);
    if (!rule) return true;
    const { type } = member;
    if (!allows(rule, type)) return false;
    return type !== 'object' || rule.properties.size === 0 || passes(rule, members(member.value));
  });
}

/**
 * For a schema that only says what types its fields have, as the catalogue's do. A value's first byte
 * tells its type, so sound data need not be parsed, which would cost more than all else in reading it.
 */
export function compileTypeCheck(schema: unknown): TypeCheck | undefined {
  const rule = ruleOf(schema);
  return rule && allows(rule, 'object') ? (found) => passes(rule, found) : undefined;
}
