import type { TopicDefinition } from './topic-definition';
import { CART_TOPICS } from './topics/carts';
import { CUSTOMER_TOPICS } from './topics/customers';
import { OPERATIONAL_TOPICS } from './topics/operational';
import { ORDER_TOPICS } from './topics/orders';
import { PRODUCT_TOPICS } from './topics/products';

export const CATALOGUE: readonly TopicDefinition[] = [
  ...ORDER_TOPICS,
  ...CART_TOPICS,
  ...PRODUCT_TOPICS,
  ...CUSTOMER_TOPICS,
  ...OPERATIONAL_TOPICS,
];

const BY_SPELLING = new Map(
  CATALOGUE.flatMap((topic) =>
    [topic.name, ...topic.aliases].map((spelling) => [spelling.toLowerCase(), topic] as const),
  ),
);

/** A built-in topic by its name or an alias, in any case. */
export function findTopic(anySpelling: string): TopicDefinition | undefined {
  return BY_SPELLING.get(anySpelling) ?? BY_SPELLING.get(anySpelling.trim().toLowerCase());
}
