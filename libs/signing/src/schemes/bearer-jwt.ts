import { randomUUID } from 'node:crypto';
import { hmac } from '../hmac';
import { malformed, type Scheme } from './scheme';

const HEADER = 'Authorization';
const TOKEN = /^Bearer +([\w-]+)\.([\w-]+)\.([\w-]+)$/i;

function encode(part: object): string {
  return Buffer.from(JSON.stringify(part)).toString('base64url');
}

function decode(part: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(Buffer.from(part, 'base64url').toString()) as object) };
  } catch {
    return {};
  }
}

/**
 * An HS256 JWT as the bearer token. It proves who sent the request and when, but does not cover
 * the body. Written out here so that `cartwire/verify` depends on nothing but Node.
 */
export function bearerJwt(issuer: string): Scheme {
  return {
    headers: [HEADER],
    secretEncoding: 'utf8',
    sign({ key, keyId, timestamp }, headers) {
      const jti = randomUUID();
      const head = encode({ alg: 'HS256', kid: keyId, typ: 'JWT' });
      // Conversio documents `jti`, and its sample token spells it `jit`. Receivers may read either.
      const signed = `${head}.${encode({ jti, jit: jti, iat: timestamp, iss: issuer })}`;
      headers[HEADER] = `Bearer ${signed}.${hmac('sha256', key, ['', signed, ''], 'base64url')}`;
    },
    read(header) {
      const [, head = '', claims = '', signature = ''] = TOKEN.exec(header(HEADER)) ?? [];
      const { iss, iat } = decode(claims);
      if (decode(head).alg !== 'HS256' || iss !== issuer || typeof iat !== 'number') {
        throw malformed(HEADER, `a bearer HS256 JWT with an iat, issued by ${issuer}`);
      }
      return {
        timestamp: iat,
        signatures: [signature],
        expected: (key) => hmac('sha256', key, ['', `${head}.${claims}`, ''], 'base64url'),
      };
    },
  };
}
