import { createHmac } from 'node:crypto';
import fc from 'fast-check';
import { hmac } from './hmac';

const NAMES = ['sha1', 'sha256', 'sha512'] as const;

const byNode = (name, key, [before, body, after], encoding) =>
  createHmac(name, key).update(before).update(body).update(after).digest(encoding);

it("equals Node's own for any key and text, whatever was signed before", () => {
  const text = fc.string({ unit: fc.constantFrom('a', '.', 'ß', '€', '😀', '\ud800', '\0') });
  const property = fc.property(
    fc.constantFrom(...NAMES),
    fc.uint8Array({ maxLength: 140, size: 'max' }),
    fc.tuple(text, fc.uint8Array({ maxLength: 300, size: 'max' }), text),
    fc.constantFrom('hex', 'base64', 'base64url'),
    (...given) => expect(hmac(...given)).toBe(byNode(...given)),
  );
  fc.assert(property, { seed: 22, numRuns: 500 });
});

it.each(NAMES)('%s signs all of a message and key that only just fit, or just do not', (name) => {
  for (const keyBytes of [63, 64, 65, 127, 128, 129]) {
    for (let bytes = 32 * 1024 - 150; bytes <= 32 * 1024; bytes += 3) {
      const message = ['€€', Buffer.alloc(bytes, 'body'), '€€'];
      const given = [name, Buffer.alloc(keyBytes, 'key'), message, 'hex'];
      expect(hmac(...given)).toBe(byNode(...given));
    }
  }
});

it('gives the second example of RFC 4231', () => {
  const message = ['what do ya ', Buffer.from('want for '), 'nothing?'];
  expect(hmac('sha256', Buffer.from('Jefe'), message, 'hex')).toBe(
    '5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843',
  );
});

it.each([
  ['key', Buffer.from('{"a":"é"}')],
  [Buffer.from('key'), '{"a":"é"}'],
])('takes a key or a body as text', (key, body) => {
  const given = ['sha256', key, ['1.', body, ''], 'hex'];
  expect(hmac(...given)).toBe(byNode(...given));
});
