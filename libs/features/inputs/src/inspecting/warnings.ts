import { members, omitPaths } from '@cartwire/json';
import type { InputMapping } from '../mapping/input-mapping';
import type { DecodedRecord } from '../decoding/decoded-record';
import { isObject } from '../formats/field-rules';

const MONEY_NAME = /total|price|amount|cost|tax|discount|fee|balance|rate|weight|quantity/i;
const SHORT_BASE64 = /^(?!\d+$)(?:[A-Za-z0-9+/]{4}){0,3}[A-Za-z0-9+/]{2}(?:==|[A-Za-z0-9+/]=)$/;
const DATE_NAME = /(_on|_date|Date|_day)$|^date$/;
const TIME_NAME = /(_at|At|_time)$/;
const OUTSIDE_DATA = new Set(['value', 'data', 'after', 'payload']);

function columnsWhere(row: object, test: (name: string, value: unknown) => boolean): string {
  const names = Object.entries(row).flatMap(([name, value]) => (test(name, value) ? [name] : []));
  return names.slice(0, 10).join(', ');
}

function looksLikeDecimal(name: string, value: unknown): boolean {
  if (isObject(value)) return Object.keys(value).join() === 'scale,value';
  return typeof value === 'string' && MONEY_NAME.test(name) && SHORT_BASE64.test(value);
}

function looksLikeCount(name: string, value: unknown): boolean {
  if (typeof value !== 'number') return false;
  return DATE_NAME.test(name)
    ? value > 3650 && value < 50_000
    : TIME_NAME.test(name) && value > 1e14;
}

/**
 * Without a schema nothing tells Debezium's `"BUY="` from text, or its 20811 from a number. Such a
 * row is delivered as it is, so a guess may only warn.
 */
function aboutColumns(mapping: InputMapping, record: DecodedRecord): string[] {
  const row = mapping.changeIn(record)?.row?.parsed;
  if (!isObject(row)) return [];
  const [decimals, counts] = [looksLikeDecimal, looksLikeCount].map((is) => columnsWhere(row, is));
  const remedy = 'Set value.converter.schemas.enable=true on the connector';
  return [
    decimals &&
      `These columns look like decimals in base64, and go out so: ${decimals}. ${remedy}, or decimal.handling.mode=string.`,
    counts &&
      `These columns look like counts of days or microseconds, and go out so: ${counts}. ${remedy}, or time.precision.mode=isostring.`,
  ].filter((warning): warning is string => Boolean(warning));
}

/** `data` may have a field named `value`, so only a record can tell that such a path is a slip. */
function aboutOmit(mapping: InputMapping, record: DecodedRecord): string[] {
  const doubtful = mapping.input.omit.filter(([first = '']) => OUTSIDE_DATA.has(first));
  const event = doubtful.length > 0 && mapping.map(record);
  if (!event || 'skipped' in event) return [];
  return doubtful.flatMap(([first = '', ...rest]) => {
    if (members(event.data).some(({ name }) => name === first) || rest.length === 0) return [];
    if (omitPaths(event.data, [rest]).equals(event.data)) return [];
    const meant = rest.join('.');
    return `${meant} goes out, as the paths of omit start inside data. Write ${meant} in place of ${first}.${meant}.`;
  });
}

/** What is likely wrong with an event that the record has become. */
export function warningsAbout(mapping: InputMapping, record: DecodedRecord): string[] {
  return [...aboutColumns(mapping, record), ...aboutOmit(mapping, record)];
}
