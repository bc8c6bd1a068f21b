import type { ProfileDefinition } from '../templates/definition';

export const woocommerce: ProfileDefinition = {
  title: 'WooCommerce',
  description: "The data alone as the body, with WooCommerce's headers. It is never retried.",
  body: '{{data}}',
  headers: {
    'User-Agent': 'WooCommerce/9.0.0 Hookshot (WordPress/6.5)',
    'X-WC-Webhook-Source': '{{api_url}}',
    'X-WC-Webhook-Topic': '{{topic}}',
    'X-WC-Webhook-Resource': '{{topic_resource}}',
    'X-WC-Webhook-Event': '{{topic_action}}',
    'X-WC-Webhook-ID': '{{external_id}}',
    'X-WC-Webhook-Delivery-ID': '{{delivery_id}}',
    'X-WC-Webhook-Signature': '{{signature}}',
  },
  signature: {
    algorithm: 'hmac-sha256',
    content: '{{body}}',
    encoding: 'base64',
    key: 'html_text',
  },
  topic_names: {
    'discount.created': 'coupon.created',
    'discount.updated': 'coupon.updated',
    'discount.deleted': 'coupon.deleted',
  },
  timeout_seconds: 60,
  retry_schedule_seconds: [],
  success_statuses: ['200-302'],
  // WooCommerce's code disables at the seventh failure, although its comment says otherwise.
  disable: { after_failed_deliveries: 7 },
};
