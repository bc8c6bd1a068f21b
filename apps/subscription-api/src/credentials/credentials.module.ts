import { Module } from '@nestjs/common';
import { StreamsModule } from '../streams/streams.module';
import { TenantsModule } from '../tenants/tenants.module';
import { ApiKeysController } from './api-keys.controller';
import { CredentialService } from './credential-service';
import { PartnerAppsController } from './partner-apps.controller';
import { PortalController } from './portal.controller';

@Module({
  imports: [StreamsModule, TenantsModule],
  controllers: [ApiKeysController, PartnerAppsController, PortalController],
  providers: [CredentialService],
})
export class CredentialsModule {}
