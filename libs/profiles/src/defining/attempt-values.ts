import { outwardId, type Tenant } from '@cartwire/schema';
import type { ProfileDefinition, Readers, ValueName } from '@cartwire/signing/templates';
import { uuidToULID } from 'ulid';
import type { Sending } from '../profile';
import { isoTime, wholeSeconds } from '../rendering/iso-time';

/** A changed tenant is a new object, so an entry cannot go stale. */
const hosts = new WeakMap<Tenant, string>();

function hostOf(tenant: Tenant): string {
  let host = hosts.get(tenant);
  if (host === undefined) {
    const { apiUrl, id } = tenant;
    hosts.set(tenant, (host = apiUrl && URL.canParse(apiUrl) ? new URL(apiUrl).hostname : id));
  }
  return host;
}

/** Where `orders/create` or `order.created` parts into its resource and its action. */
function partingOf(name: string): number {
  const at = Math.max(name.lastIndexOf('.'), name.lastIndexOf('/'));
  return at < 0 ? name.length : at;
}

const READERS: Record<Exclude<ValueName, 'api_version'>, (sending: Sending) => string | null> = {
  topic: ({ topicName }) => topicName,
  topic_resource: ({ topicName }) => topicName.slice(0, partingOf(topicName)),
  topic_action: ({ topicName }) => topicName.slice(partingOf(topicName) + 1),
  event_id: ({ delivery }) => delivery.event.id,
  delivery_id: ({ delivery }) => delivery.id,
  // The same 128 bits in base 32. A delivery's id starts with its time, just as a ULID does.
  delivery_ulid: ({ delivery }) => uuidToULID(delivery.id),
  subscription_id: ({ subscription }) => subscription.id,
  external_id: ({ subscription }) => outwardId(subscription),
  tenant_id: ({ tenant }) => tenant.id,
  store_id: ({ delivery }) => delivery.event.storeId ?? null,
  api_url: ({ tenant }) => tenant.apiUrl,
  api_host: ({ tenant }) => hostOf(tenant),
  attempt: ({ delivery }) => String(delivery.attempts + 1),
  timestamp: ({ now }) => String(Math.floor(now / 1000)),
  timestamp_ms: ({ now }) => String(now),
  occurred_at: ({ delivery }) => isoTime(delivery.event.occurredAt),
  occurred_at_seconds: ({ delivery }) => wholeSeconds(delivery.event.occurredAt, 'Z'),
  occurred_at_unix: ({ delivery }) => String(Math.floor(delivery.event.occurredAt / 1000)),
};

/** What each placeholder stands for in an attempt. */
export function readersFor({ api_version: version }: ProfileDefinition): Readers<Sending> {
  return (name) =>
    name === 'api_version'
      ? ({ subscription }) => subscription.apiVersion ?? version ?? null
      : READERS[name];
}
