import type { KindDefinition } from './definition';
import { eventbridge } from './eventbridge/eventbridge';
import { kafka } from './kafka/kafka';
import { polling } from './polling/polling';
import { pubsub } from './pubsub/pubsub';
import { rabbitmq } from './rabbitmq/rabbitmq';
import { sqs } from './sqs/sqs';

/**
 * By `destination.type`. A subscription without a destination is a webhook. Each folder also has a
 * `counterpart.fixture.ts`, against which `every-kind.e2e.spec.ts` runs.
 */
export const DEFINITIONS: Record<string, KindDefinition> = {
  kafka,
  sqs,
  eventbridge,
  pubsub,
  rabbitmq,
  polling,
};

export const DESTINATION_TYPES = Object.keys(DEFINITIONS);

export function definitionOf(type: string): KindDefinition | undefined {
  return Object.hasOwn(DEFINITIONS, type) ? DEFINITIONS[type] : undefined;
}
