import { elements, joinArray, joinObject, members } from '@cartwire/json';
import type { Subscription } from '@cartwire/schema';
import { isArray, isObject, withValue } from './json-text';

/** The names to keep at one level: each whole, or only some of what is beneath it. */
type Selection = Map<string, Selection | 'whole'>;

export type Selector = (data: Buffer) => Buffer;

const METAFIELDS = 'metafields';

function selectionOf(paths: readonly string[]): Selection {
  const root: Selection = new Map();
  for (const path of paths) {
    const names = path.split('.');
    let level = root;
    for (const [index, name] of names.entries()) {
      const beneath: Selection | 'whole' =
        index === names.length - 1 ? 'whole' : (level.get(name) ?? (new Map() as Selection));
      level.set(name, beneath);
      if (beneath === 'whole') break;
      level = beneath;
    }
  }
  return root;
}

function keptMembers(object: Buffer, selection: Selection): Buffer[] {
  return members(object).flatMap((member) => {
    const beneath = selection.get(member.name);
    if (beneath === undefined) return [];
    if (beneath === 'whole') return [member.raw];
    const value = selectWithin(member.value, beneath);
    return value ? [withValue(member, value)] : [];
  });
}

/** A path passes through a list to each of its objects. Undefined where it leads to nothing. */
function selectWithin(json: Buffer, selection: Selection): Buffer | undefined {
  if (isArray(json)) {
    const containers = elements(json).filter((each) => isObject(each) || isArray(each));
    return joinArray(containers.map((each) => selectWithin(each, selection) ?? joinObject([])));
  }
  const kept = isObject(json) ? keptMembers(json, selection) : [];
  return kept.length > 0 ? joinObject(kept) : undefined;
}

function namespaceOf(entry: Buffer): unknown {
  const member = isObject(entry) && members(entry).findLast(({ name }) => name === 'namespace');
  return member && JSON.parse(member.value.toString());
}

function inNamespaces(metafields: Buffer, namespaces: ReadonlySet<unknown>): Buffer {
  if (isArray(metafields)) {
    return joinArray(elements(metafields).filter((entry) => namespaces.has(namespaceOf(entry))));
  }
  if (!isObject(metafields)) return metafields;
  return joinObject(
    members(metafields).flatMap(({ name, raw }) => (namespaces.has(name) ? [raw] : [])),
  );
}

function keepNamespaces(data: Buffer, namespaces: ReadonlySet<unknown>): Buffer {
  return joinObject(
    members(data).map((member) =>
      member.name === METAFIELDS
        ? withValue(member, inNamespaces(member.value, namespaces))
        : member.raw,
    ),
  );
}

/**
 * Applies `include_fields` and `metafield_namespaces` by cutting the text, so what is kept has its
 * bytes and order as published. Undefined if they select everything, as empty lists do.
 */
export function compileSelector({
  includeFields,
  metafieldNamespaces,
}: Pick<Subscription, 'includeFields' | 'metafieldNamespaces'>): Selector | undefined {
  const namespaces = metafieldNamespaces?.length ? new Set(metafieldNamespaces) : undefined;
  const narrow: Selector | undefined = namespaces && ((data) => keepNamespaces(data, namespaces));
  if (!includeFields?.length) return narrow;
  const selection = selectionOf(includeFields);
  if (namespaces && !selection.has(METAFIELDS)) selection.set(METAFIELDS, 'whole');
  return (data) => joinObject(keptMembers(narrow ? narrow(data) : data, selection));
}
