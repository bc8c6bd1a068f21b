import { defineTopics } from '../topic-definition';

const PAYMENT = { id: 'pay_905', order_id: 'ord_1042', amount: '48.00', currency: 'EUR' };
const AGAINST_PAYMENT = { payment_id: PAYMENT.id, amount: '24.00', currency: 'EUR' };

export const PAYMENT_TOPICS = defineTopics({
  'payment.created': {
    description: 'A shopper began to pay.',
    example: { ...PAYMENT, status: 'pending' },
  },
  'payment.succeeded': {
    description: 'A payment went through.',
    example: { ...PAYMENT, status: 'succeeded' },
  },
  'payment.failed': {
    description: 'A payment was declined or broke off.',
    example: { ...PAYMENT, status: 'failed', failure_code: 'card_declined' },
  },
  'refund.created': {
    description: 'The return of some or all of a payment has begun.',
    example: { id: 'ref_19', ...AGAINST_PAYMENT, status: 'pending' },
  },
  'dispute.created': {
    description: 'A shopper contested a payment with their bank.',
    example: { id: 'dis_4', ...AGAINST_PAYMENT, reason: 'not_received' },
  },
});
