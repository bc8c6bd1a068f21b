import { type Member, members, parseId } from '@cartwire/json';
import { ID_CHARACTERS } from '../formats/field-rules';

const PATHS = [['store', 'id'], ['cart', 'store_id'], ['store_id']];
const UNUSABLE = /[\p{Cc}\p{Surrogate}]/u;

function memberAt(outer: readonly Member[], path: string[], from = 0): Member | undefined {
  const member = outer.findLast(({ name }) => name === path[from]);
  if (from === path.length - 1) return member;
  return member?.type === 'object' ? memberAt(members(member.value), path, from + 1) : undefined;
}

/** The store of an event that names it only in its data. A value that cannot be an id is no mistake. */
export function storeInData(dataMembers: readonly Member[]): string | undefined {
  for (const path of PATHS) {
    const member = memberAt(dataMembers, path);
    const id = member && parseId(member.value);
    if (id && id.length <= ID_CHARACTERS && !UNUSABLE.test(id)) return id;
  }
  return undefined;
}
