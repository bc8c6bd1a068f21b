import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from './bytes';
import { JsonError } from './json-error';
import { type JsonType, typeAt } from './json-type';
import { Scanner } from './scanner';
import { findSyntaxError, syntaxError } from './syntax-error';

/** One member of an object. Both buffers are views of the text, made when they are asked for. */
export class Member {
  constructor(
    /** With its escapes resolved. */
    readonly name: string,
    private readonly json: Buffer,
    private readonly start: number,
    private readonly valueStart: number,
    private readonly end: number,
    /** Of its value, if the scan was asked to split that too. */
    readonly members?: Member[],
  ) {}

  /** `"name":value`, as written. */
  get raw(): Buffer {
    return this.json.subarray(this.start, this.end);
  }

  get value(): Buffer {
    return this.json.subarray(this.valueStart, this.end);
  }

  get type(): JsonType {
    return typeAt(this.json, this.valueStart);
  }

  /** Only for a value that is known to be valid. */
  get parsed(): unknown {
    return JSON.parse(this.json.toString('utf8', this.valueStart, this.end)) as unknown;
  }

  /** As `raw`, with another value. */
  withValue(value: Buffer): Buffer {
    return Buffer.concat([this.json.subarray(this.start, this.valueStart), value]);
  }
}

function nameAt(json: Buffer, start: number, end: number): string {
  for (let at = start + 1; at < end - 1; at++) {
    const byte = json[at] ?? 0;
    if (byte !== BACKSLASH && byte >= 0x20) continue;
    try {
      return JSON.parse(json.toString('utf8', start, end)) as string;
    } catch {
      throw syntaxError(json);
    }
  }
  return json.toString('utf8', start + 1, end - 1);
}

/** Checks the punctuation of one level, and leaves each item to `readItem`. */
function split<Item>(
  scanner: Scanner,
  kind: 'object' | 'array',
  limit: number,
  readItem: () => Item,
): Item[] {
  const { json } = scanner;
  const close = kind === 'object' ? CLOSE_OBJECT : CLOSE_ARRAY;
  if (!scanner.take(kind === 'object' ? OPEN_OBJECT : OPEN_ARRAY)) {
    throw findSyntaxError(json) ?? new JsonError('wrong_type', `The JSON must be an ${kind}.`);
  }
  scanner.descend();
  const items: Item[] = [];
  if (scanner.peek() !== close) {
    do {
      if (items.length === limit) {
        throw new JsonError('too_many_items', `The ${kind} has more than ${limit} items.`);
      }
      items.push(readItem());
    } while (scanner.take(COMMA));
  }
  if (!scanner.take(close) || (--scanner.level === 0 && scanner.peek() !== undefined))
    throw syntaxError(json);
  return items;
}

function requireValue(scanner: Scanner): number {
  const start = scanner.skipValue();
  if (start === scanner.at) throw syntaxError(scanner.json);
  return start;
}

/** An object under the name `alsoSplit` is split in the same pass. */
export function scanMembers(scanner: Scanner, limit: number, alsoSplit?: string): Member[] {
  const { json } = scanner;
  return split(scanner, 'object', limit, () => {
    if (scanner.peek() !== QUOTE) throw syntaxError(json);
    const start = scanner.skipValue();
    const name = nameAt(json, start, scanner.at);
    if (!scanner.take(COLON)) throw syntaxError(json);
    if (name !== alsoSplit || scanner.peek() !== OPEN_OBJECT)
      return new Member(name, json, start, requireValue(scanner), scanner.at);
    const valueStart = scanner.at;
    const inner = scanMembers(scanner, limit);
    return new Member(name, json, start, valueStart, scanner.at, inner);
  });
}

/** In their order, repeated names included. The values are delimited, not validated. */
export function members(objectJson: Buffer, limit = Infinity): Member[] {
  return scanMembers(new Scanner(objectJson), limit);
}

/** Views of the text. The values are delimited, not validated. */
export function elements(arrayJson: Buffer, limit = Infinity): Buffer[] {
  const scanner = new Scanner(arrayJson);
  return split(scanner, 'array', limit, () => {
    const start = requireValue(scanner);
    return arrayJson.subarray(start, scanner.at);
  });
}
