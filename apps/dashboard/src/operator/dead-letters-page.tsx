import type { ReactNode } from 'react';
import { api, read } from '../api/client';
import { usePaged } from '../api/queries';
import type { Schemas } from '../api/types';
import { Badge } from '../ui/badge';
import { FilterField } from '../ui/fields';
import { FilterBar, TimeFilter, useFilters } from '../ui/filters';
import { Page } from '../ui/page';
import { Empty } from '../ui/states';
import { PagedTable } from '../ui/table';
import { Time } from '../ui/time';
import { TenantFilter } from './tenant-filter';

export function DeadLetterBadge({ letter }: { letter: Schemas['DeadLetter'] }): ReactNode {
  return letter.redriven_at ? <Badge>Redriven</Badge> : <Badge tone="bad">Refused</Badge>;
}

export function DeadLettersPage(): ReactNode {
  const filters = useFilters('tenant_id', 'code', 'since', 'until');
  const list = usePaged(['dead-letters', filters.values], (cursor) =>
    read(api.GET('/v1/dead-letters', { params: { query: { ...filters.values, cursor } } })),
  );
  const codes = [...new Set(list.data?.map(({ code }) => code))];
  return (
    <Page
      title="Dead letters"
      lead="Records that could not be accepted. Mend the cause, then redrive them."
    >
      <FilterBar filters={filters}>
        <TenantFilter {...filters.bind('tenant_id')} />
        <FilterField label="Code" placeholder="Any" suggestions={codes} {...filters.bind('code')} />
        <TimeFilter label="From" {...filters.bind('since')} />
        <TimeFilter label="Until" {...filters.bind('until')} />
      </FilterBar>
      <PagedTable
        label="Dead letters"
        list={list}
        keyOf={({ id }) => id}
        hrefOf={({ id }) => `/dead-letters/${id}`}
        empty={
          <Empty
            title={filters.isFiltered ? 'No dead letter matches these filters' : 'No dead letters'}
          />
        }
        columns={[
          { title: 'Status', kind: 'bare', cell: (letter) => <DeadLetterBadge letter={letter} /> },
          { title: 'Code', kind: 'main', cell: ({ code }) => <code>{code}</code> },
          { title: 'Reason', kind: 'text', cell: ({ reason }) => reason },
          { title: 'Tenant', cell: (letter) => letter.tenant_id ?? '–' },
          { title: 'Received', kind: 'time', cell: (letter) => <Time at={letter.created_at} /> },
        ]}
      />
    </Page>
  );
}
