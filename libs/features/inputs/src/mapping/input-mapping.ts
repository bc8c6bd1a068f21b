import {
  type FieldMapping,
  type InputSettings,
  type MappedField,
  parseSource,
  SETTING_INPUT_NAME,
} from '@cartwire/config';
import { latestMeaning, omitPaths, parseJson, parseTime } from '@cartwire/json';
import { LIMITS } from '@cartwire/schema';
import { Refusal } from '@cartwire/service';
import { asKey, DecodedRecord, isBadData } from '../decoding/decoded-record';
import type { InputRecord } from '../decoding/input-record';
import { JsonNode } from '../decoding/json-node';
import { checkText, checkTime, missing } from '../formats/field-rules';
import type { Given, Submission } from '../formats/submission';
import type { SchemaRegistry } from '../registry/schema-registry';
import { type Change, changeId, changeTime, primaryKey, readChange } from './debezium';
import type { FormatRules } from './format-rules';
import { FORMATS } from './formats';
import { findFirst, notFound, type Sources, textOf } from './sources';
import { readTags } from './tags';

/** A record that stands for no event, by design. */
export interface Skip {
  skipped: 'tombstone' | 'snapshot' | 'no_row' | 'not_in_map';
  /** The field whose map does not list the record's text. */
  field?: MappedField;
  /** That text. It may be a shopper's data, so it is never logged. */
  text?: string;
}

export type MappedEvent = Submission & { tenantId: string };

const TEXT_FIELDS = ['topic', 'tenant_id', 'id', 'key', 'store_id', 'occurred_at'] as const;
type TextField = (typeof TEXT_FIELDS)[number];
const GIVEN_AS = { topic: 'topic', tenant_id: 'tenantId', id: 'id', store_id: 'storeId' } as const;
/** Microseconds and nanoseconds from 2001 to 2286, as a column without a schema has them. */
const FINER_THAN_MILLISECONDS = /^(\d{13})(\d{3}){1,2}$/;

function readTime(text: string): number | undefined {
  return parseTime(FINER_THAN_MILLISECONDS.exec(text)?.[1]) ?? checkTime('occurred_at', text);
}

/** Why a record was skipped. Only the operator's own terminal may be shown the record's text. */
export function explainSkip({ skipped, field = 'topic', text = '' }: Skip, quote = false): string {
  if (skipped === 'tombstone') return 'It is a tombstone.';
  if (skipped === 'snapshot')
    return "It is a row of a snapshot (op r), which the topic's map does not list.";
  if (skipped === 'no_row') return 'It is a truncation or a message, and has no row.';
  return `The map of ${field} does not list ${quote ? JSON.stringify(text.slice(0, 200)) : 'its value'}.`;
}

/** Turns the records of one input into events. */
export class InputMapping {
  private readonly format: FormatRules;
  private readonly fields: InputSettings['fields'];

  constructor(
    readonly input: InputSettings,
    private readonly registry?: SchemaRegistry,
  ) {
    this.format = FORMATS[input.format];
    const defaults = Object.entries(this.format.defaults).map(
      ([field, sources]): [string, FieldMapping] => [
        field,
        { from: sources.flatMap((text) => parseSource(text) ?? []) },
      ],
    );
    this.fields = { ...Object.fromEntries(defaults), ...input.fields };
  }

  decode(record: InputRecord): DecodedRecord {
    return new DecodedRecord(record, this.registry, this.format.prepare);
  }

  /** Throws a refusal or a `JsonError` for a bad record, and `SchemaPending` for one that must wait. */
  map(record: DecodedRecord): MappedEvent | Skip {
    const { input, format } = this;
    // On the setting's topics a record without a value is a producer's mistake.
    if (input.name !== SETTING_INPUT_NAME && record.isTombstone) return { skipped: 'tombstone' };
    const sources = this.sourcesOf(record);
    const { change } = sources;
    const given: Given = {};
    const skip =
      (change && this.skipChange(change, sources)) ?? this.readTextFields(sources, given);
    if (skip) return skip;
    if (this.fields.tags) given.tags = readTags(this.fields.tags, sources);
    const data = this.fields.data && this.readData(this.fields.data, sources);
    if (data) given.data = data.json;
    if (change) {
      const key = primaryKey(record);
      given.key ??= key;
      given.id ??= changeId(change, key);
      given.occurredAt ??= changeTime(change);
    }
    const event = format.complete(record, given, input);
    if (event.tenantId === undefined) throw missing('tenant_id');
    // A converter's own id is the place in the log alone, which several rows can share.
    if (change) Object.assign(event, { id: given.id, sharesItsTime: true });
    if (input.omit.length > 0) {
      event.data = omitPaths(event.data, input.omit);
      event.dataMembers = undefined;
    } else if (data) event.dataMembers = data.members;
    return event as MappedEvent;
  }

