import { bearerJwt } from './bearer-jwt';
import { bodyHex, timestampAndHex, timestampedList } from './hex-schemes';
import type { Scheme } from './scheme';
import { standardWebhooks } from './standard-webhooks';

export { bearerJwt, bodyHex, timestampAndHex, timestampedList };

/** The schemes that `verify` knows by the name of their profile. */
export const SCHEMES = {
  standard: standardWebhooks,
  jane: timestampAndHex('X-Jane-Signature', 'X-Jane-Request-Timestamp'),
  heseya: bodyHex('Signature'),
  rcommerce: timestampedList('X-RCommerce-Signature'),
  zephyrcart: timestampedList('X-ZephyrCart-Signature'),
  conversio: bearerJwt('Conversio'),
} as const satisfies Record<string, Scheme>;
