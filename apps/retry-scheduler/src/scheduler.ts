import { type Batch, Consumes, Log, OnAssigned, OnRevoked } from '@cartwire/messaging';
import { decodeFact } from '@cartwire/schema';
import { DeadLetters, readRecords } from '@cartwire/service';
import { Controller } from '@nestjs/common';
import { Assignment } from './assignment';
import { Releaser } from './release/releaser';
import { concernsTimers } from './timers/timer';
import { TimerWriter } from './timers/timer-writer';
import { Housekeeper } from './upkeep/housekeeper';
import { Reclaimer } from './upkeep/reclaimer';

/** Keeps a timer for each pending delivery of the subscriptions whose partitions it is assigned. */
@Controller()
export class Scheduler {
  constructor(
    private readonly log: Log,
    private readonly deadLetters: DeadLetters,
    private readonly writer: TimerWriter,
    private readonly releaser: Releaser,
    private readonly reclaimer: Reclaimer,
    private readonly housekeeper: Housekeeper,
  ) {}

  @OnAssigned('attempts', 'scheduler')
  async start(partitions: number[]): Promise<void> {
    const assignment = new Assignment(this.log, partitions);
    await this.writer.open();
    await this.releaser.start(assignment);
    this.reclaimer.start(assignment);
    if (partitions.includes(0)) this.housekeeper.start();
  }

  @Consumes('attempts', 'scheduler')
  async handle({ records }: Batch): Promise<void> {
    const { decoded, unreadable } = readRecords(records, decodeFact);
    const relevant = decoded.filter(({ value }) => concernsTimers(value.header));
    if (relevant.length === 0) {
      this.releaser.hear(decoded);
    } else {
      await this.releaser.between(async () => {
        unreadable.push(...(await this.writer.apply(relevant)));
        this.releaser.hear(decoded);
      });
    }
    await this.deadLetters.setAside('scheduler', unreadable);
  }

  @OnRevoked('attempts', 'scheduler')
  async stop(): Promise<void> {
    await Promise.all([this.releaser.stop(), this.reclaimer.stop(), this.housekeeper.stop()]);
  }
}
