import type { InputFormat, InputSettings } from '@cartwire/config';
import { parseJson } from '@cartwire/json';
import { Refusal } from '@cartwire/service';
import type { DecodedRecord } from '../decoding/decoded-record';
import { heldText } from '../decoding/json-node';
import {
  isBinaryCloudEvent,
  isStructuredCloudEvent,
  readBinaryCloudEvent,
  readStructuredCloudEvent,
} from '../formats/cloud-event';
import { readEnvelope } from '../formats/envelope';
import { checkText, missing } from '../formats/field-rules';
import { Fields } from '../formats/fields';
import type { Given, Submission } from '../formats/submission';
import { prepareChange } from './debezium';
import type { FormatRules } from './format-rules';
import { textOf } from './sources';

const TENANT_HEADERS = ['header.tenant_id', 'header.tenant-id', 'header.tenantId'];
const TENANT_SOURCES = [...TENANT_HEADERS, 'value.tenant_id', 'value.tenantId'];

function fromMapping(record: DecodedRecord, given: Given): Submission {
  const { topic, data } = given;
  if (topic === undefined || !data) throw missing(data ? 'topic' : 'data');
  return {
    id: given.id,
    tenantId: given.tenantId,
    topic,
    storeId: given.storeId,
    key: given.key ?? record.keyText,
    tags: given.tags,
    occurredAt: given.occurredAt,
    occurredBy: given.occurredBy,
    hidden: false,
    data,
  };
}

/** These formats take the key as it was written, unless it had to be decoded. */
function withRecordKey(event: Submission, record: DecodedRecord): Submission {
  event.key ??=
    !record.keyIsTakenForLong && record.key.wasEncoded
      ? record.keyText
      : (record.record.key ?? undefined);
  return event;
}

function readOwnFormat(record: DecodedRecord, given: Given, input: InputSettings): Submission {
  const { headers } = record.record;
  if (isBinaryCloudEvent(headers)) return readBinaryCloudEvent(headers, record.valueText, given);
  const fields = new Fields(record.valueText);
  if (isStructuredCloudEvent(fields)) return readStructuredCloudEvent(fields, given);
  if (input.format === 'cartwire') return readEnvelope(fields, given, input.fields);
  const detail = 'The record is no CloudEvent: it has neither specversion nor ce_ headers.';
  throw Refusal.invalid('specversion', detail, 'missing_field');
}

const envelopeOrCloudEvent: FormatRules['complete'] = (record, given, input) =>
  withRecordKey(readOwnFormat(record, given, input), record);

export const FORMATS: Record<InputFormat, FormatRules> = {
  cartwire: { defaults: {}, complete: envelopeOrCloudEvent },

  cloudevents: {
    defaults: {},
    prepare: prepareChange,
    readsChanges: true,
    complete: envelopeOrCloudEvent,
  },

  json: {
    defaults: { topic: ['kafka_topic'], tenant_id: TENANT_SOURCES, data: ['value'] },
    complete: fromMapping,
  },

  debezium: {
    defaults: { tenant_id: ['row.tenant_id'], data: ['row'] },
    prepare: prepareChange,
    readsChanges: true,
    complete: fromMapping,
  },

  outbox: {
    defaults: {
      topic: ['header.eventType', 'header.event_type', 'header.type'],
      tenant_id: TENANT_SOURCES,
      data: ['value'],
    },
    // Unless the router expands it, the payload is JSON inside a string.
    prepare: (text) => (text[0] === 0x22 ? heldText(parseJson(text) as string) : text),
    complete(record, given) {
      const header = given.id === undefined ? record.header('id') : undefined;
      const id = header ? textOf('id', 'header.id', header) : undefined;
      if (id) given.id = checkText('id', id);
      return fromMapping(record, given);
    },
  },
};
