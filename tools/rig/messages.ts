import type { Socket } from 'node:net';

const HEAD_END = Buffer.from('\r\n\r\n');
const CONTENT_LENGTH = /\r\ncontent-length: *(\d+)/i;

/**
 * Splits a connection into HTTP messages that have a Content-Length. Node's own parser costs several
 * times as much, and the load and the receiver share their cores with what they measure.
 */
export function readMessages(socket: Socket, handle: (head: string, body: Buffer) => void): void {
  let chunks: Buffer[] = [];
  let held = 0;
  let needed = 0;
  socket.setNoDelay(true).on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    held += chunk.length;
    if (held < needed) return;
    let rest = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    for (;;) {
      const headEnd = rest.indexOf(HEAD_END);
      needed = 0;
      if (headEnd < 0) break;
      const head = rest.toString('latin1', 0, headEnd);
      const bodyStart = headEnd + HEAD_END.length;
      needed = bodyStart + Number(CONTENT_LENGTH.exec(head)?.[1] ?? 0);
      if (rest.length < needed) break;
      handle(head, rest.subarray(bodyStart, needed));
      rest = rest.subarray(needed);
    }
    chunks = rest.length > 0 ? [rest] : [];
    held = rest.length;
  });
}

export function headersOf(head: string): Record<string, string> {
  const lines = head.split('\r\n').slice(1);
  return Object.fromEntries(
    lines.map((line) => {
      const colon = line.indexOf(':');
      return [line.slice(0, colon).toLowerCase(), line.slice(colon + 1).trim()];
    }),
  );
}
