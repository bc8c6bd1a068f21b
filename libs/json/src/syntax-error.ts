import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  NEWLINE,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  skipSpace,
} from './bytes';
import { JsonError } from './json-error';

const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\d.eE])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** Lines and columns count from 1, columns in characters. */
export function describePosition(utf8: Buffer, offset: number): string {
  let line = 1;
  let column = 1;
  for (let at = 0; at < offset; at++) {
    const byte = utf8[at] ?? 0;
    if (byte === NEWLINE) {
      line++;
      column = 1;
    } else if ((byte & 0xc0) !== 0x80) {
      column++;
    }
  }
  return `line ${line}, column ${column}`;
}

/**
 * Walks the grammar to the first mistake. It runs only on refused text, because the messages of
 * `JSON.parse` quote the text and often lack a position.
 */
class Diagnosis {
  private at = 0;
  /** One character for each byte, so that the patterns share the buffer's offsets. */
  private readonly text: string;

  constructor(private readonly json: Buffer) {
    this.text = json.toString('latin1');
  }

  run(): void {
    if (this.peek() === undefined) throw new JsonError('invalid_json', 'The JSON text is empty.');
    const closers: number[] = [];
    do {
      if (closers.at(-1) === CLOSE_OBJECT) this.name();
      const closer = this.value();
      if (closer === undefined) this.afterValue(closers);
      else closers.push(closer);
    } while (closers.length > 0);
    if (this.peek() !== undefined) this.fail('more text follows the first value');
  }

  private peek(): number | undefined {
    this.at = skipSpace(this.json, this.at);
    return this.json[this.at];
  }

  private take(byte: number): boolean {
    const found = this.peek() === byte;
    if (found) this.at++;
    return found;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private name(): void {
    if (this.peek() !== QUOTE) this.fail('expected a name in double quotes');
    this.string();
    if (!this.take(COLON)) this.fail('expected a colon');
  }

  /** Returns the closing bracket of a value that is still open. */
  private value(): number | undefined {
    if (this.take(OPEN_OBJECT)) return this.take(CLOSE_OBJECT) ? undefined : CLOSE_OBJECT;
    if (this.take(OPEN_ARRAY)) return this.take(CLOSE_ARRAY) ? undefined : CLOSE_ARRAY;
    if (this.peek() === QUOTE) this.string();
    else if (!this.match(SCALAR)) {
      this.fail('expected an object, array, double-quoted string, number, true, false or null');
    }
    return undefined;
  }

  private afterValue(closers: number[]): void {
    for (let closer = closers.at(-1); closer !== undefined; closer = closers.at(-1)) {
      if (this.take(COMMA)) {
        if (this.peek() === closer) this.fail('a comma stands before the closing bracket');
        return;
      }
      if (!this.take(closer)) this.fail(`expected a comma or ${String.fromCharCode(closer)}`);
      closers.pop();
    }
  }

  private string(): void {
    this.at++;
    while (this.json[this.at] !== QUOTE) {
      const byte = this.json[this.at] ?? 0;
      if (byte < 0x20) this.fail('a line break or control character in a string must be escaped');
      if (byte !== BACKSLASH) this.at++;
      else if (!this.match(ESCAPE)) this.fail('a string has an unknown escape');
    }
    this.at++;
  }

  private fail(mistake: string): never {
    const cause = this.at < this.json.length ? mistake : 'the text ends too early';
    const position = describePosition(this.json, this.at);
    throw new JsonError('invalid_json', `Invalid JSON at ${position}: ${cause}.`);
  }
}

export function findSyntaxError(json: Buffer): JsonError | undefined {
  try {
    new Diagnosis(json).run();
    return undefined;
  } catch (error) {
    if (error instanceof JsonError) return error;
    throw error;
  }
}

/** For text that is known to be invalid. */
export function syntaxError(json: Buffer): JsonError {
  return findSyntaxError(json) ?? new JsonError('invalid_json', 'Invalid JSON.');
}
