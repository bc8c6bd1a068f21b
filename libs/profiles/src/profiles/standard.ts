import { SCHEMES } from '@cartwire/signing';
import { DEFAULTS, type Profile } from '../profile';
import { envelope, fields } from '../rendering/envelope';

/** The Standard Webhooks specification. */
export const standard: Profile = {
  ...DEFAULTS,
  name: 'standard',
  signature: SCHEMES.standard,
  timeoutSeconds: 15,
  retryScheduleSeconds: [5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400],
  jitter: 0.1,
  honoursRetryAfter: true,
  goneDisables: true,
  whenExhausted: 'disable_unless_recovered',
  body: ({ topicName, delivery }, data) =>
    envelope(
      fields({ type: topicName, timestamp: new Date(delivery.event.occurredAt).toISOString() }),
      data,
    ),
};
