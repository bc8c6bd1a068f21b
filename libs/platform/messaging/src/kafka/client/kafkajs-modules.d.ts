// The parts of kafkajs 2.2.4 beneath its producer and consumer. It publishes no types for them,
// which is one reason why its version is pinned.

declare module 'kafkajs/src/network/connectionPool' {
  export interface RequestQueue {
    pending: unknown[];
    scheduleCheckPendingRequests(): void;
    maybeThrottle(ms: number | undefined): void;
    push(request: {
      entry: {
        correlationId: number;
        resolve: (response: { payload: Buffer }) => void;
        reject: (error: Error) => void;
      };
      expectResponse: boolean;
      sendRequest: () => void;
    }): void;
  }

  export interface Connection {
    chunks: Buffer[];
    bytesBuffered: number;
    processData(data: Buffer): void;
    requestQueue: RequestQueue;
    sessionLifetime: { toNumber(): number };
    nextCorrelationId(): number;
    isAuthenticated(): boolean;
    authenticate(): Promise<void>;
  }

  export default class ConnectionPool {
    constructor(options: object);
    pool: [Connection, Connection];
  }
}

declare module 'kafkajs/src/broker' {
  export interface Protocol {
    request: { apiKey: number; apiVersion: number; encode(): Promise<{ buffer: Buffer }> };
    response: {
      decode(payload: Buffer): Promise<{ clientSideThrottleTime?: number }>;
      parse(decoded: unknown): Promise<unknown>;
    };
  }

  export default class Broker {
    constructor(options: object);
    versions: Record<number, { maxVersion: number } | undefined>;
    connect(): Promise<void>;
    lookupRequest(apiKey: number, definition: unknown): (parameters: object) => Protocol;
  }
}

declare module 'kafkajs/src/protocol/requests' {
  export const requests: Record<string, unknown>;
}

declare module 'kafkajs/src/protocol/requests/apiKeys' {
  const apiKeys: Record<import('./apis').Api, number>;
  export default apiKeys;
}

declare module 'kafkajs/src/protocol/error' {
  export function createErrorFromCode(code: number): Error;
}

declare module 'kafkajs-snappy' {
  export default function snappyCodec(): { decompress(packed: Buffer): Promise<Buffer> };
}
