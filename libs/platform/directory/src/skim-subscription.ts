import { bodilessHeaderText, PREFIX_BYTES } from '@cartwire/schema';
import { keyIdOf, SEALED_TEXT_START } from '@cartwire/sealing';

export interface SkimmedSubscription {
  id: string;
  version: number;
  tenantId: string;
  /** The state's JSON runs from this byte of the frame to the last but one. */
  stateStart: number;
  /** Of all its sealed texts, and perhaps of a string that only looks like one. */
  keyIds: string[];
}

const BEFORE_ID = '{"kind":"subscription","id":"';
const START = /^\{"kind":"subscription","id":"([\w-]+)","version":(\d+),"state":(?=\{)/;
/** The tenant's id counts only if it is printable ASCII without an escape. */
const TENANT_OR_SEALED = new RegExp(
  `"(?:tenantId":(?:"([ !#-[\\]-~]*)(?="))?|(${SEALED_TEXT_START}))`,
  'g',
);

/** Reads a subscription's frame without parsing it. Undefined for any other, and where only a parser could be sure. */
export function skimSubscription(frame: Buffer): SkimmedSubscription | undefined {
  const text = bodilessHeaderText(frame) ?? '';
  const start = START.exec(text);
  if (!start?.[1]) return undefined;
  const keyIds: string[] = [];
  let tenantId: string | undefined;
  TENANT_OR_SEALED.lastIndex = start[0].length;
  for (let found; (found = TENANT_OR_SEALED.exec(text));) {
    if (found[2] !== undefined) keyIds.push(keyIdOf(found[2]));
    // Every state has this member. A second may be a filter's, and either may come first.
    else if (tenantId !== undefined || found[1] === undefined) return undefined;
    else tenantId = found[1];
  }
  if (tenantId === undefined) return undefined;
  const idStart = PREFIX_BYTES + BEFORE_ID.length;
  return {
    // A slice of `text` would keep all of it alive.
    id: frame.toString('latin1', idStart, idStart + start[1].length),
    version: Number(start[2]),
    tenantId,
    stateStart: PREFIX_BYTES + start[0].length,
    keyIds,
  };
}
