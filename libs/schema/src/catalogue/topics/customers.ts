import { payload, RELATED } from '../shapes';
import { defineTopics } from '../topic-definition';

const CUSTOMER = { id: 'cus_311', email: 'shopper@example.com', name: 'Sample Shopper' };

export const CUSTOMER_TOPICS = defineTopics({
  'customer.created': { description: 'A shopper got an account.', example: CUSTOMER },
  'customer.updated': { description: 'The details of a customer were edited.', example: CUSTOMER },
  'customer.deleted': { description: 'The account of a customer was erased.', example: CUSTOMER },
  'customer.address_created': {
    description: 'A customer saved another address.',
    example: { ...CUSTOMER, address: { line1: '1 Sample Street', city: 'Ghent', country: 'BE' } },
  },
  'customer.merged': {
    schema: payload({ source: RELATED, target: RELATED }),
    description: 'Two customers became one: source remains, and has absorbed target.',
    example: { source: CUSTOMER, target: { id: 'cus_498', email: 'guest@example.com' } },
  },
});
