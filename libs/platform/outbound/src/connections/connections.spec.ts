import { once } from 'node:events';
import { createServer as createHttpServer, type RequestListener, type Server } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { connect, createServer, Socket } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { TLSSocket } from 'node:tls';
import { Worker } from 'node:worker_threads';
import { createSender } from '../sender.fixture';
import { afterTest, closed, createAuthority, listen, serve, serveTls } from '../servers.fixture';
import { openFirst } from './sockets';

const ok: RequestListener = (_, response) => response.end('ok');
const { ca, issue } = createAuthority();
const turn = () => new Promise((resolve) => setImmediate(resolve));

describe('the pool', () => {
  it('reuses a connection, and forgets its origin once it closes', async () => {
    const { url, sockets } = await serve(ok);
    const { send, pool } = createSender();
    for (let n = 0; n < 20; n++) expect(await send(url)).toMatchObject({ error: null });
    expect([sockets.length, pool.idleOrigins]).toEqual([1, 1]);
    sockets[0].end();
    while (pool.idleOrigins > 0) await turn();
  });

  it('stays within its bound over 1,000 origins, and keeps the connection of a busy one', async () => {
    const [quiet, busy] = [await serve(ok), await serve(ok)];
    const { send, pool } = createSender({}, undefined, 50);
    for (let first = 0; first < 1000; first += 20) {
      const urls = Array.from({ length: 20 }, (_, n) => `http://s${first + n}.test:${quiet.port}/`);
      const outcomes = await Promise.all(urls.map((url) => send(url)));
      outcomes.push(await send(busy.url));
      expect(outcomes.filter(({ error }) => error)).toEqual([]);
      expect(pool.idleOrigins).toBeLessThanOrEqual(50);
    }
    expect([quiet.sockets.length, busy.sockets.length]).toEqual([1000, 1]);
    while (quiet.sockets.filter((socket) => !socket.closed).length > 49) await turn();
  });

  it('serves an origin on which 200 requests hang', async () => {
    const { url } = await serve((request, response) => request.url === '/' && response.end('ok'));
    const { send } = createSender();
    const hanging = Array.from({ length: 200 }, () => send(`${url}hang`));
    expect(await Promise.race([...hanging, send(url)])).toMatchObject({ body: 'ok' });
  });

  it('follows a receiver that closes after each answer', async () => {
    const { url } = await serve((_, response) => response.setHeader('connection', 'close').end());
    const { send } = createSender();
    for (let n = 0; n < 20; n++) expect(await send(url)).toMatchObject({ error: null });
  });

  it.each(['destroy', 'resetAndDestroy'] as const)(
    'sends again, once, when a kept socket meets %s',
    async (close) => {
      let requests = 0;
      const { url, sockets } = await serve((request, response) =>
        [1, 3].includes(++requests) ? response.end() : request.socket[close](),
      );
      const { send } = createSender();
      await send(url);
      expect(await send(url)).toMatchObject({ status: 200, error: null });
      expect(await send(url)).toMatchObject({ error: 'connection_reset' });
      expect([requests, sockets.length]).toEqual([5, 3]);
    },
  );

  it('loses no request to an idle socket that closes just then', async () => {
    const { url, sockets } = await serve(ok);
    const { send } = createSender();
    for (let n = 0; n < 30; n++) {
      expect(await send(url)).toMatchObject({ error: null });
      sockets.at(-1)![n % 2 ? 'destroy' : 'resetAndDestroy']();
    }
  });

  it('ends what is in flight when it closes', async () => {
    const { url, server } = await serve(() => undefined);
    const { send, pool } = createSender();
    const outcome = send(url);
    await once(server, 'request');
    pool.close();
    expect([await outcome, await send(url)]).toMatchObject(
      Array(2).fill({ error: 'internal_error' }),
    );
  });
});

describe('connecting', () => {
  it('reports a port that was closed', async () => {
    const { url, server } = await serve(ok);
    await once(server.close(), 'close');
    expect(await createSender().send(url)).toMatchObject({ error: 'connection_refused' });
  });

  it('does not happen when the name leads to a blocked address', async () => {
    const { port, sockets } = await serve(ok);
    const outcome = await createSender({ allowedNetworks: [] }).send(`https://shop.test:${port}/`);
    expect([outcome.error, sockets]).toEqual(['blocked_address', []]);
  });

  const hasIpv6 = Object.values(networkInterfaces())
    .flat()
    .some((face) => face?.address === '::1');
  it.each(hasIpv6 ? ['127.0.0.1', '::1'] : ['127.0.0.1'])('finds localhost on %s', async (host) => {
    // A client's port refuses connections, and no other test's server can take it meanwhile.
    const client = connect((await serve(ok)).port, '127.0.0.1');
    await once(client, 'connect');
    const { port } = await listen(
      createHttpServer(ok),
      host,
      host === '::1' ? client.localPort : 0,
    );
    const { send } = createSender({}, async () => ['127.0.0.1', '::1']);
    expect(await send(`http://localhost:${port}/`)).toMatchObject({ body: 'ok' });
    client.destroy();
  });

  it('moves on from an address that is silent or refuses, and calls the rest off', async () => {
    const winner = new Socket();
    const signals: AbortSignal[] = [];
    const open = (_: string, signal: AbortSignal) =>
      [
        () => new Promise<Socket>(() => undefined),
        () => Promise.reject(new Error('no')),
        async () => winner,
      ][signals.push(signal) - 1]();
    const addresses = ['192.0.2.1', '192.0.2.2', '192.0.2.3', '2001:db8::1'];
    expect(await openFirst(addresses, open, new AbortController().signal)).toBe(winner);
    expect(signals.map((signal) => signal.aborted)).toEqual([true, true, true]);
  });
});

