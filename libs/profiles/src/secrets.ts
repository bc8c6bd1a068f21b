import { randomBytes } from 'node:crypto';
import { profileOf } from './profile-list';

const PREFIX = 'whsec_';
/** Far above any vendor's, and small enough for the directory that every process holds. */
const MAX_CHARACTERS = 1024;
/** 128 bits. Standard Webhooks advises 24 bytes or more, but a secret in use must move over. */
const MIN_KEY_BYTES = 16;
const BASE64 = /^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

/** Why the secret cannot sign under the profile, in a sentence that does not quote it. */
export function checkSecret(profile: string, secret: string): string | undefined {
  if (secret === '') return 'secret must not be empty.';
  if (secret.length > MAX_CHARACTERS)
    return `secret may have at most ${MAX_CHARACTERS} characters.`;
  if (profileOf(profile).signature.secretEncoding === 'utf8') return undefined;
  const encoded = secret.slice(PREFIX.length);
  const isUsable =
    secret.startsWith(PREFIX) &&
    BASE64.test(encoded) &&
    Buffer.byteLength(encoded, 'base64') >= MIN_KEY_BYTES;
  return isUsable
    ? undefined
    : `secret must be ${PREFIX} and then the padded base64 of ${MIN_KEY_BYTES} bytes or more, under the ${profile} profile.`;
}

/** 64 hex digits are valid base64 too, so a generated secret survives any change of profile. */
export function generateSecret(profile: string): string {
  const isText = profileOf(profile).signature.secretEncoding === 'utf8';
  return PREFIX + randomBytes(32).toString(isText ? 'hex' : 'base64');
}
