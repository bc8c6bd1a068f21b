import { LIST, nested, payload, RELATED, TEXT_OR_NUMBER } from '../shapes';
import { defineTopics } from '../topic-definition';

const CART_ID = '7b0c5e1a-3f64-4d29-9a87-52c1e0d4b6f3';
const CREATED_AT = '2026-01-15T09:12:00.000Z';
const PRODUCT = {
  product_id: 501,
  product_name: 'Stoneware mug',
  product_brand_name: 'House brand',
  product_image: ['https://shop.example/images/501.png'],
  product_price: '24.00',
  quantity: 2,
  category: 'merch',
  subcategory: null,
  lineage: null,
  weight_variant: null,
};
const SNAPSHOT = {
  customer: {
    email: 'shopper@example.com',
    first_name: 'Sample',
    last_name: 'Shopper',
    phone_number: null,
    DOB: null,
  },
  store: { id: 12, name: 'Harbour', display_name: 'Harbour Shop', store_url: 'shop.example' },
  cart: { uuid: CART_ID, created_at: CREATED_AT, products: [PRODUCT] },
};
const SESSION = { id: 'cs_640', cart_id: CART_ID, url: 'https://shop.example/checkout/cs_640' };

const LINES = { products: LIST, items: LIST, line_items: LIST };
/** Ids are left alone: an event that the detector cannot use is still one for subscribers. */
const schema = payload({
  customer: RELATED,
  store: RELATED,
  cart: nested({ created_at: TEXT_OR_NUMBER, ...LINES }),
  ...LINES,
});

export const CART_TOPICS = defineTopics({
  'cart.created': {
    schema,
    description: 'A shopper started a cart. Carries the whole cart.',
    example: SNAPSHOT,
  },
  'cart.updated': {
    schema,
    description: 'The contents, address or coupons of a cart changed. Carries the whole cart.',
    example: { ...SNAPSHOT, cart: { ...SNAPSHOT.cart, products: [{ ...PRODUCT, quantity: 3 }] } },
  },
  'cart.abandoned': {
    schema,
    spellings: { jane: ['cart_abandoned'] },
    description: 'A cart with items was left unfinished. Carries its latest snapshot.',
    example: SNAPSHOT,
  },
  'cart.status_updated': {
    schema,
    spellings: { jane: ['cart_status_updated'] },
    description: 'A cart moved to another status. Any but open or active finishes it.',
    example: {
      cart: {
        id: 8841,
        uuid: CART_ID,
        status: 'preparing',
        store_id: 12,
        created_at: CREATED_AT,
        products: [{ product_id: 501, name: 'Stoneware mug', count: 2, checkout_price: 24 }],
      },
    },
  },
  'cart.converted': {
    description: 'A cart became an order, and is finished.',
    example: { cart_id: CART_ID, order_id: 'ord_1042' },
  },
  'checkout.session.created': {
    dataType: 'CheckoutSession',
    description: 'A checkout page was opened for a cart. Counts as activity on that cart.',
    example: { ...SESSION, status: 'open' },
  },
  'checkout.session.completed': {
    dataType: 'CheckoutSession',
    description: 'The payment of a checkout was approved, which finishes its cart.',
    example: { ...SESSION, status: 'completed', payment_id: 'pay_905' },
  },
});
