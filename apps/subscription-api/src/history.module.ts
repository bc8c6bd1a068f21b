import { Module } from '@nestjs/common';
import { ArchiveController } from './archive/archive.controller';
import { EventArchive } from './archive/event-archive';
import { DeadLetterOffice } from './dead-letters/dead-letter-office';
import { DeadLettersConsumer } from './dead-letters/dead-letters.consumer';
import { DeadLettersController } from './dead-letters/dead-letters.controller';
import { DeliveriesController } from './delivery-log/deliveries.controller';
import { DeliveryLogWriter } from './delivery-log/delivery-log-writer';
import { DeliveryQueries } from './delivery-log/delivery-queries';
import { FactsConsumer } from './delivery-log/facts.consumer';
import { LiveAttempts } from './delivery-log/live-attempts';
import { Incidents } from './health/incidents';
import { NoticesController } from './health/notices.controller';
import { BackgroundJobs, JOBS } from './jobs/background-jobs';
import { PagingModule } from './paging';
import { Scopes } from './reading/scope';
import { ManualRetries } from './replay/manual-retries';
import { Replays } from './replay/replays';
import { ReplaysController } from './replay/replays.controller';
import { Requester } from './replay/requester';
import { DailyTables } from './retention/daily-tables';
import { Overview } from './stats/overview';
import { StatsController } from './stats/stats.controller';
import { SubscriptionsModule } from './subscriptions/subscriptions.module';

const SHARED = [DeliveryQueries, LiveAttempts, ManualRetries, Replays];

/** What has happened to events and deliveries, and all that follows from it. */
@Module({
  imports: [PagingModule, SubscriptionsModule],
  controllers: [
    ArchiveController,
    DeadLettersConsumer,
    DeadLettersController,
    DeliveriesController,
    FactsConsumer,
    NoticesController,
    ReplaysController,
    StatsController,
  ],
  providers: [
    ...SHARED,
    ...JOBS,
    BackgroundJobs,
    DailyTables,
    DeadLetterOffice,
    DeliveryLogWriter,
    EventArchive,
    Incidents,
    Overview,
    Requester,
    Scopes,
  ],
  exports: SHARED,
})
export class HistoryModule {}
