import type { Algorithm } from './definition';
import { type HashName, hmac } from '../hmac';
import type { Header, SigningLayout } from './signing-layout';
import {
  isNumeric,
  joinParts,
  PLACEHOLDERS,
  type Slot,
  type Template,
  type ValueName,
} from './template';

/** Gives the function that reads a placeholder's value, which is null where there is none. */
export type Readers<Source> = (name: ValueName) => (source: Source) => string | null;

export type Digest<Source> = (source: Source, body: Uint8Array, key: Uint8Array) => string;

export type Sign<Source> = (
  source: Source,
  body: Uint8Array,
  key: Uint8Array,
  previousKey: Uint8Array | undefined,
  headers: Record<string, string>,
) => void;

/** HTTP drops a space at either end of a value, which would change what was signed. */
const UNFIT_FOR_HEADER = /[^\x20-\x7e]+|^ | $/g;

const NO_BODY = new Uint8Array();

function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** A value as a header has it: printable ASCII, whatever it holds. */
export function inHeader<Source>(slot: Slot, readers: Readers<Source>): (source: Source) => string {
  const read = readers(slot.name as ValueName);
  if (slot.isJson && !isNumeric(slot.name))
    return (source) => JSON.stringify(read(source)).replace(/[^\x20-\x7e]/g, escapeUnit);
  if (PLACEHOLDERS[slot.name] !== null) return read as (source: Source) => string;
  return (source) => (read(source) ?? '').replace(UNFIT_FOR_HEADER, percentEncode);
}

/** The HMAC of the content. `valueOf` gives each value as the request carries it. */
export function compileDigest<Source>(
  { content, signature }: SigningLayout,
  algorithm: Algorithm,
  valueOf: (slot: Slot) => (source: Source) => string,
): Digest<Source> {
  const hash = algorithm.slice('hmac-'.length) as HashName;
  const text = (parts: Template): ((source: Source) => string) | undefined =>
    parts.length === 0
      ? undefined
      : joinParts(parts.map((part) => (typeof part === 'string' ? part : valueOf(part))));
  const bodyAt = content.findIndex((part) => typeof part !== 'string' && part.name === 'body');
  const before = text(bodyAt < 0 ? content : content.slice(0, bodyAt));
  const after = text(bodyAt < 0 ? [] : content.slice(bodyAt + 1));
  return (source, body, key) =>
    hmac(
      hash,
      key,
      [before?.(source) ?? '', bodyAt < 0 ? NO_BODY : body, after?.(source) ?? ''],
      signature.encoding,
    );
}

/** The function that sets `headers`, which may hold the signatures. */
export function compileSign<Source>(
  layout: SigningLayout,
  headers: Header[],
  readers: Readers<Source>,
): Sign<Source> {
  const { algorithm, legacy_algorithm: legacy, prefix = '', separator } = layout.signature;
  const asSent = (slot: Slot): ((source: Source) => string) => {
    const name = slot.name as ValueName;
    if (!Array.isArray(layout.sources.get(name))) return inHeader(slot, readers);
    const read = readers(name);
    return (source) => read(source) ?? '';
  };
  const digest = compileDigest(layout, algorithm, asSent);
  const legacyDigest = legacy && compileDigest(layout, legacy, asSent);

  type Signed = [source: Source, signature: string, legacySignature: string];
  const partOf = (slot: Slot): ((signed: Signed) => string) => {
    if (slot.name === 'signature' || slot.name === 'legacy_signature') {
      const at = slot.name === 'signature' ? 1 : 2;
      return slot.isJson ? (signed) => JSON.stringify(signed[at]) : (signed) => signed[at];
    }
    const read = inHeader(slot, readers);
    return (signed) => read(signed[0]);
  };
  const compiled = headers.map(({ name, template }) => ({
    name,
    valueOf: joinParts(template.map((part) => (typeof part === 'string' ? part : partOf(part)))),
  }));

  return (source, body, key, previousKey, target) => {
    let signature = prefix + digest(source, body, key);
    if (previousKey && separator)
      signature += separator + prefix + digest(source, body, previousKey);
    const signed: Signed = [source, signature, legacyDigest?.(source, body, key) ?? ''];
    for (const { name, valueOf } of compiled) target[name] = valueOf(signed);
  };
}
