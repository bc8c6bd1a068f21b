import { connect, type Socket } from 'node:net';
import { readMessages } from './messages';

const RETRY_PAUSE_MS = 100;

export interface Publication {
  path: string;
  key: string;
  /** ASCII. */
  body: string;
  onAccepted: () => void;
}

interface Connection {
  socket: Socket;
  current?: Publication;
}

/**
 * Publishes over keep-alive connections, one request on each at a time. Like a careful producer, it
 * repeats a request that got no answer, a 429 or a 5xx.
 */
export class Publisher {
  repeats = 0;
  private readonly waiting: Publication[] = [];
  private readonly idle: Connection[] = [];
  private readonly open = new Set<Connection>();
  private unaccepted = 0;
  private opened = 0;
  private closed = false;
  private refusal?: Error;
  private onChange?: () => void;

  constructor(
    private readonly ports: readonly number[],
    private readonly connections = 64,
  ) {}

  publish(publication: Publication): void {
    this.unaccepted++;
    this.enqueue(publication);
  }

  /** Resolves once all is accepted, and then closes. Rejects on a 4xx, or after `timeoutMs`. */
  async finish(timeoutMs = 120_000): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise<void>((resolve, reject) => {
        const late = (): void => reject(new Error(`${this.unaccepted} publishes got no 202.`));
        timer = setTimeout(late, timeoutMs);
        this.onChange = () => {
          if (this.refusal) reject(this.refusal);
          else if (this.unaccepted === 0) resolve();
        };
        this.onChange();
      });
    } finally {
      clearTimeout(timer);
      this.closed = true;
      for (const { socket } of this.open) socket.destroy();
    }
  }

  private enqueue(publication: Publication): void {
    this.waiting.push(publication);
    this.dispatch();
  }

  private dispatch(): void {
    while (this.waiting.length > 0 && !this.closed) {
      const connection = this.idle.shift() ?? this.connect();
      if (!connection) return;
      const { path, key, body } = (connection.current = this.waiting.shift() as Publication);
      connection.socket.write(
        `POST ${path} HTTP/1.1\r\nhost: 127.0.0.1\r\nauthorization: Bearer ${key}\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
        'latin1',
      );
    }
  }

  private connect(): Connection | undefined {
    if (this.open.size >= this.connections) return undefined;
    const port = this.ports[this.opened++ % this.ports.length] as number;
    const connection: Connection = { socket: connect(port, '127.0.0.1') };
    this.open.add(connection);
    readMessages(connection.socket, (head, body) => this.answered(connection, head, body));
    connection.socket
      .on('error', () => undefined)
      .on('close', () => {
        const place = this.idle.indexOf(connection);
        if (place >= 0) this.idle.splice(place, 1);
        this.open.delete(connection);
        if (connection.current) this.repeat(connection.current);
        this.dispatch();
      });
    return connection;
  }

  private answered(connection: Connection, head: string, body: Buffer): void {
    const publication = connection.current;
    if (!publication) return;
    const status = Number(head.slice('HTTP/1.1 '.length, 12));
    connection.current = undefined;
    this.idle.push(connection);
    if (status === 202) {
      publication.onAccepted();
      this.unaccepted--;
    } else if (status === 429 || status >= 500) {
      this.repeat(publication);
    } else {
      this.refusal = new Error(`A publish was answered ${status}: ${body.toString()}`);
    }
    this.dispatch();
    this.onChange?.();
  }

  private repeat(publication: Publication): void {
    this.repeats++;
    setTimeout(() => this.enqueue(publication), RETRY_PAUSE_MS).unref();
  }
}
