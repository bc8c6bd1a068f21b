import type { AbandonmentRule, Subscription } from '@cartwire/schema';
import type { Profile } from './profile';
import { conversio } from './profiles/conversio';
import { heseya } from './profiles/heseya';
import { jane } from './profiles/jane';
import { rcommerce } from './profiles/rcommerce';
import { standard } from './profiles/standard';
import { zephyrcart } from './profiles/zephyrcart';

export const PROFILES: readonly Profile[] = [
  standard,
  jane,
  heseya,
  rcommerce,
  zephyrcart,
  conversio,
];

export const PROFILE_NAMES: readonly string[] = PROFILES.map(({ name }) => name);

const BY_NAME = new Map(PROFILES.map((profile) => [profile.name, profile]));

export function profileOf(name: string): Profile {
  const profile = BY_NAME.get(name);
  if (!profile) throw new Error(`This version of Cartwire has no profile named "${name}".`);
  return profile;
}

export function timeoutSecondsOf({
  profile,
  timeoutSeconds,
}: Pick<Subscription, 'profile' | 'timeoutSeconds'>): number {
  return timeoutSeconds ?? profileOf(profile).timeoutSeconds;
}

export function retryScheduleOf({
  profile,
  retryScheduleSeconds,
}: Pick<Subscription, 'profile' | 'retryScheduleSeconds'>): readonly number[] {
  return retryScheduleSeconds ?? profileOf(profile).retryScheduleSeconds;
}

export function abandonmentRuleOf({
  profile,
  abandonmentRule,
}: Pick<Subscription, 'profile' | 'abandonmentRule'>): AbandonmentRule {
  return abandonmentRule ?? profileOf(profile).abandonmentRule;
}
