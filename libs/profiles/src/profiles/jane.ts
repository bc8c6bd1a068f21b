import { joinObject, members } from '@cartwire/json';
import { SCHEMES } from '@cartwire/signing';
import { DEFAULTS, type Profile, type Sending } from '../profile';
import { envelope, fields } from '../rendering/envelope';
import { isObject, withValue } from '../rendering/json-text';
import { standard } from './standard';

const EVENT_KEY = 'webhook_event';
/** What Jane's schema for `cart_abandoned` both requires and allows to be null. */
const NULLABLE_KEYS = new Map([
  ['customer', ['email', 'first_name', 'last_name', 'phone_number', 'DOB']],
  ['store', ['display_name', 'store_url']],
]);

function nullsFor(wanted: readonly string[], present: readonly { name: string }[]): Buffer[] {
  const missing = wanted.filter((key) => !present.some(({ name }) => name === key));
  return missing.map((key) => Buffer.from(`"${key}":null`));
}

function completeCart(data: Buffer): Buffer {
  const outer = members(data);
  const completed = outer.map((member) => {
    const keys = NULLABLE_KEYS.get(member.name);
    if (!keys || !isObject(member.value)) return member.raw;
    const inner = members(member.value);
    const whole = joinObject([...inner.map(({ raw }) => raw), ...nullsFor(keys, inner)]);
    return withValue(member, whole);
  });
  return joinObject([...completed, ...nullsFor(['customer'], outer)]);
}

function body({ topicName }: Sending, data: Buffer): Buffer {
  const head = fields({ [EVENT_KEY]: topicName });
  // Encrypted data is a string, which has no keys to spread.
  if (!isObject(data)) return envelope(head, data);
  // Only an escape from \u0050 to \u007f could hide the key from a search for its bytes.
  const mayRepeat = data.includes(EVENT_KEY) || data.includes('\\u00');
  const kept = mayRepeat
    ? members(data).flatMap(({ name, raw }) => (name === EVENT_KEY ? [] : [raw]))
    : [data.subarray(1, -1)].filter((inside) => inside.length > 0);
  return joinObject([Buffer.from(head), ...kept]);
}

export const jane: Profile = {
  ...DEFAULTS,
  name: 'jane',
  signature: SCHEMES.jane,
  timeoutSeconds: 10,
  retryScheduleSeconds: standard.retryScheduleSeconds,
  jitter: standard.jitter,
  abandonmentRule: 'since_first_item',
  prepare: (data, topic) => (topic.name === 'cart.abandoned' ? completeCart(data) : data),
  body,
};
