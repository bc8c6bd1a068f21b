import { VerificationError } from '../verification-error';

export interface Message {
  /** The event's id. */
  id: string;
  /** Unix seconds. */
  timestamp: number;
  body: Uint8Array;
  key: Uint8Array;
  /** The key before a rotation, while the overlap lasts. Only some schemes can send two. */
  previousKey?: Uint8Array;
  /** Tells the receiver which of its secrets to use, in schemes that have a place for that. */
  keyId?: string;
}

/** What a request says of itself, before any of it is believed. */
export interface Claim {
  /** Null where the scheme signs no time. */
  timestamp: number | null;
  signatures: string[];
  /** The signature that the holder of `key` would have sent. */
  expected: (key: Uint8Array, body: Uint8Array) => string;
}

/** One way to sign a request and to read the signature back. */
export interface Scheme {
  /** The names of the headers that `sign` sets. */
  headers: readonly string[];
  /** How the text of a secret becomes the key. */
  secretEncoding: 'utf8' | 'base64';
  /** In place of `secretEncoding`, where that cannot say it. */
  keyOf?: (secret: string) => Buffer;
  sign(message: Message, headers: Record<string, string>): void;
  /** `header` refuses the request if that header is missing. */
  read(header: (name: string) => string, body?: Uint8Array): Claim;
}

export function keyOf(scheme: Scheme, secret: string): Buffer {
  if (scheme.keyOf) return scheme.keyOf(secret);
  const { secretEncoding } = scheme;
  const text = secretEncoding === 'base64' ? secret.replace(/^whsec_/, '') : secret;
  return Buffer.from(text, secretEncoding);
}

export function malformed(header: string, form: string): VerificationError {
  return new VerificationError('malformed_header', `The ${header} header must be ${form}.`);
}

export function readTimestamp(text: string, header: string): number {
  if (!/^[1-9]\d{0,14}$/.test(text)) throw malformed(header, 'timed in Unix seconds');
  return Number(text);
}
