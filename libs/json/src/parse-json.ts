import { CheckingScanner } from './checking-scanner';
import { type Member, scanMembers } from './split';
import { syntaxError } from './syntax-error';

/** The public limit for an event. It keeps recursive code, ours and receivers', within its stack. */
const MAX_DEPTH = 64;

/** Valid JSON. Most events need only a few members, so the whole is built only when it is asked for. */
export class ParsedObject {
  readonly members: Member[];
  /** False if the text is compact already. */
  readonly spaced: boolean;
  /** 1 for an object that holds no other, and no list. */
  readonly depth: number;

  constructor(
    private readonly utf8: Buffer,
    maxDepth: number,
    alsoSplit?: string,
  ) {
    const scanner = new CheckingScanner(utf8, maxDepth);
    this.members = scanMembers(scanner, Infinity, alsoSplit);
    this.spaced = scanner.spaced;
    this.depth = scanner.depth;
  }

  /** For reading only: it has lost the spelling of numbers, and repeated names. */
  get value(): Record<string, unknown> {
    return JSON.parse(this.utf8.toString()) as Record<string, unknown>;
  }
}

/** The text must be valid UTF-8, as `decodeText` returns it. */
export function parseJson(utf8: Buffer, maxDepth = MAX_DEPTH): unknown {
  const scanner = new CheckingScanner(utf8, maxDepth);
  scanner.skipValue();
  if (scanner.peek() !== undefined) throw syntaxError(utf8);
  return JSON.parse(utf8.toString());
}

/** Checks as `parseJson` does and finds the `members`, and those of the member `alsoSplit`, in one scan. */
export function parseObject(utf8: Buffer, maxDepth = MAX_DEPTH, alsoSplit?: string): ParsedObject {
  return new ParsedObject(utf8, maxDepth, alsoSplit);
}
