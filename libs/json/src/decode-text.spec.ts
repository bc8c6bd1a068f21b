import { decodeText } from './decode-text';

const TEXT = '{"name":"Żółć 😀"}';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('decodeText', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16LE', utf16(TEXT)],
    ['UTF-16BE', utf16(TEXT).swap16()],
  ])('reads %s', (_, bytes) => {
    expect(decodeText(bytes).toString()).toBe(TEXT);
    expect(decodeText(bytes, 'UTF-8').toString()).toBe(TEXT);
  });

  it('reads a declared charset, unless a mark says otherwise', () => {
    expect(`${decodeText(Buffer.of(0x22, 0x80, 0xe9, 0x22), 'windows-1252')}`).toBe('"€é"');
    expect(`${decodeText(Buffer.of(0x22, 0x82, 0xa0, 0x22), 'Shift_JIS')}`).toBe('"あ"');
    expect(`${decodeText(Buffer.from('\ufeff"é"'), 'iso-8859-1')}`).toBe('"é"');
  });

  it.each([
    [Buffer.from('{\n"é"', 'latin1'), undefined, 'not valid UTF-8 at line 2, column 2'],
    [Buffer.from('"é"', 'latin1'), 'us-ascii', 'not valid UTF-8'],
    [utf16('"\ud800"'), undefined, 'not valid utf-16le'],
    [utf16('{}').subarray(0, 3), undefined, 'not valid utf-16le'],
    [Buffer.of(0xff, 0xfe, 0, 0, 0x31, 0, 0, 0), undefined, 'charset utf-32 is not supported'],
    [Buffer.from('{}'), 'ebcdic', 'charset ebcdic is not supported'],
  ])('replaces nothing, and names the cause (%#)', (bytes, charset, cause) => {
    expect(() => decodeText(bytes, charset)).toThrow(cause);
  });
});
