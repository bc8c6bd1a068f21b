import { Readiness, type ServiceDefinition, SETTINGS } from '@cartwire/service';
import { GrpcServer } from './grpc/grpc-server';
import { CONFIGURATION_ENTITIES } from './streams/entities';
import { SubscriptionApiModule } from './subscription-api.module';

export { DeliveryLogWriter } from './delivery-log/delivery-log-writer';
export { rebuildDeliveryLog, type RebuildOptions } from './delivery-log/rebuild';

export const subscriptionApi: ServiceDefinition = {
  name: 'subscription-api',
  module: SubscriptionApiModule,
  needsDatabase: true,
  entities: CONFIGURATION_ENTITIES,
  heapGrowth: { percent: 50, atLeastBytes: 32 * 2 ** 20 },
  configure: (app) => {
    app.connectMicroservice({ strategy: new GrpcServer(app.get(SETTINGS), app.get(Readiness)) });
  },
};
