import type { FieldMapping, FieldSource, MappedField } from '@cartwire/config';
import { Refusal } from '@cartwire/service';
import { type DecodedRecord, type Found, isBadData } from '../decoding/decoded-record';
import type { Change } from './debezium';

export interface Sources {
  record: DecodedRecord;
  change?: Change;
}

function lookUp({ record, change }: Sources, { root, path }: FieldSource): Found | undefined {
  switch (root) {
    case 'kafka_topic':
      return record.record.origin.stream;
    case 'header':
      return record.header(path[0] ?? '');
    case 'value':
      return record.value.at(path);
    case 'row':
      return change?.row?.at(path);
    case 'key': {
      const { found, trouble } = record.key;
      if (path.length === 0) return found;
      if (trouble) throw Refusal.invalid('key', trouble, 'invalid_encoding');
      return typeof found === 'string' ? undefined : found?.at(path);
    }
  }
}

/** The first source that is present. Null and empty text, which stand for an unset field, are not. */
export function findFirst(
  field: MappedField,
  { from }: FieldMapping,
  sources: Sources,
): { found: Found; source: string } | undefined {
  for (const source of from) {
    try {
      const found = lookUp(sources, source);
      if (found === undefined || (typeof found === 'string' ? found === '' : found.isEmptyText))
        continue;
      return { found, source: source.text };
    } catch (error) {
      if (!isBadData(error)) throw error;
      const detail = `${field} cannot be read from ${source.text}: ${error.message}`;
      throw Refusal.invalid(field, detail, error.code);
    }
  }
  return undefined;
}

export function textOf(field: MappedField, source: string, found: Found): string {
  const text = typeof found === 'string' ? found : found.text;
  if (text !== undefined) return text;
  const detail = `${field} must be text or a number, but ${source} is an object or a list.`;
  throw Refusal.invalid(field, detail);
}

export function notFound(field: MappedField, { from, split }: FieldMapping): Refusal {
  const names = from.map(({ text }) => text).join(' or ');
  const part = split ? `part ${split.part} of ` : '';
  const detail = `${field} is required, but the record has no ${part}${names}.`;
  return Refusal.invalid(field, detail, 'missing_field');
}
