import { Admission } from '@cartwire/inputs';
import type { ServiceDefinition } from '@cartwire/service';
import { Module } from '@nestjs/common';
import { PublishRoutes } from './http/publish-routes';
import { InputConsumer } from './inputs/input-consumer';
import { IntakeWriter } from './inputs/intake-writer';
import { RecordIntake } from './inputs/record-intake';
import { RedriveConsumer } from './inputs/redrive-consumer';
import { Throttle } from './throttling/throttle';

@Module({
  controllers: [InputConsumer, RedriveConsumer],
  providers: [Admission, PublishRoutes, IntakeWriter, RecordIntake, Throttle],
})
class EventIngestModule {}

export const eventIngest: ServiceDefinition = {
  name: 'event-ingest',
  module: EventIngestModule,
  needsDatabase: false,
  outlinesOnly: true,
  // It holds fetches, decoded records and appends at once. With the usual room, Avro takes it past 300 MB.
  heapHeadroomMib: 40,
  configure: (app) => app.get(PublishRoutes).register(app.getHttpAdapter().getInstance()),
};
