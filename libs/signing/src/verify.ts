import { timingSafeEqual } from 'node:crypto';
import { isArrayBuffer, isUint8Array } from 'node:util/types';
import { SCHEMES } from './schemes';
import { keyOf, malformed, type Scheme } from './schemes/scheme';
import { VerificationError } from './verification-error';

const DEFAULT_TOLERANCE_SECONDS = 300;

/** Node's `request.headers`, a plain object in any case, or the Fetch API's `Headers`. */
export type RequestHeaders =
  Record<string, string | string[] | undefined> | { get(name: string): string | null | undefined };

export interface VerifyOptions {
  /** The subscription's profile, `standard` by default. */
  profile?: keyof typeof SCHEMES | Scheme;
  /** The subscription's secret, or several of which any may match, as around a rotation. */
  secret: string | readonly string[];
  headers: RequestHeaders;
  /** Exactly as it arrived, before any JSON parser. */
  body: string | Uint8Array | ArrayBuffer;
  /** How far the signed time may be from `now`, in either direction. 300 by default. */
  toleranceSeconds?: number;
  /** Unix milliseconds. The clock by default. */
  now?: number;
}

function schemeOf(profile: NonNullable<VerifyOptions['profile']>): Scheme {
  if (typeof profile !== 'string') return profile;
  if (Object.hasOwn(SCHEMES, profile)) return SCHEMES[profile];
  throw new TypeError(`profile must be one of ${Object.keys(SCHEMES).join(', ')}.`);
}

function keysOf(scheme: Scheme, secret: unknown): Buffer[] {
  const keys = [secret].flat().map((each) => keyOf(scheme, typeof each === 'string' ? each : ''));
  // Anyone can sign with an empty key, which is what an unset variable would give.
  if (keys.length > 0 && keys.every((key) => key.length > 0)) return keys;
  throw new TypeError("secret must be the subscription's secret, and is empty or missing.");
}

function bytesOf(body: unknown): Uint8Array {
  if (typeof body === 'string') return Buffer.from(body);
  if (isUint8Array(body)) return body;
  if (isArrayBuffer(body)) return new Uint8Array(body);
  throw new TypeError('body must be the raw bytes or text of the request, not parsed JSON.');
}

function readHeader(headers: RequestHeaders, name: string): string {
  const wanted = name.toLowerCase();
  const found: unknown =
    typeof headers.get === 'function'
      ? headers.get(wanted)
      : Object.entries(headers).find(([each]) => each.toLowerCase() === wanted)?.[1];
  const [value, ...others] = [found].flat();
  if (others.length > 0) throw malformed(name, 'sent once');
  if (typeof value === 'string' && value.trim() !== '') return value.trim();
  throw new VerificationError('missing_header', `The ${name} header is missing or empty.`);
}

/** The length of a signature is no secret. */
function isSame(given: string, expected: string): boolean {
  const [left, right] = [Buffer.from(given), Buffer.from(expected)];
  return left.length === right.length && timingSafeEqual(left, right);
}

function requireFresh(ageSeconds: number, toleranceSeconds: number): void {
  if (Math.abs(ageSeconds) <= toleranceSeconds) return;
  const limit = `The request was signed more than ${toleranceSeconds} seconds`;
  throw ageSeconds > 0
    ? new VerificationError('timestamp_too_old', `${limit} ago.`)
    : new VerificationError('timestamp_too_new', `${limit} ahead of this clock.`);
}

/**
 * Returns if the request is authentic and recent, and throws a `VerificationError` if not.
 * A `TypeError` means that the call itself is wrong, whatever the request.
 */
export function verify(options: VerifyOptions): void {
  const { toleranceSeconds = DEFAULT_TOLERANCE_SECONDS, now = Date.now() } = options;
  if (!(toleranceSeconds >= 0)) throw new TypeError('toleranceSeconds must be 0 or more.');
  if (!Number.isFinite(now)) throw new TypeError('now must be Unix milliseconds.');
  const scheme = schemeOf(options.profile ?? 'standard');
  const keys = keysOf(scheme, options.secret);
  const body = bytesOf(options.body);

  const claim = scheme.read((name) => readHeader(options.headers, name));
  const isSigned = keys
    .map((key) => claim.expected(key, body))
    .some((expected) => claim.signatures.some((given) => isSame(given, expected)));
  if (!isSigned) {
    throw new VerificationError(
      'wrong_signature',
      'The signature does not match. Check the secret, and that the body is the raw one.',
    );
  }
  if (claim.timestamp !== null) {
    requireFresh(Math.floor(now / 1000) - claim.timestamp, toleranceSeconds);
  }
}