describe('TLS', () => {
  it('keeps a connection whose answer is read before its write is confirmed', async () => {
    // On a thread of its own, it can answer while this one is held up. It tells the client's port.
    const server = `
      const { parentPort, workerData: { identity, answered } } = require('node:worker_threads');
      const server = require('node:https').createServer(identity, ({ socket }, response) =>
        response.end(String(socket.remotePort), () => {
          Atomics.add(answered, 0, 1);
          Atomics.notify(answered, 0);
        }));
      server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));`;
    const answered = new Int32Array(new SharedArrayBuffer(4));
    const workerData = { identity: issue('shop.test'), answered };
    const worker = new Worker(server, { eval: true, execArgv: [], workerData });
    afterTest(() => worker.terminate());
    const url = `https://shop.test:${(await once(worker, 'message'))[0]}/`;
    const { send } = createSender({ ca });
    const first = await send(url);
    Atomics.wait(answered, 0, 0, 30_000);

    const sending = send(url);
    await turn();
    Atomics.wait(answered, 0, 1, 30_000);
    const later = [await sending, await send(url)];
    expect(first).toMatchObject({ status: 200 });
    expect(later.map(({ body }) => body)).toEqual([first.body, first.body]);
  });

  it('works under a custom authority, with the name in SNI and Host', async () => {
    const { port, sockets } = await serveTls(issue('shop.test'), ({ socket, headers }, response) =>
      response.end(`${(socket as TLSSocket).servername} ${headers.host}`),
    );
    const { send } = createSender({ ca });
    await send(`https://shop.test:${port}/`);
    const outcome = await send(`https://shop.test:${port}/`);
    expect(outcome).toMatchObject({ error: null, body: `shop.test shop.test:${port}` });
    expect(sockets).toHaveLength(1);
  });

  it.each([
    ['certificate_untrusted', 'shop.test', issue('shop.test'), undefined],
    ['certificate_expired', 'shop.test', issue('shop.test', -1), ca],
    ['certificate_name_mismatch', 'shop.test', issue('other.test'), ca],
    ['certificate_name_mismatch', '127.0.0.1', issue('localhost'), ca],
  ])('sends nothing on %s at %s', async (error, host, identity, trusted) => {
    const handler = jest.fn(ok);
    const { port } = await serveTls(identity, handler);
    const outcome = await createSender({ ca: trusted }).send(`https://${host}:${port}/`);
    expect(outcome).toMatchObject({ status: null, error });
    expect(handler).not.toHaveBeenCalled();
  });

  it('reports a port that speaks plain HTTP', async () => {
    const { port } = await serve(ok);
    expect(await createSender().send(`https://shop.test:${port}/`)).toMatchObject({
      error: 'tls_error',
    });
  });

  it('gives up a handshake at the timeout, and closes its socket', async () => {
    const { port, server } = await listen(createServer((socket) => socket.resume()));
    const accepted = once(server, 'connection');
    const outcome = await createSender().send(`https://shop.test:${port}/`, 1000);
    expect(outcome).toMatchObject({ error: 'timeout' });
    await closed((await accepted)[0]);
  });
});

describe('an egress proxy', () => {
  /** Tunnels to the one port of the test's receiver, for the user "app" with the password "p@ss". */
  async function startProxy(receiverPort: number, server: Server = createHttpServer()) {
    const tunnels: unknown[] = [];
    server.on('connect', ({ url, headers }, client) => {
      tunnels.push(url);
      if (headers['proxy-authorization'] !== `Basic ${btoa('app:p@ss')}`) {
        return void client.end('HTTP/1.1 407 Who\r\n\r\n');
      }
      const upstream = connect(receiverPort, '127.0.0.1').on('error', () => client.destroy());
      client.on('error', () => undefined).write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(upstream).pipe(client);
    });
    return { ...(await listen(server)), tunnels };
  }

  it.each([
    ['http', 'http'],
    ['http', 'https'],
    ['https', 'https'],
  ])('over %s tunnels %s to the checked address', async (proxyScheme, scheme) => {
    const { port } = await (scheme === 'https' ? serveTls(issue('shop.test'), ok) : serve(ok));
    const secure = proxyScheme === 'https' ? createHttpsServer(issue('proxy.test')) : undefined;
    const proxy = await startProxy(port, secure);
    const proxyUrl = `${proxyScheme}://app:p%40ss@proxy.test:${proxy.port}`;
    const { send } = createSender({ ca, proxyUrl });
    await send(`${scheme}://shop.test:${port}/`);
    expect(await send(`${scheme}://shop.test:${port}/`)).toMatchObject({ error: null, body: 'ok' });
    expect(proxy.tunnels).toEqual([`127.0.0.1:${port}`]);
  });

  it('is blamed when it refuses, and not asked for a blocked address', async () => {
    const { url, port } = await serve(ok);
    const { url: proxyUrl, tunnels } = await startProxy(port);
    expect(await createSender({ proxyUrl }).send(url)).toMatchObject({ error: 'proxy_error' });
    const guarded = createSender({ proxyUrl, allowedNetworks: [] });
    expect(await guarded.send(url)).toMatchObject({ error: 'blocked_address' });
    expect(tunnels).toHaveLength(1);
  });
});
