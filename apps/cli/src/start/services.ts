import type { ServiceDefinition } from '@cartwire/service';

import { CommandError } from '../terminal/exit';

/** Each is loaded only when it is named, so that a process pays for no other service's packages. */
const SERVICES: Record<string, () => Promise<ServiceDefinition>> = {
  'subscription-api': async () => (await import('@cartwire/subscription-api')).subscriptionApi,
  'event-ingest': async () => (await import('@cartwire/event-ingest')).eventIngest,
  'cart-abandonment-detector': async () =>
    (await import('@cartwire/cart-abandonment-detector')).cartAbandonmentDetector,
  dispatcher: async () => (await import('@cartwire/dispatcher')).dispatcher,
  'retry-scheduler': async () => (await import('@cartwire/retry-scheduler')).retryScheduler,
};

export const SERVICE_NAMES = Object.keys(SERVICES);

/** All of them if none is named. */
export function chooseServices(named: string[]): string[] {
  const unknown = named.find((name) => !SERVICE_NAMES.includes(name));
  if (unknown !== undefined) {
    throw new CommandError(
      `There is no service "${unknown}". Choose from ${SERVICE_NAMES.join(', ')}.`,
    );
  }
  return SERVICE_NAMES.filter((name) => named.length === 0 || named.includes(name));
}

export function loadServices(names: string[]): Promise<ServiceDefinition[]> {
  return Promise.all(names.flatMap((name) => SERVICES[name]?.() ?? []));
}
