import { Module } from '@nestjs/common';
import { StreamsModule } from '../streams/streams.module';
import { TenantService } from './tenant-service';
import { TenantsController } from './tenants.controller';

@Module({
  imports: [StreamsModule],
  controllers: [TenantsController],
  providers: [TenantService],
  exports: [TenantService],
})
export class TenantsModule {}
