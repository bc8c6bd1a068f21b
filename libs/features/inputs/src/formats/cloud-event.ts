import { compact, decodeText, JsonError, parseObject, latestMeaning } from '@cartwire/json';
import { LIMITS } from '@cartwire/schema';
import { charsetOf, Refusal } from '@cartwire/service';
import { checkFlag, checkTags, checkText, checkTime, missing } from './field-rules';
import type { Fields } from './fields';
import type { Given, Submission } from './submission';

/** The attributes of a CloudEvent, in either mode. */
interface Attributes {
  value(name: string): unknown;
  id(name: string): string | undefined;
  label(name: string): string | undefined;
}

type Headers = Record<string, string>;

const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;

function required(attributes: Attributes, name: string): string {
  const text = attributes.label(name);
  if (text === undefined) throw missing(name);
  return text;
}

/** An envelope would be the first level, so data that stands alone has one level fewer. */
function readData(utf8: Buffer): Buffer {
  try {
    return parseObject(utf8, LIMITS.eventDepth - 1).spaced ? compact(utf8) : utf8;
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    throw Refusal.invalid('data', `data: ${error.message}`, error.code);
  }
}

function readCloudEvent(
  attributes: Attributes,
  given: Given,
  readItsData: () => Buffer,
): Submission {
  if (!/^1(\.\d+)*$/.test(required(attributes, 'specversion'))) {
    throw Refusal.invalid('specversion', 'specversion must be 1.0.');
  }
  const hidden = attributes.value('hidden');
  // An attribute cannot be a list.
  const tags = attributes.value('tags');
  const [traceparent, tracestate] = ['traceparent', 'tracestate']
    .map((name) => attributes.value(name))
    .map((value) => (typeof value === 'string' ? value : undefined));
  return {
    id: given.id ?? attributes.id('id'),
    source: attributes.label('source') ?? '',
    tenantId: given.tenantId ?? required(attributes, 'tenantid'),
    topic: given.topic ?? required(attributes, 'type'),
    storeId: given.storeId ?? attributes.label('storeid'),
    key: given.key ?? attributes.label('subject'),
    tags: given.tags ?? checkTags(typeof tags === 'string' ? tags.split(',') : tags),
    occurredAt: given.occurredAt ?? checkTime('time', attributes.value('time')),
    occurredBy:
      given.occurredAt === undefined ? latestMeaning(attributes.value('time')) : given.occurredBy,
    // Every attribute has a string form, which is the only one in binary mode.
    hidden: hidden === 'true' || (hidden !== 'false' && checkFlag('hidden', hidden)),
    trace: traceparent === undefined ? undefined : { traceparent, tracestate },
    data: given.data ?? readItsData(),
  };
}

export function isStructuredCloudEvent(fields: Fields): boolean {
  return fields.value('specversion') !== undefined;
}

export function readStructuredCloudEvent(fields: Fields, given: Given): Submission {
  return readCloudEvent(fields, given, () => {
    const data = fields.object('data');
    if (data) return data;
    const base64 = fields.value('data_base64');
    if (base64 === undefined) throw missing('data');
    if (typeof base64 !== 'string' || !BASE64.test(base64)) {
      throw Refusal.invalid('data_base64', 'data_base64 must be base64.');
    }
    const charset = charsetOf(fields.text('datacontenttype'));
    return readData(decodeText(Buffer.from(base64, 'base64'), charset));
  });
}

/** The Kafka binding says `ce_`. Bridges from HTTP leave `ce-`. */
export function binaryAttribute(headers: Headers, name: string): string | undefined {
  return headers[`ce_${name}`] ?? headers[`ce-${name}`];
}

export function isBinaryCloudEvent(headers: Headers): boolean {
  if (headers['content-type']?.toLowerCase().startsWith('application/cloudevents')) return false;
  return (
    (binaryAttribute(headers, 'specversion') ?? binaryAttribute(headers, 'type')) !== undefined
  );
}

export function readBinaryCloudEvent(headers: Headers, utf8: Buffer, given: Given): Submission {
  const value = (name: string): string | undefined => binaryAttribute(headers, name);
  const id = (name: string): string | undefined => {
    const text = value(name);
    // The header was decoded on its way here, and two different ids could now read the same.
    if (text?.includes('\ufffd')) {
      throw Refusal.invalid(name, `The header ce_${name} is not valid UTF-8.`, 'invalid_encoding');
    }
    return text === undefined ? undefined : checkText(name, text);
  };
  const label = (name: string): string | undefined => (value(name) ? id(name) : undefined);
  return readCloudEvent({ value, id, label }, given, () => readData(utf8));
}
