import { Module } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { CredentialsModule } from './credentials/credentials.module';
import { HistoryModule } from './history.module';
import { RequestPipe } from './requests/read-request';
import { SubscriptionsModule } from './subscriptions/subscriptions.module';
import { TenantsModule } from './tenants/tenants.module';

@Module({
  imports: [HistoryModule, TenantsModule, CredentialsModule, SubscriptionsModule],
  providers: [{ provide: APP_PIPE, useClass: RequestPipe }],
})
export class SubscriptionApiModule {}
