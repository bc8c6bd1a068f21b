import type { ServiceDefinition } from '@cartwire/service';
import { Module } from '@nestjs/common';
import { Releaser } from './release/releaser';
import { Scheduler } from './scheduler';
import { TimerWriter } from './timers/timer-writer';
import { Housekeeper } from './upkeep/housekeeper';
import { Reclaimer } from './upkeep/reclaimer';

@Module({ controllers: [Scheduler], providers: [Housekeeper, Reclaimer, Releaser, TimerWriter] })
class RetrySchedulerModule {}

export const retryScheduler: ServiceDefinition = {
  name: 'retry-scheduler',
  module: RetrySchedulerModule,
  needsDatabase: true,
};
