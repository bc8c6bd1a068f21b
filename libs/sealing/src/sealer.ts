import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

const VERSION = 1;
const KEY_ID_BYTES = 4;
const HEAD_BYTES = 1 + KEY_ID_BYTES;
const IV_BYTES = 12;
const TAG_BYTES = 16;

export class UnsealError extends Error {}

interface Key {
  /** The version and key id, which start every value sealed under this key. */
  head: Buffer;
  cipherKey: Buffer;
  macKey: Buffer;
}

function deriveKey(secret: string): Key {
  const derive = (purpose: string, length: number): Buffer =>
    Buffer.from(hkdfSync('sha256', secret, 'cartwire', purpose, length));
  return {
    head: Buffer.concat([Buffer.of(VERSION), derive('key id', KEY_ID_BYTES)]),
    cipherKey: derive('sealing', 32),
    macKey: derive('authentication', 32),
  };
}

/** So many characters of base64 hold the head and one byte more, so a key has 256 such starts. */
const START_CHARACTERS = 8;
/** Each process asks for every subscription's as it starts, which decoding each would slow. */
const keyIdsByStart = new Map<string, string>();

/** Names the key that sealed this text, and tells nothing of the key. */
export function keyIdOf(sealed: string): string {
  const start = sealed.slice(0, START_CHARACTERS);
  let keyId = keyIdsByStart.get(start);
  if (keyId === undefined) {
    keyId = Buffer.from(start, 'base64url').toString('hex', 1, HEAD_BYTES);
    keyIdsByStart.set(start, keyId);
  }
  return keyId;
}

/** A pattern for as much as `keyIdOf` reads. The version gives the first character and two bits of the next. */
export const SEALED_TEXT_START = `A[Q-Za-f][\\w-]{${START_CHARACTERS - 2}}(?=[\\w-]{36})`;

/**
 * AES-256-GCM under the operator's encryption key. A sealed value is
 * `version (1) | key id (4) | IV (12) | ciphertext | tag (16)`. Earlier keys only open.
 */
export class Sealer {
  private readonly current: Key;
  private readonly keys: Key[];

  constructor(secret: string, previousSecrets: readonly string[] = []) {
    this.current = deriveKey(secret);
    this.keys = [this.current, ...previousSecrets.map(deriveKey)];
  }

  /** Of the keys that it can open with, the current one first. */
  get keyIds(): string[] {
    return this.keys.map(({ head }) => head.toString('hex', 1));
  }

  seal(plain: Buffer): Buffer {
    const { head, cipherKey } = this.current;
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv('aes-256-gcm', cipherKey, iv).setAAD(head);
    return Buffer.concat([head, iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
  }

  open(sealed: Buffer): Buffer {
    const head = sealed.subarray(0, HEAD_BYTES);
    const key = this.keys.find((candidate) => candidate.head.equals(head));
    if (!key) {
      throw new UnsealError(
        'A value was sealed under a key that is neither CARTWIRE_ENCRYPTION_KEY nor among CARTWIRE_PREVIOUS_ENCRYPTION_KEYS.',
      );
    }
    try {
      const iv = sealed.subarray(HEAD_BYTES, HEAD_BYTES + IV_BYTES);
      const decipher = createDecipheriv('aes-256-gcm', key.cipherKey, iv, {
        authTagLength: TAG_BYTES,
      });
      decipher.setAAD(head).setAuthTag(sealed.subarray(-TAG_BYTES));
      const ciphertext = sealed.subarray(HEAD_BYTES + IV_BYTES, -TAG_BYTES);
      return Buffer.concat([decipher.update(ciphertext), decipher.final()]);
    } catch {
      throw new UnsealError('A sealed value is damaged.');
    }
  }

  sealText(plain: string): string {
    return this.seal(Buffer.from(plain)).toString('base64url');
  }

  openText(sealed: string): string {
    return this.open(Buffer.from(sealed, 'base64url')).toString();
  }

  /** False for a value that needs sealing again before an earlier key can be retired. */
  isCurrent(sealed: Buffer | string): boolean {
    const bytes = typeof sealed === 'string' ? Buffer.from(sealed, 'base64url') : sealed;
    return this.current.head.equals(bytes.subarray(0, HEAD_BYTES));
  }

  /** Authenticates text that leaves and comes back, such as a cursor. */
  mac(purpose: string, text: string): Buffer {
    return createHmac('sha256', this.current.macKey).update(`${purpose}\n${text}`).digest();
  }
}
