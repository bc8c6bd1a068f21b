import { Module } from '@nestjs/common';
import { APP_PIPE } from '@nestjs/core';
import { CredentialsModule } from './credentials/credentials.module';
import { DashboardController } from './dashboard/dashboard.controller';
import { GrpcModule } from './grpc/grpc.module';
import { HistoryModule } from './history.module';
import { ReferenceController } from './reference/reference.controller';
import { RequestPipe } from './requests/read-request';
import { ConfigurationResealer } from './resealing/configuration-resealer';
import { SubscriptionsModule } from './subscriptions/subscriptions.module';
import { TenantsModule } from './tenants/tenants.module';
import { TestDeliveriesModule } from './test-deliveries/test-deliveries.module';
import { TopicsModule } from './topics/topics.module';
import { VendorsModule } from './vendors/vendors.module';

@Module({
  imports: [
    TenantsModule,
    CredentialsModule,
    SubscriptionsModule,
    TestDeliveriesModule,
    TopicsModule,
    HistoryModule,
    VendorsModule,
    GrpcModule,
  ],
  controllers: [ReferenceController, DashboardController],
  providers: [{ provide: APP_PIPE, useClass: RequestPipe }, ConfigurationResealer],
})
export class SubscriptionApiModule {}
