import { payload, TEXT_OR_NUMBER, texts } from '../shapes';
import { defineTopics, type JsonSchema } from '../topic-definition';

const STARTED_AT = '2026-01-15T09:45:00.000Z';
const SENT_AT = '2026-01-15T10:00:00.000Z';
const NEWSLETTER = { templateId: 'tpl_41', userId: 'shop_12', title: 'January arrivals' };

function ids(...names: string[]): Record<string, JsonSchema> {
  return Object.fromEntries([...names, 'userId'].map((name) => [name, TEXT_OR_NUMBER]));
}

export const MARKETING_TOPICS = defineTopics({
  'newsletter_template.sent': {
    spellings: { conversio: ['newsletter-template/sent'] },
    schema: payload({ ...ids('templateId'), ...texts('status', 'title', 'liveAt', 'sentAt') }),
    description: 'A newsletter has gone out to its last recipient.',
    example: { ...NEWSLETTER, status: 'sent', liveAt: STARTED_AT, sentAt: SENT_AT },
  },
  'newsletter_email.sent': {
    spellings: { conversio: ['newsletter-email/sent'] },
    schema: payload({
      ...ids('emailId', 'templateId'),
      ...texts('to', 'subject', 'title', 'sentAt'),
    }),
    description: 'One recipient was mailed a newsletter. Expect many at once.',
    example: {
      emailId: 'mail_7001',
      ...NEWSLETTER,
      to: 'shopper@example.com',
      subject: 'New on our shelves',
      sentAt: SENT_AT,
    },
  },
  'abandoned_cart_email.sent': {
    spellings: { conversio: ['abandoned-cart-email/sent'] },
    schema: payload({
      ...ids('emailId', 'templateId', 'campaignId', 'abandonedCartId'),
      ...texts('to', 'status', 'sentAt', 'subject'),
    }),
    description: 'A shopper was mailed a reminder of an unfinished cart.',
    example: {
      emailId: 'mail_7002',
      templateId: 'tpl_9',
      campaignId: 'camp_3',
      abandonedCartId: 'cart_8841',
      userId: 'shop_12',
      to: 'shopper@example.com',
      status: 'sent',
      sentAt: SENT_AT,
      subject: 'Your mugs are waiting',
    },
  },
  'async_job.completed': {
    spellings: { conversio: ['async-job/completed'] },
    schema: payload({
      ...ids('asyncJobId'),
      ...texts('kind', 'status', 'startedAt', 'completedAt', 'error', 'result'),
    }),
    description: 'A background job ended, with a result or with an error.',
    example: {
      asyncJobId: 'job_150',
      userId: 'shop_12',
      kind: 'recipient-export',
      status: 'done',
      startedAt: STARTED_AT,
      completedAt: SENT_AT,
      result: 'https://shop.example/exports/150.csv',
    },
  },
});
