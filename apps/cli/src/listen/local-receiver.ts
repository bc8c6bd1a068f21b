import { LIMITS } from '@cartwire/schema';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';

/** An event in its envelope, grown by a third if it is encrypted, with room to spare. */
const MAX_BODY_BYTES = 2 * LIMITS.eventBytes;

export interface Webhook {
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Reply {
  status: number;
  body?: string;
}

export interface LocalReceiver {
  url: string;
  close(): Promise<void>;
}

async function readBody(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > MAX_BODY_BYTES) throw new Error('The body is too large.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Receives webhooks on loopback. Closing lets the requests in hand be answered. */
export async function openReceiver(
  port: number,
  handle: (webhook: Webhook) => Reply | Promise<Reply>,
): Promise<LocalReceiver> {
  const inHand = new Set<Promise<unknown>>();
  const server = createServer((request, response) => {
    const ended = new Promise((resolve) => response.once('close', resolve));
    void readBody(request)
      .then((body) => {
        inHand.add(ended);
        void ended.then(() => inHand.delete(ended));
        return handle({ headers: request.headers, body });
      })
      .catch((error: unknown): Reply => ({ status: 500, body: String(error) }))
      .then(({ status, body }) => {
        response.writeHead(status, { 'content-type': 'text/plain', connection: 'close' }).end(body);
      });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: async () => {
      server.close();
      await Promise.all(inHand);
      // `close` alone waits for ever for a connection that has sent nothing.
      server.closeAllConnections();
    },
  };
}
