import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, read } from '../api/client';
import { LARGEST_PAGE } from '../api/queries';
import { useCaller } from '../session/caller';
import { FilterField } from '../ui/fields';

export function tenantHref(id: string): string {
  return `/tenants/${encodeURIComponent(id)}`;
}

/** Suggestions only, so one page is enough: any other id can be typed. */
export function useTenantIds(): string[] {
  const { data } = useQuery({
    queryKey: ['tenant-ids'],
    queryFn: () => read(api.GET('/v1/tenants', { params: { query: { limit: LARGEST_PAGE } } })),
    enabled: useCaller().isOperator,
  });
  return data?.data.map(({ id }) => id) ?? [];
}

export function TenantFilter(props: { value: string; onChange: (id: string) => void }): ReactNode {
  const ids = useTenantIds();
  return (
    useCaller().isOperator && (
      <FilterField label="Tenant" placeholder="All" suggestions={ids} {...props} />
    )
  );
}
