import type { Settings } from '@cartwire/config';
import { Repeater, SETTINGS } from '@cartwire/service';
import {
  Inject,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
  type Type,
} from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { ExhaustionJudge } from '../health/exhaustion-judge';
import { NoticeAnnouncer } from '../health/notice-announcer';
import { StreakJudge } from '../health/streak-judge';
import { NoticeMailer } from '../mail/notice-mailer';
import { ReplayRunner } from '../replay/replay-runner';
import { PayloadResealer } from '../resealing/payload-resealer';
import { Retention } from '../retention/retention';
import { TenantPurger } from '../retention/tenant-purger';
import type { Job } from './job';

/** Each job, and its pause in milliseconds when it has nothing to do. Idle, they make 8 queries a second. */
const PAUSES = new Map<Type<Job>, number>([
  [ExhaustionJudge, 500],
  [StreakJudge, 1000],
  [NoticeAnnouncer, 1000],
  [NoticeMailer, 1000],
  [ReplayRunner, 500],
  [TenantPurger, 1000],
  [Retention, 600_000],
  // Records on the streams can still bring values of an earlier key to the tables.
  [PayloadResealer, 600_000],
]);

export const JOBS = [...PAUSES.keys()];

@Injectable()
export class BackgroundJobs implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly repeaters: Repeater[] = [];

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly modules: ModuleRef,
  ) {}

  onApplicationBootstrap(): void {
    for (const [type, pause] of PAUSES) {
      if (type === PayloadResealer && this.settings.previousEncryptionKeys.length === 0) continue;
      const job = this.modules.get(type);
      const repeater = new Repeater(type.name, async () =>
        (await job.step(Date.now())) ? 0 : pause,
      );
      this.repeaters.push(repeater);
      repeater.start();
    }
  }

  async onModuleDestroy(): Promise<void> {
    await Promise.all(this.repeaters.map((repeater) => repeater.stop()));
  }
}
