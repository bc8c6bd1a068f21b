import { compact, elements, JsonError, parseObject, type ParsedObject } from '@cartwire/json';
import { LIMITS } from '@cartwire/schema';
import { isUtf8 } from 'node:buffer';

import { CommandError } from '../terminal/exit';
import { type FoundObject, ObjectSplitter } from './object-splitter';
import { utf8Chunks } from './utf8-chunks';

export interface FileEvent {
  /** As written, but for the whitespace between tokens. */
  json: Buffer;
  line: number;
  /** The JSON text of the `tenant_id` that stood beside its `events`. */
  tenant?: Buffer;
}

/** A batch's body holds its events two levels down. The server enforces each event's own limit. */
const MAX_DEPTH = LIMITS.eventDepth + 2;

function linesIn(text: Buffer): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

function requireUtf8({ json, line }: FoundObject): void {
  if (isUtf8(json)) return;
  const repaired = Buffer.from(json.toString());
  const offset = json.findIndex((byte, at) => byte !== repaired[at]);
  throw new CommandError(
    `Line ${line + linesIn(json.subarray(0, offset))} is not valid UTF-8. Name the file's encoding, as in --encoding windows-1252.`,
  );
}

function parse(found: FoundObject): ParsedObject {
  requireUtf8(found);
  try {
    return parseObject(found.json, MAX_DEPTH);
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    // The parser counts from the object's start, and the user from the file's.
    const moved = error.message.replace(/line (\d+), column (\d+)/, (_, line, column) => {
      const indent = line === '1' ? found.column - 1 : 0;
      return `line ${found.line + Number(line) - 1}, column ${indent + Number(column)}`;
    });
    throw new CommandError(error.code === 'invalid_json' ? moved : `Line ${found.line}: ${moved}`);
  }
}

/** The object itself, or its `events` if it is the body of a batch. */
function* eventsIn(found: FoundObject): Generator<FileEvent> {
  const { value, members } = parse(found);
  const member = (name: string): Buffer | undefined =>
    members.findLast((each) => each.name === name)?.value;
  const list = Array.isArray(value.events) && !('data' in value) && member('events');
  if (!list) {
    yield { json: compact(found.json), line: found.line };
    return;
  }
  let { line } = found;
  let counted = 0;
  for (const json of elements(list)) {
    const offset = json.byteOffset - found.json.byteOffset;
    line += linesIn(found.json.subarray(counted, offset));
    counted = offset;
    yield { json: compact(json), line, tenant: member('tenant_id') };
  }
}

/** Reads one event, a list, `{"events": […]}`, JSON Lines, or any run of these. */
export async function* readEvents(
  source: AsyncIterable<Buffer>,
  encoding?: string,
): AsyncGenerator<FileEvent> {
  const splitter = new ObjectSplitter();
  for await (const chunk of utf8Chunks(source, encoding)) {
    for (const found of splitter.push(chunk)) yield* eventsIn(found);
  }
  for (const found of splitter.end()) yield* eventsIn(found);
}
