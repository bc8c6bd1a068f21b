import type { Settings } from '@cartwire/config';
import { Courier } from '@cartwire/outbound';
import { Sealer } from '@cartwire/sealing';
import { SETTINGS } from '@cartwire/service';
import { Module, type OnApplicationShutdown } from '@nestjs/common';
import { PagingModule } from '../paging';
import { StreamsModule } from '../streams/streams.module';
import { SubscriptionHistory } from './subscription-history';
import { SubscriptionService } from './subscription-service';
import { SubscriptionsController } from './subscriptions.controller';

@Module({
  imports: [StreamsModule, PagingModule],
  controllers: [SubscriptionsController],
  providers: [
    SubscriptionService,
    SubscriptionHistory,
    {
      provide: Courier,
      inject: [SETTINGS, Sealer],
      useFactory: (settings: Settings, sealer: Sealer) => new Courier(settings.egress, sealer),
    },
  ],
  exports: [SubscriptionService, SubscriptionHistory, Courier],
})
export class SubscriptionsModule implements OnApplicationShutdown {
  constructor(private readonly courier: Courier) {}

  /** The servers have closed by now, so no test delivery is in flight. */
  onApplicationShutdown(): Promise<void> {
    return this.courier.close();
  }
}
