import { type ReactNode, useState } from 'react';
import { useTopics } from '../api/queries';
import { TextField } from '../ui/fields';
import { Page } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { TopicBadges } from './topic-badges';
import { searchTopics } from './topic-search';

export function TopicsPage(): ReactNode {
  const [search, setSearch] = useState('');
  return (
    <Page title="Topics" lead="The kinds of event that a subscription can ask for.">
      <div className="filters" role="search">
        <TextField
          label="Search"
          type="search"
          placeholder="order, OrderCreated…"
          value={search}
          onChange={setSearch}
        />
      </div>
      <Loaded query={useTopics()}>
        {(topics) => (
          <Table
            label="Topics"
            rows={searchTopics(topics, search)}
            keyOf={({ name }) => name}
            hrefOf={({ name }) => `/topics/${encodeURIComponent(name)}`}
            empty={<Empty title="No topic matches" />}
            columns={[
              { title: 'Topic', kind: 'main', cell: ({ name }) => <code>{name}</code> },
              {
                title: 'Description',
                kind: 'text',
                cell: (topic) => (
                  <>
                    {topic.description} <TopicBadges topic={topic} />
                  </>
                ),
              },
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}
