import {
  compact,
  elements,
  JsonError,
  type JsonType,
  type Member,
  members,
  parseId,
  parseJson,
  parseObject,
  typeAt,
} from '@cartwire/json';
import { LIMITS } from '@cartwire/schema';
import { Refusal } from '@cartwire/service';

const HOLDS_OBJECT = /^\s*\{/;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** What is known of a whole document without scanning a part of it again. */
interface Document {
  depth: number;
  spaced: boolean;
}

/** The JSON text that a string holds, as an outbox's payload does. */
export function heldText(text: string): Buffer {
  if (!LONE_SURROGATE.test(text)) return Buffer.from(text);
  throw new JsonError('invalid_encoding', 'The text holds half of a surrogate pair.');
}

/** A valid JSON value as written, so that what is taken from it keeps every digit. */
export class JsonNode {
  private inner?: JsonNode;
  private lastChild?: { name: string; node: JsonNode };

  private constructor(
    private readonly written: Buffer,
    private readonly document: Document,
    private knownMembers?: Member[],
  ) {}

  static parse(utf8: Buffer): JsonNode {
    if (typeAt(utf8) !== 'object') {
      parseJson(utf8, LIMITS.eventDepth);
      return new JsonNode(compact(utf8), { depth: LIMITS.eventDepth, spaced: false });
    }
    const object = parseObject(utf8, LIMITS.eventDepth);
    return new JsonNode(utf8, object, object.members);
  }

  get parsed(): unknown {
    return JSON.parse(this.written.toString()) as unknown;
  }

  get type(): JsonType {
    return typeAt(this.written);
  }

  get isEmptyText(): boolean {
    return this.type === 'string' && this.written.length === 2;
  }

  /** Without whitespace between tokens, and otherwise as written. */
  get json(): Buffer {
    return this.document.spaced ? compact(this.written) : this.written;
  }

  /** It is nested no deeper than this. */
  get depthAtMost(): number {
    return this.document.depth;
  }

  /** A string, number or flag as text. Undefined for an object or a list. */
  get text(): string | undefined {
    const { type } = this;
    if (type === 'object' || type === 'array' || type === 'null') return undefined;
    return parseId(this.written) ?? this.written.toString();
  }

  get members(): Member[] {
    return (this.knownMembers ??= this.type === 'object' ? members(this.written) : []);
  }

  /** Undefined unless it is a list. */
  get items(): JsonNode[] | undefined {
    if (this.type !== 'array') return undefined;
    return elements(this.written).map((item) => new JsonNode(item, this.document));
  }

  /** The object that a string holds, as a `jsonb` column does; any other value is itself. */
  get opened(): JsonNode {
    if (this.inner) return this.inner;
    const text = this.type === 'string' ? (this.parsed as string) : '';
    return HOLDS_OBJECT.test(text) ? (this.inner = JsonNode.parse(heldText(text))) : this;
  }

  /** Undefined where the path leads to nothing, or to null. */
  at(path: readonly string[], from = 0): JsonNode | undefined {
    const step = path[from];
    if (step === undefined) return this.type === 'null' ? undefined : this;
    return this.opened.child(step)?.at(path, from + 1);
  }

  private child(name: string): JsonNode | undefined {
    if (this.type === 'array') return /^\d+$/.test(name) ? this.items?.[Number(name)] : undefined;
    let found: Member | undefined;
    for (const member of this.members) {
      if (member.name !== name) continue;
      // Parsers disagree on which of the two counts, so neither does.
      if (found) throw Refusal.invalid(name, `${name} is given twice.`, 'duplicate_field');
      found = member;
    }
    if (!found) return undefined;
    // A mapping reads several fields from one row or payload, which is then split or opened once.
    if (this.lastChild?.name !== name)
      this.lastChild = { name, node: new JsonNode(found.value, this.document) };
    return this.lastChild.node;
  }
}
