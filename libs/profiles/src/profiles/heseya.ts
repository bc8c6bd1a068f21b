import { joinObject, members } from '@cartwire/json';
import { compileAround } from '../defining/compile-profile';
import type { Profile, Sending } from '../profile';
import { envelope, fields } from '../rendering/envelope';
import { wholeSeconds } from '../rendering/iso-time';

const NOBODY = '"unauthenticated"';

/** `type` is JSON text. Heseya's page allows `app` and `user` alone, which a tenant can insist on. */
function issuerType(type: string, { fallbackIssuerType: fallback }: Sending['tenant']): string {
  if (!fallback) return `"issuer_type":${type === 'null' || type === '""' ? NOBODY : type}`;
  return fields({ issuer_type: /^"(app|user)"$/i.exec(type)?.[1]?.toLowerCase() ?? fallback });
}

function issuerFields({ delivery: { event }, subscription, tenant }: Sending): string {
  if (event.issuer === undefined) return issuerType('null', tenant);
  const all = members(Buffer.from(event.issuer));
  const type = all.findLast(({ name }) => name === 'type')?.value.toString() ?? 'null';
  const typeField = issuerType(type, tenant);
  if (!subscription.withIssuer) return typeField;
  const issuer = joinObject(all.flatMap(({ name, raw }) => (name === 'type' ? [] : [raw])));
  return `${typeField},"issuer":${issuer.toString()}`;
}

function body(sending: Sending, data: Buffer): Buffer {
  const { topicName, topic, delivery, tenant } = sending;
  const what = fields({
    event: topicName,
    data_type: topic.dataType,
    triggered_at: wholeSeconds(delivery.event.occurredAt, '+00:00'),
  });
  const where = fields({ api_url: tenant.apiUrl });
  return envelope(`${what},${issuerFields(sending)},${where}`, data);
}

export const heseya: Profile = {
  ...compileAround(
    'heseya',
    {
      title: 'Heseya',
      description: "Heseya's envelope, which names who caused the event, and its signature.",
      headers: { Signature: '{{signature}}' },
      signature: { algorithm: 'hmac-sha256', content: '{{body}}', encoding: 'hex' },
      timeout_seconds: 4,
      retry_schedule_seconds: [10, 100, 1000],
    },
    body,
  ),
  allowsUnsigned: true,
};
