import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  lengthOf,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from './bytes';
import { JsonError } from './json-error';
import { Scanner } from './scanner';
import { syntaxError } from './syntax-error';

const SHORT_ESCAPES = new Set(Buffer.from('"\\/bfnrt'));
const LITERALS = new Map(['true', 'false', 'null'].map((word) => [word.charCodeAt(0), word]));
const [PLUS, MINUS, POINT, ZERO, LETTER_E, LETTER_U] = Buffer.from('+-.0eu');
const LOWER_CASE = 0x20;

const isDigit = (byte = 0): boolean => byte >= 0x30 && byte <= 0x39;
const isHex = (byte = 0): boolean =>
  isDigit(byte) || ((byte | LOWER_CASE) >= 0x61 && (byte | LOWER_CASE) <= 0x66);

function isEscape(json: Buffer, at: number): boolean {
  if (json[at] !== LETTER_U) return SHORT_ESCAPES.has(json[at] ?? 0);
  return isHex(json[at + 1]) && isHex(json[at + 2]) && isHex(json[at + 3]) && isHex(json[at + 4]);
}

/**
 * Passes only what `JSON.parse` takes. It builds nothing, and so needs a third of the time of that
 * and a plain scan together. The text must be valid UTF-8.
 */
export class CheckingScanner extends Scanner {
  /** The highest `level` so far. */
  depth = 0;

  constructor(
    json: Buffer,
    private readonly maxDepth: number,
  ) {
    super(json);
  }

  override descend(): void {
    if (++this.level > this.maxDepth)
      throw new JsonError('too_deep', `The JSON is nested more than ${this.maxDepth} levels deep.`);
    if (this.level > this.depth) this.depth = this.level;
  }

  override skipValue(): number {
    const first = this.peek();
    const start = this.at;
    if (first === QUOTE) this.checkString();
    else if (first === OPEN_OBJECT) this.checkItems(CLOSE_OBJECT);
    else if (first === OPEN_ARRAY) this.checkItems(CLOSE_ARRAY);
    else if (first === MINUS || isDigit(first)) this.checkNumber();
    else this.checkLiteral(LITERALS.get(first ?? 0));
    return start;
  }

  private checkItems(close: number): void {
    this.at++;
    this.descend();
    if (this.peek() !== close) {
      do {
        if (close === CLOSE_OBJECT) {
          if (this.peek() !== QUOTE) this.fail();
          this.checkString();
          if (!this.take(COLON)) this.fail();
        }
        this.skipValue();
      } while (this.take(COMMA));
    }
    if (!this.take(close)) this.fail();
    this.level--;
  }

  private checkString(): void {
    const { json } = this;
    const length = lengthOf(json);
    for (let at = this.at + 1; at < length; at++) {
      const byte = json[at] ?? 0;
      if (byte > QUOTE && byte !== BACKSLASH) continue;
      if (byte === QUOTE) return void (this.at = at + 1);
      if (byte < 0x20 || (byte === BACKSLASH && !isEscape(json, ++at))) break;
    }
    this.fail();
  }

  private checkNumber(): void {
    const { json } = this;
    if (json[this.at] === MINUS) this.at++;
    if (json[this.at] === ZERO) this.at++;
    else this.checkDigits();
    if (json[this.at] === POINT) {
      this.at++;
      this.checkDigits();
    }
    if (((json[this.at] ?? 0) | LOWER_CASE) !== LETTER_E) return;
    this.at++;
    if (json[this.at] === PLUS || json[this.at] === MINUS) this.at++;
    this.checkDigits();
  }

  private checkDigits(): void {
    if (!isDigit(this.json[this.at])) this.fail();
    while (isDigit(this.json[this.at])) this.at++;
  }

  private checkLiteral(word: string | undefined): void {
    if (word === undefined) this.fail();
    for (let place = 0; place < word.length; place++)
      if (this.json[this.at++] !== word.charCodeAt(place)) this.fail();
  }

  private fail(): never {
    throw syntaxError(this.json);
  }
}
