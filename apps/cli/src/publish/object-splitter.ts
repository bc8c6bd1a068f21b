import { LIMITS } from '@cartwire/schema';

import { CommandError } from '../terminal/exit';

/** An object's text, delimited but not validated, and where it starts, counted from 1. */
export interface FoundObject {
  json: Buffer;
  line: number;
  column: number;
}

const code = (character: string): number => character.charCodeAt(0);
const [QUOTE, BACKSLASH, NEWLINE] = [code('"'), code('\\'), code('\n')];
const [OPEN_OBJECT, CLOSE_OBJECT] = [code('{'), code('}')];
const [OPEN_LIST, CLOSE_LIST] = [code('['), code(']')];
/** With the bytes of a byte-order mark, of which joined files have several, and DOS's end mark. */
const BETWEEN_OBJECTS = new Set(Buffer.from(' \t\r\n,\uFEFF\x1a'));

/**
 * Cuts a stream into its top-level objects, whether they stand one on a line, follow each other
 * over many lines, or form a list. It holds one object at a time, so a file may have any size.
 */
export class ObjectSplitter {
  private line = 1;
  private column = 0;
  private inList = false;
  private depth = 0;
  private inString = false;
  private escaped = false;
  private open = { parts: [] as Buffer[], bytes: 0, line: 0, column: 0 };

  *push(chunk: Buffer): Generator<FoundObject> {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at] ?? 0;
      this.advance(byte);
      if (this.depth === 0) {
        this.readBetween(byte);
        start = at;
      } else if (this.closesObject(byte)) {
        this.keep(chunk.subarray(start, at + 1));
        yield this.take();
      }
    }
    if (this.depth > 0) this.keep(chunk.subarray(start));
  }

  /** An object that never closed is handed over too, for the parser to say what is wrong with it. */
  *end(): Generator<FoundObject> {
    if (this.depth > 0) yield this.take();
    if (this.inList) throw new CommandError('The text ends before its list is closed with ].');
  }

  private advance(byte: number): void {
    if (byte === NEWLINE) [this.line, this.column] = [this.line + 1, 0];
    else if ((byte & 0xc0) !== 0x80) this.column++;
  }

  private readBetween(byte: number): void {
    if (byte === OPEN_OBJECT) {
      this.depth = 1;
      this.open = { parts: [], bytes: 0, line: this.line, column: this.column };
    } else if (byte === (this.inList ? CLOSE_LIST : OPEN_LIST)) {
      this.inList = !this.inList;
    } else if (!BETWEEN_OBJECTS.has(byte)) {
      throw new CommandError(
        `Invalid JSON at line ${this.line}, column ${this.column}: expected an event, which starts with {.`,
      );
    }
  }

  private closesObject(byte: number): boolean {
    if (this.escaped) this.escaped = false;
    else if (byte === QUOTE) this.inString = !this.inString;
    else if (this.inString) this.escaped = byte === BACKSLASH;
    else if (byte === OPEN_OBJECT) this.depth++;
    else if (byte === CLOSE_OBJECT) this.depth--;
    return this.depth === 0;
  }

  private keep(part: Buffer): void {
    this.open.parts.push(part);
    this.open.bytes += part.length;
    if (this.open.bytes <= LIMITS.batchBytes) return;
    throw new CommandError(
      `The object at line ${this.open.line} is not closed within 16 MiB. An event may have 1 MiB; put many in a list, or one on each line.`,
    );
  }

  private take(): FoundObject {
    const { parts, line, column } = this.open;
    return { json: Buffer.concat(parts), line, column };
  }
}
