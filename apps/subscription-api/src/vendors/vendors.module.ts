import { Module } from '@nestjs/common';
import { HistoryModule } from '../history.module';
import { SubscriptionsModule } from '../subscriptions/subscriptions.module';
import { TestDeliveriesModule } from '../test-deliveries/test-deliveries.module';
import { ConversioController } from './conversio/conversio.controller';
import { RCommerceController } from './rcommerce/rcommerce.controller';
import { ZephyrCartController } from './zephyrcart/zephyrcart.controller';

@Module({
  imports: [SubscriptionsModule, TestDeliveriesModule, HistoryModule],
  controllers: [RCommerceController, ZephyrCartController, ConversioController],
})
export class VendorsModule {}
