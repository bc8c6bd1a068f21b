import {
  MutationCache,
  QueryClient,
  useInfiniteQuery,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import { ApiError } from './api-error';
import { api, byId, read } from './client';
import type { Subscription, Topic } from './types';

/** For what someone watches after an action. A tab in the background does not poll. */
export const LIVE_MS = 2000;
/** For lists and statistics. */
export const REFRESH_MS = 5000;
/** For what only a person changes. */
const SETTLED_MS = 60_000;
export const LARGEST_PAGE = 250;

export function createQueryClient(): QueryClient {
  const client: QueryClient = new QueryClient({
    defaultOptions: {
      queries: {
        // Cartwire may be on this machine, whatever the browser thinks of the network.
        networkMode: 'always',
        retry: (failures, error) => failures < 1 && error instanceof ApiError && error.isPassing,
      },
      // Some replies hold a secret, which should not outlast its dialog.
      mutations: { networkMode: 'always', gcTime: 0 },
    },
    // A page has a handful of queries, so refreshing them all is cheaper than a missed one.
    mutationCache: new MutationCache({ onSettled: () => void client.invalidateQueries() }),
  });
  return client;
}

export interface Paged<Item> {
  data: Item[] | undefined;
  error: Error | null;
  refetch: () => unknown;
  /** Undefined at the end of the list. */
  loadMore?: () => void;
  isLoadingMore: boolean;
}

/** A list that refreshes itself until a second page is loaded, after which rows stay put. */
export function usePaged<Item>(
  queryKey: unknown[],
  fetchPage: (cursor?: string) => Promise<{ data: Item[]; next_cursor: string | null }>,
  refreshMs = REFRESH_MS,
): Paged<Item> {
  const query = useInfiniteQuery({
    queryKey,
    queryFn: ({ pageParam }) => fetchPage(pageParam),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page.next_cursor,
    refetchInterval: ({ state }) => state.data?.pages.length === 1 && refreshMs,
  });
  return {
    data: query.data?.pages.flatMap((page) => page.data),
    error: query.error,
    refetch: query.refetch,
    loadMore: query.hasNextPage ? () => void query.fetchNextPage() : undefined,
    isLoadingMore: query.isFetchingNextPage,
  };
}

export function useSubscription(id: string, { live = false } = {}): UseQueryResult<Subscription> {
  return useQuery({
    queryKey: ['subscription', id],
    queryFn: () => read(api.GET('/v1/subscriptions/{id}', byId(id))),
    staleTime: live ? 0 : SETTLED_MS,
    refetchInterval: ({ state }) => live && state.data !== undefined && LIVE_MS,
  });
}

export function useTopics(): UseQueryResult<Topic[]> {
  return useQuery({
    queryKey: ['topics'],
    staleTime: SETTLED_MS,
    queryFn: async () => {
      const topics: Topic[] = [];
      let cursor: string | undefined;
      do {
        const query = { limit: LARGEST_PAGE, cursor };
        const page = await read(api.GET('/v1/topics', { params: { query } }));
        topics.push(...page.data);
        cursor = page.next_cursor ?? undefined;
      } while (cursor !== undefined);
      return topics.sort((a, b) => a.name.localeCompare(b.name));
    },
  });
}
