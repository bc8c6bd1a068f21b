import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COMMA,
  isSpace,
  lengthOf,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  skipSpace,
  skipString,
} from './bytes';

/**
 * Finds where values end, without building or validating them. Every byte of UTF-8 outside ASCII is
 * above 0x7f, so none can be mistaken for punctuation.
 */
export class Scanner {
  at = 0;
  /** How many objects and lists are open around `at`, of those that are taken apart. */
  level = 0;
  /** Whether `peek` has passed whitespace. */
  spaced = false;

  constructor(readonly json: Buffer) {}

  /** Moves to the next token and returns its first byte. */
  peek(): number | undefined {
    const byte = this.json[this.at];
    if (byte !== undefined && byte > 0x20) return byte;
    const next = skipSpace(this.json, this.at);
    if (next !== this.at) this.spaced = true;
    this.at = next;
    return this.json[next];
  }

  /** Consumes the next token if it is this byte. */
  take(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  /** Call after taking an opening bracket, and lower `level` again after the closing one. */
  descend(): void {
    this.level++;
  }

  /** Returns where the value began. */
  skipValue(): number {
    const first = this.peek();
    const start = this.at;
    if (first === QUOTE) this.at = skipString(this.json, start);
    else if (first === OPEN_OBJECT || first === OPEN_ARRAY) this.skipNested();
    else this.skipScalar();
    return start;
  }

  private skipScalar(): void {
    for (; this.at < this.json.length; this.at++) {
      const byte = this.json[this.at];
      if (byte === COMMA || byte === CLOSE_OBJECT || byte === CLOSE_ARRAY || isSpace(byte)) return;
    }
  }

  private skipNested(): void {
    const { json } = this;
    const length = lengthOf(json);
    let { at } = this;
    let open = 0;
    while (at < length) {
      const byte = json[at] ?? 0;
      if (byte === QUOTE) {
        at = skipString(json, at);
        continue;
      }
      at++;
      if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) open++;
      else if ((byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) && --open === 0) break;
    }
    this.at = at;
  }
}
