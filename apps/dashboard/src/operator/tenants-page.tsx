import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api, read } from '../api/client';
import { usePaged } from '../api/queries';
import { FirstEvent } from '../deliveries/first-event';
import { Opener } from '../ui/dialog';
import { FilterField } from '../ui/fields';
import { Page } from '../ui/page';
import { PagedTable } from '../ui/table';
import { Time } from '../ui/time';
import { TenantDialog } from './tenant-dialog';
import { tenantHref } from './tenant-filter';

export function TenantsPage(): ReactNode {
  const [, navigate] = useLocation();
  const list = usePaged(['tenants'], (cursor) =>
    read(api.GET('/v1/tenants', { params: { query: { cursor } } })),
  );
  return (
    <Page
      title="Tenants"
      lead="Each merchant, with its own keys, subscriptions and deliveries."
      actions={
        <Opener label="Add tenant" className="primary">
          {(close) => <TenantDialog onClose={close} />}
        </Opener>
      }
    >
      {list.loadMore && (
        <div className="filters" role="search">
          <FilterField label="Go to the ID" value="" onChange={(id) => navigate(tenantHref(id))} />
        </div>
      )}
      <PagedTable
        label="Tenants"
        list={list}
        keyOf={({ id }) => id}
        hrefOf={({ id }) => tenantHref(id)}
        empty={<FirstEvent title="No tenants yet" />}
        columns={[
          { title: 'Name', kind: 'main', cell: ({ name }) => name },
          { title: 'ID', kind: 'text', cell: ({ id }) => <code>{id}</code> },
          {
            title: 'Owner',
            kind: 'text',
            cell: (row) => row.owner_email ?? <span className="muted">No address</span>,
          },
          { title: 'Created', cell: (row) => <Time at={row.created_at} /> },
        ]}
      />
    </Page>
  );
}
