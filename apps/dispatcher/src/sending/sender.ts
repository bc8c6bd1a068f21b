import { Directory } from '@cartwire/directory';
import { type Batch, Consumes, Log, OnRevoked } from '@cartwire/messaging';
import { Courier } from '@cartwire/outbound';
import { decodeDelivery } from '@cartwire/schema';
import { DeadLetters, finishesWithin, LOG_WAIT_MS, readRecords } from '@cartwire/service';
import { metrics } from '@cartwire/telemetry';
import { Controller, type OnModuleDestroy } from '@nestjs/common';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Lanes } from '../lanes/lanes';
import { CommitHold } from './commit-hold';
import { FactWriter } from './fact-writer';
import { Pace } from './pace';

/** Facts of parked deliveries carry their data. Beyond this, wait for the log to take them. */
const UNWRITTEN_BYTES = 16 * 1024 * 1024;
/** Answers are read between slices, so a backlog reuses a few connections instead of opening thousands. */
const SLICE = 64;

/** Hands each delivery to its lane. The handler itself never waits for a receiver. */
@Controller()
export class Sender implements OnModuleDestroy {
  private readonly facts: FactWriter;
  private readonly lanes: Lanes;
  private readonly pace: Pace;
  private readonly stopGauges: (() => void)[];

  constructor(
    log: Log,
    private readonly directory: Directory,
    private readonly courier: Courier,
    private readonly deadLetters: DeadLetters,
  ) {
    this.facts = new FactWriter(log);
    this.lanes = new Lanes(directory, courier, this.facts);
    this.pace = new Pace(this.lanes);
    const { openCircuits, laneBytes } = metrics;
    this.stopGauges = [
      openCircuits.onScrape(() => openCircuits.set(this.lanes.countOpenCircuits())),
      laneBytes.onScrape(() => laneBytes.set(this.lanes.bytes)),
    ];
  }

  @Consumes('deliveries', 'sender')
  async handle(batch: Batch): Promise<void> {
    const { decoded, unreadable } = readRecords(batch.records, decodeDelivery);
    await this.deadLetters.setAside('sender', unreadable);
    // The router synced for its own deliveries. A retry must see any change since, so it has no position.
    const { position } = this.directory;
    if (decoded.some(({ value }) => (value.directoryPosition ?? Infinity) > position))
      await this.directory.sync();
    const hold = new CommitHold(decoded.length);
    batch.commitAfter(hold.released);
    for (let start = 0; start < decoded.length; start += SLICE) {
      await this.pace.readyForMore();
      const now = Date.now();
      for (const { value } of decoded.slice(start, start + SLICE))
        this.lanes.take(value, hold, now);
      if (start + SLICE < decoded.length) await nextTurn();
    }
    if (this.facts.unwrittenBytes > UNWRITTEN_BYTES) await this.facts.flush();
  }

  @OnRevoked('deliveries', 'sender')
  handOver(): void {
    this.lanes.handOver();
    void this.facts.flush();
  }

  /** Attempts in flight run to their end, so that a graceful stop repeats nothing. */
  async onModuleDestroy(): Promise<void> {
    this.stopGauges.forEach((stop) => stop());
    await this.lanes.close();
    await finishesWithin(this.facts.flush(), LOG_WAIT_MS);
    await this.courier.close();
  }
}
