import { latestMeaning } from '@cartwire/json';
import { Refusal } from '@cartwire/service';
import { distance } from 'fastest-levenshtein';
import { checkFlag, checkTags, checkTime, missing } from './field-rules';
import type { Fields } from './fields';
import type { Given, Submission } from './submission';

const LONG_NAMES = ['tenant_id', 'store_id', 'occurred_at', 'hidden'];
const NAMES = new Set([...LONG_NAMES, 'id', 'topic', 'key', 'issuer', 'data']);
/** It travels in the header of every record that follows from the event. */
const ISSUER_BYTES = 16 * 1024;
const NOTHING: Given = {};

function meantName(name: string): string | undefined {
  const lower = name.trim().toLowerCase();
  if (NAMES.has(lower)) return lower;
  return LONG_NAMES.find(
    (known) => Math.abs(known.length - lower.length) <= 1 && distance(known, lower) <= 1,
  );
}

/** Unknown fields pass. But to ignore `storeId` or `hiden` would send the event to the wrong places. */
function refuseMisspellings(fields: Fields, mapped: object): void {
  let given: Set<string> | undefined;
  for (const { name } of fields.members) {
    const meant = NAMES.has(name) ? undefined : meantName(name);
    if (meant === undefined || meant in mapped) continue;
    given ??= new Set(fields.members.map((member) => member.name));
    if (given.has(meant)) continue;
    const detail = `The field ${JSON.stringify(name.trim())} is unknown. Did you mean ${meant}?`;
    throw Refusal.invalid(meant, detail, 'misspelled_field');
  }
}

function readIssuer(fields: Fields): string | undefined {
  const json = fields.object('issuer');
  if (!json) return undefined;
  const issuer = fields.value('issuer') as { type?: unknown };
  if (typeof (issuer.type ?? '') !== 'string') {
    throw Refusal.invalid('issuer.type', 'issuer.type must be a string.');
  }
  if (json.length <= ISSUER_BYTES) return json.toString();
  throw Refusal.invalid('issuer', `issuer is larger than ${ISSUER_BYTES / 1024} KiB.`);
}

/** Cartwire's own format, the same over HTTP and on Kafka. `mapped` has a key for each mapped field. */
export function readEnvelope(
  fields: Fields,
  given = NOTHING,
  mapped: object = NOTHING,
): Submission {
  refuseMisspellings(fields, mapped);
  const topic = given.topic ?? fields.requiredText('topic');
  const data = given.data ?? fields.object('data');
  if (!data) throw missing('data');
  return {
    id: given.id ?? fields.id('id'),
    tenantId: given.tenantId ?? fields.label('tenant_id'),
    topic,
    storeId: given.storeId ?? fields.label('store_id'),
    key: given.key ?? fields.label('key'),
    tags: given.tags ?? checkTags(fields.value('tags')),
    occurredAt: given.occurredAt ?? checkTime('occurred_at', fields.value('occurred_at')),
    occurredBy:
      given.occurredAt === undefined
        ? latestMeaning(fields.value('occurred_at'))
        : given.occurredBy,
    hidden: checkFlag('hidden', fields.value('hidden')),
    issuer: readIssuer(fields),
    data,
    dataMembers: given.data ? undefined : fields.dataMembers,
  };
}
