import { setTimeout as sleep } from 'node:timers/promises';
import type { Ledger } from './ledger';
import { Orders } from './orders';
import { Publisher } from './publisher';

export interface Load {
  ledger: Ledger;
  ports: number[];
  /** The key that publishes an event. */
  keyOf: (number: number) => string;
  fieldsOf?: (number: number) => string;
  orders?: Orders;
}

const ORDERS = new Orders();

function publishNext(publisher: Publisher, load: Load, count: number, then?: () => void): void {
  const { ledger, keyOf, fieldsOf, orders = ORDERS } = load;
  const length = Math.min(count, ledger.capacity - ledger.published);
  const numbers = Array.from({ length }, () => ledger.send());
  const events = numbers.map((number) => orders.event(number, fieldsOf?.(number))).join();
  publisher.publish({
    path: count === 1 ? '/v1/events' : '/v1/events/batch',
    key: keyOf(Math.floor((numbers[0] ?? 0) / count)),
    body: count === 1 ? events : `{"events":[${events}]}`,
    onAccepted: () => {
      for (const number of numbers) ledger.accept(number);
      then?.();
    },
  });
}

/** Each connection sends as soon as it has its answer, until the time is up or the ledger is full. */
export async function publishFlatOut(
  load: Load,
  { seconds = Infinity, perRequest = 1, connections = 64 } = {},
): Promise<void> {
  const publisher = new Publisher(load.ports, connections);
  const endAt = performance.now() + seconds * 1000;
  const next = (): void => {
    if (!load.ledger.isFull && performance.now() < endAt)
      publishNext(publisher, load, perRequest, next);
  };
  for (let started = 0; started < connections; started++) next();
  await publisher.finish(600_000);
}

/** On a fixed timetable, however slowly the answers come, until the ledger is full or `isDone`. */
export async function publishSteadily(
  load: Load,
  perSecond: number,
  isDone: () => boolean = () => false,
): Promise<void> {
  const { ledger } = load;
  const publisher = new Publisher(load.ports);
  const startedAt = performance.now();
  const dueAt = (): number => startedAt + (ledger.published * 1000) / perSecond;
  while (!isDone() && ledger.published < ledger.capacity) {
    while (!ledger.isFull && dueAt() <= performance.now()) publishNext(publisher, load, 1);
    await sleep(Math.max(1, dueAt() - performance.now()));
  }
  await publisher.finish();
}
