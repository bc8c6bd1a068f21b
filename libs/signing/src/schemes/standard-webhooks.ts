import { hmac } from '../hmac';
import { malformed, readTimestamp, type Scheme } from './scheme';

const ID = 'webhook-id';
const TIMESTAMP = 'webhook-timestamp';
const SIGNATURE = 'webhook-signature';

function signature(key: Uint8Array, id: string, timestamp: number, body: Uint8Array): string {
  return `v1,${hmac('sha256', key, [`${id}.${timestamp}.`, body, ''], 'base64')}`;
}

/** The Standard Webhooks specification: `v1,<base64>` over `id.T.body`, one for each key. */
export const standardWebhooks: Scheme = {
  headers: [ID, TIMESTAMP, SIGNATURE],
  secretEncoding: 'base64',
  sign({ id, timestamp, body, key, previousKey }, headers) {
    const current = signature(key, id, timestamp, body);
    headers[ID] = id;
    headers[TIMESTAMP] = String(timestamp);
    headers[SIGNATURE] = previousKey
      ? `${current} ${signature(previousKey, id, timestamp, body)}`
      : current;
  },
  read(header) {
    const signatures = header(SIGNATURE)
      .split(' ')
      .filter((entry) => entry.startsWith('v1,'));
    if (signatures.length === 0) throw malformed(SIGNATURE, 'v1,<base64>');
    const id = header(ID);
    const timestamp = readTimestamp(header(TIMESTAMP), TIMESTAMP);
    return { timestamp, signatures, expected: (key, body) => signature(key, id, timestamp, body) };
  },
};
