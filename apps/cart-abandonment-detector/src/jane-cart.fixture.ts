import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { randomUUID } from 'node:crypto';

const all = (properties) => ({ type: 'object', properties, required: Object.keys(properties) });
const each = (names: string, schema) =>
  Object.fromEntries(names.split(' ').map((name) => [name, schema]));
const [text, integer, textOrNull] = ['string', 'integer', ['string', 'null']].map((type) => ({
  type,
}));

/** The constraints that Jane publishes for its `cart_abandoned` body, apart from our catalogue's. */
const SCHEMA = all({
  webhook_event: { const: 'cart_abandoned' },
  customer: {
    oneOf: [all(each('email first_name last_name phone_number DOB', textOrNull)), { type: 'null' }],
  },
  store: all({ id: integer, name: text, ...each('display_name store_url', textOrNull) }),
  cart: all({
    uuid: { ...text, format: 'uuid' },
    created_at: { ...text, format: 'date-time' },
    products: {
      type: 'array',
      items: {
        type: 'object',
        properties: {
          ...each('product_id quantity', integer),
          ...each('product_name product_brand_name product_price', text),
          ...each('subcategory lineage weight_variant', textOrNull),
          product_image: { type: 'array', items: { ...text, format: 'uri' } },
          category: {
            enum: 'flower edible extract merch grow tincture gear topical pre-roll vape'.split(' '),
          },
        },
      },
    },
  }),
});

const validate = addFormats(new Ajv({ allErrors: true })).compile(SCHEMA);

export const breachesOfJaneSchema = (body) => (validate(body) ? [] : validate.errors);

export function janeCart(customer?: object) {
  const product = {
    product_id: 4,
    product_name: 'Tea',
    product_price: '4.20',
    quantity: 1,
    category: 'edible',
  };
  return {
    customer,
    store: { id: 8, name: 'Main Street' },
    cart: { uuid: randomUUID(), created_at: '2026-01-15T10:00:00.000Z', products: [product] },
  };
}
