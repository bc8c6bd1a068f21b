import type { ServiceDefinition } from '@cartwire/service';
import { CONFIGURATION_ENTITIES } from './streams/entities';
import { SubscriptionApiModule } from './subscription-api.module';

export const subscriptionApi: ServiceDefinition = {
  name: 'subscription-api',
  module: SubscriptionApiModule,
  needsDatabase: true,
  entities: CONFIGURATION_ENTITIES,
};
