import fc from 'fast-check';
import { Sealer, UnsealError } from './sealer';

const [FIRST, SECOND] = ['the first key, of 32 characters.', 'the second key, just as long....'];
const sealer = new Sealer(FIRST);

describe('a sealed value', () => {
  it('opens to the same bytes, and never looks the same twice', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => {
        const plain = Buffer.from(bytes);
        expect(sealer.open(sealer.seal(plain))).toEqual(plain);
        expect(sealer.seal(plain)).not.toEqual(sealer.seal(plain));
      }),
      { seed: 1 },
    );
  });

  // Databases hold values like this one. If it fails, mend the code and leave the text.
  it('of version 1 still opens', () => {
    expect(sealer.openText('AWznBf6QPwtyz3Xq83M9kMJxhqgYV3ZqOmpWi4P5JBKNQ9xfPscFHasGGFv10-s')).toBe(
      'größe 注文',
    );
  });

  it('is refused with any byte changed, or cut anywhere', () => {
    const sealed = sealer.seal(Buffer.from('whsec_1'));
    for (let at = 0; at < sealed.length; at++) {
      const changed = Buffer.from(sealed);
      changed[at] ^= 1;
      expect(() => sealer.open(changed)).toThrow(UnsealError);
      expect(() => sealer.open(sealed.subarray(0, at))).toThrow(UnsealError);
    }
  });

  it('opens after a rotation, until its key is retired', () => {
    const old = sealer.sealText('whsec_1');
    const rotated = new Sealer(SECOND, [FIRST]);
    const fresh = rotated.sealText(rotated.openText(old));
    expect([rotated.isCurrent(old), rotated.isCurrent(fresh)]).toEqual([false, true]);
    expect(new Sealer(SECOND).openText(fresh)).toBe('whsec_1');
    expect(() => new Sealer(SECOND).openText(old)).toThrow('CARTWIRE_PREVIOUS_ENCRYPTION_KEYS');
  });
});

it('a MAC depends on the key, the purpose and the text, and on nothing else', () => {
  const mac = sealer.mac('cursor', 'a');
  expect(new Sealer(FIRST, [SECOND]).mac('cursor', 'a')).toEqual(mac);
  expect(new Sealer(SECOND).mac('cursor', 'a')).not.toEqual(mac);
  expect(sealer.mac('portal', 'a')).not.toEqual(mac);
  expect(sealer.mac('cursor', 'b')).not.toEqual(mac);
});
