// What each vendor tells its receivers to do. Nothing here may import Cartwire's own libraries.
import assert from 'node:assert/strict';
import { createDecipheriv, createHmac } from 'node:crypto';
import jws from 'jws';
import { Webhook } from 'standardwebhooks';
import Stripe from 'stripe';

export interface Delivered {
  headers: Record<string, string>;
  text: string;
}

const hex = (secret: string, text: string) =>
  createHmac('sha256', secret).update(text).digest('hex');

function assertRecent(seconds: unknown) {
  assert.ok(Math.abs(Date.now() / 1000 - Number(seconds)) < 300, `${seconds} is not about now`);
}

export const tokenOf = ({ headers }: Delivered) => headers.authorization.split(' ')[1];

/** Each throws unless the request is authentic, and returns the topic and data that it finds. */
export const VENDOR_RECEIVERS = {
  standard({ headers, text }: Delivered, secret: string) {
    const { type, data } = new Webhook(secret).verify(text, headers) as any;
    return { topic: type, data };
  },
  jane({ headers, text }: Delivered, secret: string) {
    const timestamp = headers['x-jane-request-timestamp'];
    assert.equal(headers['x-jane-signature'], hex(secret, `${timestamp}:${text}`));
    assertRecent(timestamp);
    const { webhook_event, ...data } = JSON.parse(text);
    return { topic: webhook_event, data };
  },
  heseya({ headers, text }: Delivered, secret: string) {
    assert.equal(headers.signature, hex(secret, text));
    const { event, data } = JSON.parse(text);
    return { topic: event, data };
  },
  rcommerce({ headers, text }: Delivered, secret: string) {
    Stripe.webhooks.signature!.verifyHeader(text, headers['x-rcommerce-signature'], secret, 300);
    const { id, topic, data } = JSON.parse(text);
    assert.equal(headers['x-rcommerce-topic'], topic);
    assert.equal(headers['x-rcommerce-event-id'], id);
    assert.equal(headers['user-agent'], 'R-Commerce-Webhook/1.0');
    return { topic, data };
  },
  zephyrcart({ headers, text }: Delivered, secret: string) {
    const signature = headers['x-zephyrcart-signature'];
    Stripe.webhooks.signature!.verifyHeader(text, signature, secret, 300);
    assert.equal(signature.split(',')[0], `t=${headers['x-zephyrcart-timestamp']}`);
    assert.match(headers['x-zephyrcart-delivery-id'], /^[0-7][0-9A-HJKMNP-TV-Z]{25}$/);
    const { type, data } = JSON.parse(text);
    return { topic: type, data };
  },
  conversio(request: Delivered, secret: string) {
    const { header, payload } = jws.decode(tokenOf(request));
    assert.ok(
      jws.verify(tokenOf(request), 'HS256', secret),
      'the token is not signed with the secret',
    );
    assert.deepEqual(header, { alg: 'HS256', kid: 'API Key', typ: 'JWT' });
    assert.equal(payload.iss, 'Conversio');
    assert.equal(payload.jit, payload.jti);
    assertRecent(payload.iat);
    assert.equal(request.headers.accept, 'application/json');
    const { meta, data } = JSON.parse(request.text);
    return { topic: meta.topic, data };
  },
};

export type ProfileName = keyof typeof VENDOR_RECEIVERS;
export const PROFILES = Object.keys(VENDOR_RECEIVERS) as ProfileName[];

/** Heseya's steps, with the passphrase padded as PHP pads it. */
export function heseyaDecrypt(data: string, passphrase: string): string {
  const bytes = Buffer.from(data, 'base64');
  const key = Buffer.alloc(32);
  key.write(passphrase);
  const decipher = createDecipheriv('aes-256-cbc', key, bytes.subarray(0, 16));
  return decipher.update(bytes.subarray(16), undefined, 'utf8') + decipher.final('utf8');
}
