import { Module } from '@nestjs/common';
import { PagingModule } from '../paging';
import { StreamsModule } from '../streams/streams.module';
import { TopicService } from './topic-service';
import { TopicsController } from './topics.controller';

@Module({
  imports: [StreamsModule, PagingModule],
  controllers: [TopicsController],
  providers: [TopicService],
})
export class TopicsModule {}
