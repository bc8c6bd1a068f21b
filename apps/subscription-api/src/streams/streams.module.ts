import { Module } from '@nestjs/common';
import { PagingModule } from '../paging';
import { ConfigurationStore } from './configuration-store';
import { OutboxRelay } from './outbox-relay';

@Module({
  imports: [PagingModule],
  providers: [ConfigurationStore, OutboxRelay],
  exports: [ConfigurationStore],
})
export class StreamsModule {}
