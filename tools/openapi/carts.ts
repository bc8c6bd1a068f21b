// Described here, so that the detector's process need not load Swagger for its one route.
import { ABANDONMENT_RULES } from '@cartwire/schema';
import { json, object, type Operation, orNull, ref, type Schema, TEXT, TIME } from './shapes';

export const CART_SCHEMAS: Record<string, Schema> = {
  CartRule: object({
    state: { ...TEXT, enum: ['waiting', 'fired', 'finished', 'empty', 'no_snapshot', 'overdue'] },
    reason: TEXT,
    window_seconds: { type: 'number' },
    due_at: orNull(TIME),
    fires_at: orNull(TIME),
    fired_at: orNull(TIME),
    fired_count: { type: 'integer' },
    event_id: orNull(TEXT),
  }),
  Cart: object({
    id: TEXT,
    tenant_id: TEXT,
    store_id: orNull(TEXT),
    status: { ...TEXT, enum: ['open', 'empty', 'finished'] },
    first_item_at: orNull(TIME),
    last_activity_at: orNull(TIME),
    last_event_id: orNull(TEXT),
    finished: orNull(object({ at: TIME, topic: TEXT, event_id: TEXT })),
    rules: object(Object.fromEntries(ABANDONMENT_RULES.map((rule) => [rule, ref('CartRule')]))),
    watermark: orNull(TIME),
    expires_at: TIME,
  }),
};

export const CART_OPERATION: Operation = {
  operationId: 'getCart',
  summary: 'Explain whether and when a cart counts as abandoned',
  tags: ['Carts'],
  parameters: [
    { name: 'id', in: 'path', required: true, schema: TEXT },
    { name: 'tenant_id', in: 'query', schema: TEXT, description: 'Required with the admin key.' },
  ],
  responses: { 200: { description: 'OK', content: json('Cart') } },
};
