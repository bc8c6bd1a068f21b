import { decrypt, encrypt, VerificationError } from './index';

/** Made with PHP's `openssl_encrypt`. */
const PHP = {
  key: 'key',
  iv: Buffer.from('000102030405060708090a0b0c0d0e0f', 'hex'),
  plain: String.raw`{"security_code":"123456","u":"a\/\u017c"}`,
  data: 'AAECAwQFBgcICQoLDA0OD4FBeI9M2STmtARg+YCtNrJPDwsv44OsaLHuRpo4a9DMIu14yPNP5je1nN/ip+NllA==',
};

describe('payload encryption', () => {
  it('agrees with PHP in both directions', () => {
    expect(encrypt(Buffer.from(PHP.plain), PHP.key, PHP.iv)).toBe(PHP.data);
    expect(decrypt(PHP.data, PHP.key)).toBe(PHP.plain);
  });

  it('draws a new IV each time', () => {
    expect(encrypt(Buffer.from('{}'), 'key')).not.toBe(encrypt(Buffer.from('{}'), 'key'));
  });

  it('uses the first 32 bytes of a key, even if they end within a character', () => {
    const data = encrypt(Buffer.from('{"a":"ż"}'), `${'k'.repeat(31)}ż and more`);
    expect(decrypt(data, `${'k'.repeat(31)}ź`)).toBe('{"a":"ż"}');
    expect(() => decrypt(data, 'k'.repeat(31))).toThrow(VerificationError);
  });

  it('refuses wrong keys, even those that leave valid padding', () => {
    for (let n = 0; n < 1000; n++) {
      expect(() => decrypt(PHP.data, `key${n}`)).toThrow(VerificationError);
    }
  });

  it.each(['', 'AAEC', PHP.data.slice(0, -8), 'not base64!', {}, null])('refuses %j', (data) => {
    expect(() => decrypt(data as string, PHP.key)).toThrow(VerificationError);
  });
});
