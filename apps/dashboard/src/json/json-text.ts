// Works on JSON as text. Parsing would round long numbers, drop the zero of 49.90 and reorder keys.

export interface Piece {
  text: string;
  kind?: 'key' | 'string' | 'literal';
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|[^\s{}[\],:"]+/g;
/** Deeper levels share one margin, or the spaces would grow with the square of the depth. */
const DEEPEST_INDENT = 24;

const opens = (token?: string): boolean => token === '{' || token === '[';
const closes = (token?: string): boolean => token === '}' || token === ']';

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Indents JSON, changing only the space between its tokens. Other text is one piece, as it is. */
export function layOut(text: string): Piece[] {
  if (!isJson(text)) return [{ text }];
  const tokens = text.match(TOKEN) ?? [];
  let depth = 0;
  const line = (): string => `\n${'  '.repeat(Math.min(depth, DEEPEST_INDENT))}`;
  return tokens.map((token, index): Piece => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    if (opens(token)) {
      depth++;
      return { text: closes(after) ? token : token + line() };
    }
    if (closes(token)) {
      depth--;
      return { text: opens(before) ? token : line() + token };
    }
    if (token === ',') return { text: `,${line()}` };
    if (token === ':') return { text: ': ' };
    if (!token.startsWith('"')) return { text: token, kind: 'literal' };
    return { text: token, kind: after === ':' ? 'key' : 'string' };
  });
}

/** The text of one member of a JSON object. */
export function memberText(object: string, name: string): string | undefined {
  let depth = 0;
  let previous = '';
  let start: number | undefined;
  for (const { 0: token, index } of object.matchAll(TOKEN)) {
    if (depth === 1) {
      const ends = token === ',' || token === '}';
      if (ends && start !== undefined) return object.slice(start, index).trim();
      if (token === ':' && previous === JSON.stringify(name)) start = index + 1;
    }
    if (opens(token)) depth++;
    if (closes(token)) depth--;
    previous = token;
  }
  return undefined;
}
