import { Module } from '@nestjs/common';
import { HistoryModule } from '../history.module';
import { SubscriptionsModule } from '../subscriptions/subscriptions.module';
import { TestDeliveriesModule } from '../test-deliveries/test-deliveries.module';
import { DeliveryRpcs } from './deliveries.rpc';
import { ReplayRpcs } from './replays.rpc';
import { SubscriptionRpcs } from './subscriptions.rpc';

@Module({
  imports: [SubscriptionsModule, TestDeliveriesModule, HistoryModule],
  controllers: [SubscriptionRpcs, DeliveryRpcs, ReplayRpcs],
})
export class GrpcModule {}
