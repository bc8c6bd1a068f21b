import { LIMITS, type Tenant } from '@cartwire/schema';
import { Refusal } from '@cartwire/service';
import type { Change } from '../streams/change';
import { differences, given } from '../streams/differences';

export type TenantValues = Partial<Omit<Tenant, 'id' | 'abandonment'>> & {
  abandonment?: Partial<Tenant['abandonment']>;
};

const DEFAULTS = {
  ownerEmail: null,
  apiUrl: null,
  payloadEncryptionKey: null,
  maxSubscriptions: LIMITS.subscriptionsPerTenant,
  abandonment: { sinceFirstItemSeconds: 6 * 3600, inactivitySeconds: 3600 },
} satisfies Partial<Tenant>;

export function decideTenantCreation(
  current: Tenant | null,
  { id, name, ...values }: TenantValues & Pick<Tenant, 'id' | 'name'>,
  now: number,
): Change<Tenant>[] {
  if (current) {
    throw new Refusal(
      'conflict',
      'duplicate_tenant',
      `A tenant with the id ${id} already exists.`,
      { field: 'id' },
    );
  }
  const abandonment = { ...DEFAULTS.abandonment, ...given(values.abandonment ?? {}) };
  const tenant = { id, name, ...DEFAULTS, ...given(values), abandonment };
  return [{ type: 'created', values: { ...tenant, createdAt: now, updatedAt: now } }];
}

export function decideTenantUpdate(
  current: Tenant | null,
  values: TenantValues,
  now: number,
): Change<Tenant>[] {
  if (!current) return [];
  const abandonment = { ...current.abandonment, ...given(values.abandonment ?? {}) };
  const changed = differences(current, { ...values, abandonment });
  return changed ? [{ type: 'updated', values: { ...changed, updatedAt: now } }] : [];
}
