import { Database, type Transaction } from '@cartwire/database';
import {
  claimExhaustions,
  countFailuresSince,
  evidenceIn,
  evidenceSince,
  type ExhaustedDelivery,
  EXHAUSTION_REASONS,
  judgeExhaustion,
  lastErrorIn,
  readHealth,
} from '@cartwire/delivery-log';
import { Directory } from '@cartwire/directory';
import { profileOf } from '@cartwire/profiles';
import type { Subscription } from '@cartwire/schema';
import { Appender, APPEND_TIMEOUT, type Job, syncDirectory } from '@cartwire/service';
import { Injectable } from '@nestjs/common';
import { Incidents } from './incidents';
import { notYetRaised, type OperationalEvent, operationalRecord } from './operational-events';

/** One append of about 300 KiB. */
const EXHAUSTIONS_PER_STEP = 500;

/** Disables a subscription by its profile's rule, and raises `webhook.delivery_exhausted`. */
@Injectable()
export class ExhaustionJudge implements Job {
  constructor(
    private readonly database: Database,
    private readonly directory: Directory,
    private readonly appender: Appender,
    private readonly incidents: Incidents,
  ) {}

  async step(now: number): Promise<boolean> {
    if (!this.directory.isDecoded) return false;
    const count = await claimExhaustions(
      this.database,
      // Those wait for a replica of the version that wrote them.
      {
        limit: EXHAUSTIONS_PER_STEP,
        exceptSubscriptions: this.directory.unsupportedIds('subscription'),
      },
      async (deliveries, transaction) => {
        await syncDirectory(this.directory);
        const events = await this.judge(transaction, deliveries, now);
        const records = events.map((event) => operationalRecord(event, now));
        if (records.length > 0) await this.appender.append('events', records, APPEND_TIMEOUT);
      },
    );
    return count === EXHAUSTIONS_PER_STEP;
  }

  private async judge(
    transaction: Transaction,
    deliveries: ExhaustedDelivery[],
    now: number,
  ): Promise<OperationalEvent[]> {
    const ids = deliveries.map(({ subscriptionId }) => subscriptionId);
    const health = await readHealth(transaction, ids);
    const disabled = new Map<string, Subscription>();
    const failures = new Map<string, number>();
    const events: OperationalEvent[] = [];
    for (const delivery of deliveries) {
      const id = delivery.subscriptionId;
      let subscription = disabled.get(id) ?? this.directory.subscription(id);
      if (!subscription) continue;
      if (!this.directory.supports('subscription', id))
        throw new Error(
          'A newer version has just changed a subscription. The next step leaves it out.',
        );
      const row = health.get(id);
      const lastError = delivery.lastError ?? lastErrorIn(row);
      const policy = profileOf(subscription);
      const evidence = evidenceIn(row);
      if (policy.disableAfterDeliveries !== undefined && !failures.has(id)) {
        const since = Math.max(evidence.lastSuccessAt ?? 0, evidenceSince(subscription));
        failures.set(id, await countFailuresSince(transaction, id, since));
      }
      evidence.failuresInARow = failures.get(id);
      const verdict = judgeExhaustion(subscription, policy, evidence, delivery);
      if (
        verdict &&
        (await this.incidents.record(transaction, subscription, verdict, lastError, now))
      ) {
        subscription = { ...subscription, status: 'disabled' };
        disabled.set(id, subscription);
      }
      // Otherwise a dead receiver of these events would be fed by its own failures for ever.
      if (this.directory.topic(delivery.topic)?.operational) continue;
      events.push(exhaustedEvent(subscription, delivery, lastError));
    }
    return notYetRaised(transaction, events);
  }
}

function exhaustedEvent(
  subscription: Subscription,
  delivery: ExhaustedDelivery,
  lastError: string | null,
): OperationalEvent {
  return {
    topic: 'webhook.delivery_exhausted',
    occurrence: `${delivery.deliveryId}/${delivery.round}`,
    tenantId: subscription.tenantId,
    occurredAt: delivery.at,
    traceparent: delivery.traceparent,
    data: {
      subscription_id: subscription.id,
      url: subscription.url,
      status: subscription.status,
      reason: EXHAUSTION_REASONS[delivery.reason],
      last_error: lastError,
      delivery_id: delivery.deliveryId,
      event_id: delivery.eventId,
      topic: delivery.topic,
      attempt_count: delivery.attemptCount,
    },
  };
}
