import type { TestTenant } from '@cartwire/testing';
import { randomUUID } from 'node:crypto';

const BATCH_EVENTS = 500;

/** About 1 KiB, in Jane's shape. */
function cartEvent(uuid: string): object {
  const products = [1, 2, 3].map((id) => ({
    product_id: id,
    product_name: `Green tea, blend ${id}`,
    product_brand_name: 'Hillside',
    product_image: [`https://images.example.com/${uuid}/${id}.png`],
    product_price: '4.20',
    quantity: id,
    category: 'edible',
    weight_variant: null,
  }));
  const customer = { email: `${uuid}@example.com`, first_name: null, last_name: null };
  const cart = { uuid, created_at: new Date().toISOString(), products };
  const data = { customer, store: { id: 8, name: 'Store 8' }, cart };
  return { topic: 'cart.updated', store_id: 8, key: uuid, data };
}

/** Random, so that they fall all over the index as real ones do. */
export function newCartIds(count: number): string[] {
  return Array.from({ length: count }, () => randomUUID());
}

/** One event for each cart. The same list always gives each cart to the same tenant. */
export async function publishCarts(tenants: TestTenant[], ids: string[]): Promise<void> {
  for (let from = 0; from < ids.length; from += BATCH_EVENTS) {
    const events = ids.slice(from, from + BATCH_EVENTS).map(cartEvent);
    await tenants[(from / BATCH_EVENTS) % tenants.length]?.create('/v1/events/batch', { events });
  }
}
