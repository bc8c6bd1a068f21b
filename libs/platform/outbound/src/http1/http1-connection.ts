import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { Connection, type HttpRequest, KEEP_ALIVE_MS } from '../connections/connection';
import { SendError } from '../failure';
import { isBlank, ResponseReader } from './response-reader';
import { writeTogether } from './write-together';

/** Some servers say this as they close an idle connection. It is no sign of bad framing. */
const IDLE_TIMEOUT = /^HTTP\/1\.\d 408/;
/** Up to here a copy costs less than writing two pieces. */
const JOINED_BYTES = 3 * 1024;

function requestHead({ target, headers, body }: HttpRequest): string {
  let head = `POST ${target.path} HTTP/1.1\r\nhost: ${target.authority}\r\nconnection: keep-alive\r\n`;
  for (const name in headers) head += `${name}: ${headers[name] ?? ''}\r\n`;
  return `${head}content-length: ${body.length}\r\n\r\n`;
}

/** A receiver that announces how long it keeps a connection is left a second earlier. */
function keepAliveMs(announced: string | undefined): number {
  const seconds = announced && /timeout=(\d+)/i.exec(announced)?.[1];
  return seconds ? Math.min(Number(seconds) * 1000 - 1000, KEEP_ALIVE_MS) : KEEP_ALIVE_MS;
}

export class Http1Connection extends Connection {
  readonly protocol = 'http/1.1';
  private reader: ResponseReader | undefined;

  override destroy(): void {
    this.reader = undefined;
    super.destroy();
  }

  protected attach(socket: Socket): void {
    this.isProtocolAgreed = !this.endpoint.secure || !!(socket as TLSSocket).alpnProtocol;
    socket.on('data', (chunk: Buffer) => this.read(socket, chunk));
    socket.on('error', (error) => this.close(error));
    socket.on('end', () => this.close());
    socket.on('close', () => this.close());
  }

  protected write(request: HttpRequest, socket: Socket): void {
    this.reader = this.listener && new ResponseReader(this.listener);
    const head = requestHead(request);
    const { body } = request;
    writeTogether(socket);
    if (body.length <= JOINED_BYTES) {
      const whole = Buffer.allocUnsafe(head.length + body.length);
      whole.set(body, whole.write(head, 'latin1'));
      socket.write(whole);
    } else {
      socket.write(head, 'latin1');
      socket.write(body);
    }
  }

  private read(socket: Socket, chunk: Buffer): void {
    const { reader } = this;
    if (!reader) {
      if (isBlank(chunk)) return;
      this.sentSurplus = !IDLE_TIMEOUT.test(chunk.toString('latin1', 0, 12));
      if (this.idle) this.close();
      return;
    }
    try {
      if (!reader.read(chunk)) return;
    } catch (error) {
      return this.fail(error as Error);
    }
    this.reader = undefined;
    this.sentSurplus = reader.hasSurplus;
    // TLS confirms a write only in the loop's next check phase, and a busy loop reads the answer first.
    if (socket.writableLength > 0) setImmediate(() => this.finish(socket, reader));
    else this.finish(socket, reader);
  }

  private finish(socket: Socket, reader: ResponseReader): void {
    if (!this.listener) return;
    const isSent = socket.writableLength === 0;
    if (!isSent && reader.status < 300) {
      // A receiver may answer first and read afterwards. To leave now would cut its event short.
      return void socket.write('', () => this.end(0));
    }
    // After an early refusal, the rest of the request would be taken for the start of the next.
    const isReusable = isSent && reader.isReusable && !this.sentSurplus;
    this.end(isReusable ? keepAliveMs(reader.headers.get('keep-alive')) : 0);
  }

  private close(error: Error = new SendError('connection_reset', 'the connection closed')): void {
    const { reader } = this;
    this.reader = undefined;
    try {
      reader?.end();
      this.fail(error);
    } catch (unreadable) {
      this.fail(unreadable as Error);
    }
  }
}
