import {
  type DeliveryHeader,
  derivedUuid,
  encodeDelivery,
  type FactHeader,
  type FactRecord,
  hasEnded,
  scheduleEnd,
} from '@cartwire/schema';

/** Due retries go first, then what was parked, then bulk replays. */
export const QUEUES = ['retry', 'parked', 'replay'] as const;
export type Queue = (typeof QUEUES)[number];

/** A row of `timers`, whose migration describes the states. */
export interface Timer {
  deliveryId: string;
  subscriptionId: string;
  round: number;
  revision: number;
  state: 'blocked' | 'waiting' | 'leased';
  queue: Queue;
  dueAt: number;
  forceAt: number;
  /** For a retry: the subscription's, when the retry was planned. */
  targetChangedAt: number | null;
  orderingKey: string | null;
  /** For an ordered delivery that is sent again: its place among its key. */
  eventAt: number | null;
  eventOffset: number | null;
  isSealed: boolean;
  record: Buffer;
}

/** Most deliveries succeed at once, and never have a timer. A new reason for one must also go into `isUntrackedSuccess`. */
export function concernsTimers({ delivery, standing, series }: FactHeader): boolean {
  return (
    !delivery.test && (delivery.tracked === true || !hasEnded(standing) || series !== undefined)
  );
}

export function isManualRetry({ round, replayId }: DeliveryHeader): boolean {
  return round > 0 && replayId === undefined;
}

function supersedes(fact: FactHeader, other: FactHeader): boolean {
  const rounds = fact.delivery.round - other.delivery.round;
  if (rounds !== 0) return rounds > 0;
  if (other.standing.state === 'succeeded') return false;
  return fact.standing.state === 'succeeded' || fact.delivery.revision > other.delivery.revision;
}

/** The latest fact of each delivery, in the order in which the deliveries first appear. */
export function latestFacts(facts: readonly FactRecord[]): FactRecord[] {
  const latest = new Map<string, FactRecord>();
  for (const fact of facts) {
    const other = latest.get(fact.header.delivery.id);
    if (!other || supersedes(fact.header, other.header)) latest.set(fact.header.delivery.id, fact);
  }
  return [...latest.values()];
}

function dueAt({ standing, at }: FactHeader): number {
  if (standing.state === 'retrying') return standing.dueAt;
  if (standing.state === 'leased') return standing.until;
  return (standing.state === 'parked' && standing.until) || at;
}

function plannedRetry({ standing, attempt, at }: FactHeader): DeliveryHeader['retry'] {
  if (standing.state !== 'retrying') return undefined;
  // An older dispatcher does not say which target it used, but it used none from after its attempt.
  const { dueAt, targetChangedAt = attempt?.startedAt ?? at } = standing;
  return { dueAt, targetChangedAt };
}

function stateOf({ standing, delivery }: FactHeader): Timer['state'] {
  if (standing.state === 'leased') return 'leased';
  const isNewRound =
    standing.state === 'parked' &&
    (standing.reason === 'ordered' ||
      standing.reason === 'debouncing' ||
      standing.reason === 'requested');
  return isNewRound && delivery.ordered ? 'blocked' : 'waiting';
}

function queueOf({ replayId, step }: DeliveryHeader): Queue {
  if (replayId !== undefined) return 'replay';
  return step > 0 ? 'retry' : 'parked';
}

function orderingKeyOf({ ordered, orderedBySeries, series, event }: DeliveryHeader): string | null {
  if (orderedBySeries) return series ?? null;
  return ordered && event.key !== undefined ? derivedUuid('ordering', event.key) : null;
}

export interface Schedule {
  gapsSeconds: readonly number[];
  batchesRetries: boolean;
  targetChangedAt?: number;
}

function forceAt(delivery: DeliveryHeader, due: number, schedule: Schedule): number {
  const queue = queueOf(delivery);
  // A batch of retries passes an open circuit as it is.
  if (queue === 'retry' && schedule.batchesRetries) return Number.MAX_SAFE_INTEGER;
  // Whoever asks for one retry has usually just mended the receiver.
  if (isManualRetry(delivery) && delivery.roundStartedAt === undefined) return due;
  return Math.max(due, scheduleEnd(delivery, schedule.gapsSeconds));
}

/** For a fact that leaves its delivery pending. */
export function timerOf({ header, data }: FactRecord, schedule: Schedule): Timer {
  const { delivery } = header;
  const retry = plannedRetry(header);
  const isOutdated = !!retry && retry.targetChangedAt < (schedule.targetChangedAt ?? 0);
  const due = isOutdated ? header.at : dueAt(header);
  const isSentAgain = delivery.ordered && delivery.round > 0;
  return {
    deliveryId: delivery.id,
    subscriptionId: delivery.subscriptionId,
    round: delivery.round,
    revision: delivery.revision,
    state: stateOf(header),
    queue: queueOf(delivery),
    dueAt: due,
    forceAt: forceAt(delivery, due, schedule),
    targetChangedAt: retry?.targetChangedAt ?? null,
    orderingKey: orderingKeyOf(delivery),
    eventAt: isSentAgain ? delivery.event.receivedAt : null,
    eventOffset: isSentAgain ? (delivery.eventOffset ?? 0) : null,
    isSealed: delivery.event.sealed === true,
    record: encodeDelivery({
      header: { ...delivery, retry: retry ?? delivery.retry, tracked: true },
      data,
    }),
  };
}
