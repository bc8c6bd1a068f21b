import type { Subscription } from '@cartwire/schema';
import type { Sealer } from '@cartwire/sealing';
import { keyOf } from '@cartwire/signing';
import type { Profile, Sending } from '../profile';
import { profileOf } from '../profile-list';
import { compileSelector, type Selector } from './select-fields';

/** All that is the same for every attempt of one subscription, with its secrets opened. */
export interface SendingPlan {
  profile: Profile;
  fixedHeaders: Record<string, string>;
  attemptHeaders: [name: string, valueOf: (sending: Sending) => string][];
  key: Buffer | undefined;
  previous: { key: Buffer; until: number } | undefined;
  select: Selector | undefined;
}

/** A changed subscription is a new object, so an entry cannot go stale. */
const plans = new WeakMap<Subscription, SendingPlan>();

function makePlan(subscription: Subscription, sealer: Sealer): SendingPlan {
  const { secret, previousSecret, authToken, headers } = subscription;
  const profile = profileOf(subscription.profile);
  const openKey = (sealed: string): Buffer => keyOf(profile.signature, sealer.openText(sealed));
  const fixedHeaders: Record<string, string> = {
    ...(headers === null ? {} : (JSON.parse(sealer.openText(headers)) as Record<string, string>)),
    'Content-Type': 'application/json',
    'User-Agent': 'Cartwire',
  };
  if (authToken !== null) fixedHeaders.Authorization = `Bearer ${sealer.openText(authToken)}`;
  const attemptHeaders: SendingPlan['attemptHeaders'] = [];
  for (const [name, value] of Object.entries(profile.headers)) {
    if (typeof value === 'string') fixedHeaders[name] = value;
    else attemptHeaders.push([name, value]);
  }
  return {
    profile,
    fixedHeaders,
    attemptHeaders,
    key: secret === null ? undefined : openKey(secret),
    previous: previousSecret
      ? { key: openKey(previousSecret.secret), until: previousSecret.until }
      : undefined,
    select: compileSelector(subscription),
  };
}

export function planOf(subscription: Subscription, sealer: Sealer): SendingPlan {
  let plan = plans.get(subscription);
  if (!plan) plans.set(subscription, (plan = makePlan(subscription, sealer)));
  return plan;
}
