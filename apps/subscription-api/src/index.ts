import type { ServiceDefinition } from '@cartwire/service';
import { CONFIGURATION_ENTITIES } from './streams/entities';
import { SubscriptionApiModule } from './subscription-api.module';

export { DeliveryLogWriter } from './delivery-log/delivery-log-writer';
export { rebuildDeliveryLog, type RebuildOptions } from './delivery-log/rebuild';

export const subscriptionApi: ServiceDefinition = {
  name: 'subscription-api',
  module: SubscriptionApiModule,
  needsDatabase: true,
  entities: CONFIGURATION_ENTITIES,
};
