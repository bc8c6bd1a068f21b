import { type Member, members, parseId } from '@cartwire/json';
import { ID_CHARACTERS } from '../formats/field-rules';

const PATHS = [['store', 'id'], ['cart', 'store_id'], ['store_id']];
const UNUSABLE = /[\p{Cc}\p{Surrogate}]/u;
/** Each path has this word, unless a letter of it is escaped. Looking for them is far quicker than a scan. */
const SIGNS = ['store', '\\u00'].map((sign) => Buffer.from(sign));

function memberAt(outer: Member[], [step, ...rest]: string[]): Member | undefined {
  const member = outer.findLast(({ name }) => name === step);
  if (rest.length === 0) return member;
  return member?.isObject ? memberAt(members(member.value), rest) : undefined;
}

/** The store of an event that names it only in its data. A value that cannot be an id is no mistake. */
export function storeInData(data: Buffer): string | undefined {
  if (!SIGNS.some((sign) => data.includes(sign))) return undefined;
  const outer = members(data);
  for (const path of PATHS) {
    const member = memberAt(outer, path);
    const id = member && parseId(member.value);
    if (id && id.length <= ID_CHARACTERS && !UNUSABLE.test(id)) return id;
  }
  return undefined;
}
