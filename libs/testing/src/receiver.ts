import type { Certificate } from '@cartwire/local';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

import { waitFor } from './wait-for';

export interface ReceivedRequest {
  /** From 1, in order of arrival. */
  number: number;
  method: string;
  /** With the query. */
  path: string;
  headers: Record<string, string>;
  body: Buffer;
  text: string;
  receivedAt: number;
}

/** A status, or a whole answer. Undefined is 200, unless the handler began the response itself. */
export type Answer =
  | number
  | { status?: number; headers?: Record<string, string>; body?: string | Buffer }
  | undefined;

export type ReceiverHandler = (
  request: ReceivedRequest,
  response: ServerResponse,
) => Answer | Promise<Answer>;

export interface Receiver {
  /** Without a trailing slash. Every path is received. */
  url: string;
  port: number;
  requests: ReceivedRequest[];
  /** Waits until at least `count` requests match, and returns all that do. */
  received(
    count?: number,
    matches?: (request: ReceivedRequest) => boolean,
  ): Promise<ReceivedRequest[]>;
  close(): Promise<void>;
}

/** A webhook receiver on loopback that keeps what it gets. */
export async function startReceiver(
  handler?: ReceiverHandler,
  { port = 0, tls }: { port?: number; tls?: Certificate } = {},
): Promise<Receiver> {
  const requests: ReceivedRequest[] = [];

  async function receive(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await buffer(incoming);
    const request = {
      number: requests.length + 1,
      method: incoming.method ?? '',
      path: incoming.url ?? '',
      headers: incoming.headers as Record<string, string>,
      body,
      text: body.toString(),
      receivedAt: Date.now(),
    };
    requests.push(request);
    const given = await handler?.(request, response);
    if (response.headersSent || response.destroyed) return;
    const answer = typeof given === 'number' ? { status: given } : given;
    response.writeHead(answer?.status ?? 200, answer?.headers).end(answer?.body);
  }

  const server = tls ? createTlsServer(tls) : createServer();
  server.on('request', (incoming: IncomingMessage, response: ServerResponse) => {
    receive(incoming, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else response.writeHead(500).end(String(error));
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const bound = (server.address() as AddressInfo).port;

  return {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${bound}`,
    port: bound,
    requests,
    async received(count = 1, matches = () => true) {
      const what = `${count} request(s) at the receiver`;
      await waitFor(() => requests.filter(matches).length >= count, { what });
      return requests.filter(matches);
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
