import { Module } from '@nestjs/common';
import { StreamsModule } from '../streams/streams.module';
import { SubscriptionsModule } from '../subscriptions/subscriptions.module';
import { TestDeliveries } from './test-deliveries';
import { TestDeliveriesController } from './test-deliveries.controller';

@Module({
  imports: [StreamsModule, SubscriptionsModule],
  controllers: [TestDeliveriesController],
  providers: [TestDeliveries],
  exports: [TestDeliveries],
})
export class TestDeliveriesModule {}
