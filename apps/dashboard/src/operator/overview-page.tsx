import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, read } from '../api/client';
import { REFRESH_MS } from '../api/queries';
import type { Schemas } from '../api/types';
import { SeriesCharts } from '../charts/series-charts';
import { FirstEvent } from '../deliveries/first-event';
import { HealthBadge, LastError, SuccessRate } from '../subscriptions/stats';

import { Segments } from '../ui/fields';
import { useFilters } from '../ui/filters';
import { count } from '../ui/format';
import { Facts, Page, Section } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';

const WINDOWS = { '1h': 'Hour', '24h': 'Day' };
/** The API stops counting here. */
const MOST_COUNTED = 100_000;

function counted(value: number): string {
  return count(value) + (value >= MOST_COUNTED ? '+' : '');
}

function Figures({ overview }: { overview: Schemas['Overview'] }): ReactNode {
  const lags = overview.lag.map(({ records }) => records);
  return (
    <div className="card">
      <Facts
        as="figures"
        facts={{
          'Attempts a second': count(overview.attempts_per_second),
          'Pending deliveries': (
            <Link href="/deliveries?status=pending">{counted(overview.pending_deliveries)}</Link>
          ),
          'Dead letters': <Link href="/dead-letters">{counted(overview.dead_letters)}</Link>,
          'Largest lag': lags.includes(null) ? 'Unknown' : count(Math.max(0, ...lags.map(Number))),
        }}
      />
    </div>
  );
}

/** Until there has been a delivery, how to make one is more use than charts of nothing. */
function Traffic({ overview }: { overview: Schemas['Overview'] }): ReactNode {
  const isQuiet = overview.total.successes + overview.total.failures === 0;
  const { data } = useQuery({
    queryKey: ['any-delivery'],
    queryFn: () => read(api.GET('/v1/deliveries', { params: { query: { limit: 1 } } })),
    enabled: isQuiet,
  });
  if (isQuiet && data?.data.length === 0)
    return <FirstEvent title="Nothing has been delivered yet" />;
  return <SeriesCharts series={overview} />;
}

export function OverviewPage(): ReactNode {
  const { value, onChange } = useFilters('window').bind('window');
  const window = (value || '1h') as keyof typeof WINDOWS;
  const query = useQuery({
    queryKey: ['overview', window],
    queryFn: () => read(api.GET('/v1/overview', { params: { query: { window } } })),
    refetchInterval: REFRESH_MS,
    placeholderData: keepPreviousData,
  });
  return (
    <Page
      title="Overview"
      lead="Traffic and trouble across all tenants."
      actions={<Segments label="Period" options={WINDOWS} value={window} onChange={onChange} />}
    >
      <Loaded query={query}>
        {(overview) => (
          <>
            <div className="stack">
              <Figures overview={overview} />
              <Traffic overview={overview} />
            </div>
            <Section title="Subscriptions with the most failures">
              <Table
                label="Subscriptions with the most failures"
                rows={overview.worst_subscriptions}
                keyOf={(row) => row.subscription_id}
                hrefOf={(row) => `/subscriptions/${row.subscription_id}`}
                empty={<Empty title="No attempt failed in this period" />}
                columns={[
                  { title: 'URL', kind: 'main', cell: ({ url }) => url },
                  {
                    title: 'Status',
                    kind: 'bare',
                    cell: (row) => <HealthBadge subscription={row} stats={row} />,
                  },
                  { title: 'Tenant', cell: (row) => row.tenant_id },
                  { title: 'Failures', kind: 'number', cell: ({ failures }) => count(failures) },
                  { title: 'Success', cell: (row) => <SuccessRate stats={row} /> },
                  { title: 'Last error', cell: (row) => <LastError stats={row} /> },
                ]}
              />
            </Section>
            <Section title="Lag">
              <Table
                label="Lag"
                rows={overview.lag}
                keyOf={({ group }) => group}
                empty={<Empty title="The log reported no consumer" />}
                columns={[
                  {
                    title: 'Consumer group',
                    kind: 'main',
                    cell: ({ group }) => <code>{group}</code>,
                  },
                  {
                    title: 'Records behind',
                    kind: 'number',
                    cell: ({ records }) => (records === null ? 'Unknown' : count(records)),
                  },
                ]}
              />
            </Section>
          </>
        )}
      </Loaded>
    </Page>
  );
}
