import { defineTopics } from '../topic-definition';

const page = {
  permissions: ['pages.show', 'pages.show_details'],
  hiddenPermissions: ['pages.show_hidden'],
  example: { id: 'page_6', name: 'Returns', slug: 'returns', public: true },
};
const discount = {
  permissions: ['discounts.show', 'discounts.show_details'],
  example: { id: 'disc_27', code: 'WINTER15', type: 'percentage', value: 15 },
};
const language = {
  hiddenPermissions: ['languages.show_hidden'],
  example: { id: 'lang_2', iso: 'pl', name: 'Polski', default: false, hidden: false },
};

export const STOREFRONT_TOPICS = defineTopics({
  'page.created': {
    ...page,
    spellings: { heseya: ['PageCreated'] },
    description: 'A content page was written.',
  },
  'page.updated': {
    ...page,
    spellings: { heseya: ['PageUpdated'] },
    description: 'A content page was edited.',
  },
  'page.deleted': {
    ...page,
    spellings: { heseya: ['PageDeleted'] },
    description: 'A content page was deleted.',
  },
  'discount.created': {
    ...discount,
    spellings: { heseya: ['DiscountCreated'] },
    description: 'A coupon or sale was set up.',
  },
  'discount.updated': {
    ...discount,
    spellings: { heseya: ['DiscountUpdated'] },
    description: 'The terms of a coupon or sale changed.',
  },
  'discount.deleted': {
    ...discount,
    spellings: { heseya: ['DiscountDeleted'] },
    description: 'A coupon or sale was withdrawn.',
  },
  'language.created': {
    ...language,
    spellings: { heseya: ['LanguageCreated'] },
    description: 'The store gained a language.',
  },
  'language.updated': {
    ...language,
    spellings: { heseya: ['LanguageUpdated'] },
    description: 'The settings of a language changed.',
  },
  'language.deleted': {
    ...language,
    spellings: { heseya: ['LanguageDeleted'] },
    description: 'The store dropped a language.',
  },
});
