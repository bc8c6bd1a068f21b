import { bodyTooLarge, Refusal } from '@cartwire/service';
import type { IncomingMessage } from 'node:http';

/** A body in tiny chunks costs far more than its bytes. */
const CHUNK_OVERHEAD_BYTES = 128;

function incomplete(): Refusal {
  return new Refusal('invalid', 'incomplete_body', 'The connection closed before the body ended.');
}

/**
 * `charge` hears of bytes as they arrive, so that a declared length reserves nothing, and may throw.
 * After a refusal the rest is read and dropped: a client that is cut off while it writes would
 * never see the answer. The server's request timeout ends that.
 */
export function readBody(
  request: IncomingMessage,
  limit: number,
  charge: (bytes: number) => void,
): Promise<Buffer> {
  if (Number(request.headers['content-length']) > limit) throw bodyTooLarge(limit);
  if (request.destroyed) throw incomplete();
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    const onData = (chunk: Buffer): void => {
      try {
        if ((length += chunk.length) > limit) throw bodyTooLarge(limit);
        charge(chunk.length + CHUNK_OVERHEAD_BYTES);
        chunks.push(chunk);
      } catch (error) {
        request.off('data', onData);
        chunks.length = 0;
        reject(error instanceof Error ? error : new Error(String(error)));
      }
    };
    request.on('data', onData);
    request.on('end', () => {
      resolve(chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks));
      chunks.length = 0;
    });
    request.on('close', () => {
      if (!request.readableEnded) reject(incomplete());
    });
  });
}
