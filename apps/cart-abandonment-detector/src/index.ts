import type { ServiceDefinition } from '@cartwire/service';
import { Module } from '@nestjs/common';
import { CartFirer } from './firing/cart-firer';
import { Watermark } from './firing/watermark';
import { CartFolder } from './folding/cart-folder';
import { EventsConsumer } from './folding/events-consumer';
import { CartsController } from './lookup/carts.controller';
import { CartPolicy } from './tenants/cart-policy';
import { TenantSweeper } from './tenants/tenant-sweeper';

@Module({
  controllers: [CartsController, EventsConsumer],
  providers: [CartFirer, CartFolder, CartPolicy, TenantSweeper, Watermark],
})
class CartAbandonmentDetectorModule {}

export const cartAbandonmentDetector: ServiceDefinition = {
  name: 'cart-abandonment-detector',
  module: CartAbandonmentDetectorModule,
  needsDatabase: true,
  // It keeps nothing between batches, so collecting early costs little.
  heapGrowth: { percent: 30 },
};
