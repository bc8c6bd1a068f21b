import type { Log } from '@cartwire/messaging';
import { decodeEvent } from '@cartwire/schema';
import { type Product, waitFor } from '@cartwire/testing';
import { setTimeout as sleep } from 'node:timers/promises';
import { newCartIds, publishCarts } from './carts';

/** Short, so that carts are falling due while others still arrive. */
const WINDOW_SECONDS = 3;
const TICK_MS = 100;

export interface FiringResult {
  carts: number;
  /** From a cart's deadline until `cart.abandoned` is read from the events stream. */
  lateMs: { p50: number; p99: number; max: number };
}

/** Opens carts at a steady rate, leaves them alone, and fails unless each one fires. */
export async function measureFiring(
  product: Product,
  log: Log,
  { perSecond, seconds }: { perSecond: number; seconds: number },
): Promise<FiringResult> {
  const abandonment = { inactivity_seconds: WINDOW_SECONDS };
  const tenant = await product.createTenant({ abandonment });
  const lateness = new Map<string, number>();
  const follower = await log.follow('events', {
    from: 'end',
    handle(records) {
      for (const { header } of records.map(({ value }) => decodeEvent(value))) {
        if (header.topic === 'cart.abandoned' && !lateness.has(header.id)) {
          lateness.set(header.id, Date.now() - header.occurredAt);
        }
      }
    },
  });
  let carts = 0;
  try {
    const startedAt = Date.now();
    for (let at = 0; at < seconds * 1000; at += TICK_MS) {
      await sleep(Math.max(0, startedAt + at - Date.now()));
      const ids = newCartIds(Math.ceil((perSecond * TICK_MS) / 1000));
      await publishCarts([tenant], ids);
      carts += ids.length;
    }
    await waitFor(() => lateness.size >= carts, { what: `${carts} carts to fire` });
  } finally {
    await follower.stop();
  }
  if (lateness.size > carts) throw new Error(`${carts} carts fired ${lateness.size} events.`);
  const sorted = [...lateness.values()].sort((a, b) => a - b);
  const at = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1] ?? NaN;
  return { carts, lateMs: { p50: at(0.5), p99: at(0.99), max: at(1) } };
}