  /** One field of a record that may be bad. Undefined if it is not mapped, or cannot be told. */
  tell(field: TextField, record: DecodedRecord): string | undefined {
    const mapping = this.fields[field];
    const text = mapping && this.readText(field, mapping, this.sourcesOf(record));
    return typeof text === 'string' ? text : undefined;
  }

  maps(field: MappedField): boolean {
    return this.fields[field] !== undefined;
  }

  changeIn(record: DecodedRecord): Change | undefined {
    return this.format.readsChanges ? readChange(record) : undefined;
  }

  /** What a refusal's likely cause is, where the record itself does not say. */
  adviceOn(record: DecodedRecord, field: string | undefined): string | undefined {
    if (!this.registry && record.record.headers.__value_schema_id)
      return 'A header names its schema. Unless the value is JSON, set SCHEMA_REGISTRY_URL.';
    if (field === undefined || field === 'topic' || this.changeIn(record)?.op !== 'd')
      return undefined;
    return 'A delete holds only the primary key, unless the table has REPLICA IDENTITY FULL.';
  }

  private sourcesOf(record: DecodedRecord): Sources {
    const change = this.changeIn(record);
    if (change || this.input.format !== 'debezium') return { record, change };
    const detail =
      "The record has no value.op, so it is not Debezium's change event. For rows that a transform has flattened, use the format json.";
    throw Refusal.invalid('op', detail, 'missing_field');
  }

  /** A snapshot's row is no new order. Only a map that lists `op` itself asks for such changes. */
  private skipChange({ op }: Change, sources: Sources): Skip | undefined {
    if (op !== 'r' && op !== 't' && op !== 'm') return undefined;
    const { topic } = this.fields;
    const found = topic?.map?.has(op) ? findFirst('topic', topic, sources)?.found : undefined;
    if (found instanceof JsonNode && found.text === op) return undefined;
    return { skipped: op === 'r' ? 'snapshot' : 'no_row' };
  }

  private readTextFields(sources: Sources, given: Given): Skip | undefined {
    for (const field of TEXT_FIELDS) {
      const mapping = this.fields[field];
      if (!mapping) continue;
      const text = this.readText(field, mapping, sources);
      if (typeof text === 'object') return text;
      if (text === undefined) {
        if (field === 'topic' || field === 'tenant_id') throw notFound(field, mapping);
      } else if (field === 'occurred_at') {
        given.occurredAt = readTime(text);
        given.occurredBy = latestMeaning(text);
      } else if (field === 'key') given.key = asKey(text);
      else given[GIVEN_AS[field]] = checkText(field, text);
    }
    return undefined;
  }

  private readText(
    field: TextField,
    mapping: FieldMapping,
    sources: Sources,
  ): string | Skip | undefined {
    const { constant, split, map } = mapping;
    let text = constant;
    if (text === undefined) {
      const first = findFirst(field, mapping, sources);
      if (!first) return undefined;
      text = field === 'key' ? asKey(first.found) : textOf(field, first.source, first.found);
    }
    if (split) text = text?.split(split.at)[split.part];
    if (!text) return undefined;
    return map ? (map.get(text) ?? { skipped: 'not_in_map', field, text }) : text;
  }

  private readData(mapping: FieldMapping, sources: Sources): JsonNode {
    const { constant } = mapping;
    const first = constant ? { found: constant, source: '' } : findFirst('data', mapping, sources);
    if (!first) throw notFound('data', mapping);
    const { found, source } = first;
    try {
      const node = typeof found === 'string' ? JsonNode.parse(Buffer.from(found)) : found.opened;
      if (node.type === 'object') {
        // An envelope would be the first level, so data has one level fewer.
        if (node.depthAtMost >= LIMITS.eventDepth) parseJson(node.json, LIMITS.eventDepth - 1);
        return node;
      }
    } catch (error) {
      if (!isBadData(error)) throw error;
      throw Refusal.invalid(
        'data',
        `data cannot be read from ${source}: ${error.message}`,
        error.code,
      );
    }
    throw Refusal.invalid('data', `data must be an object, but ${source} is not.`);
  }
}
