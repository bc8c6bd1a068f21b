import { Choice, type Page, PageQuery, Pager, pageSchema, Shown, Text } from '@cartwire/api-kit';
import { SubscriptionListQuery, SubscriptionService, TenantService } from '@cartwire/configuration';
import { Database } from '@cartwire/database';
import { Directory } from '@cartwire/directory';
import type { Subscription, Tenant } from '@cartwire/schema';
import { type Principal, syncDirectory, tenantScope } from '@cartwire/service';
import { Injectable } from '@nestjs/common';
import { ApiSchema } from '@nestjs/swagger';

const HEALTHS = ['failing', 'disabled', 'paused', 'healthy'] as const;
type Health = (typeof HEALTHS)[number];
/** Of a URL or a name, this much orders a list, and goes into its cursor. */
const SORTED_CHARACTERS = 100;
const SEARCH = { max: 200, trimmed: true } as const;

export class SubscriptionSearchQuery extends SubscriptionListQuery {
  @Text("Only those with this text in their URL, description, ids, or tenant's name or id.", SEARCH)
  q?: string;

  @Choice('`failing` is every one whose latest attempts failed, whatever its `status`.', HEALTHS)
  health?: Health;

  @Choice('`health` puts first those that have failed longest.', ['health', 'url', 'tenant'])
  sort?: 'health' | 'url' | 'tenant';
}

export class TenantSearchQuery extends PageQuery {
  @Text("Only those with this text in their name, id or owner's address, or in a URL.", SEARCH)
  q?: string;

  @Choice('Only those with a subscription in this health.', HEALTHS)
  health?: Health;

  @Choice('`health` puts first those with the most failing subscriptions.', ['health', 'name'])
  sort?: 'health' | 'name';
}

@ApiSchema({ name: 'TenantStats' })
export class TenantStatsView {
  @Shown.text() tenant_id!: string;
  @Shown.whole('Subscriptions whose latest attempts failed.') failing!: number;
  @Shown.whole() disabled!: number;
  @Shown.whole() paused!: number;
  @Shown.whole() healthy!: number;
}

export const TenantStatsPage = pageSchema('TenantStatsPage', TenantStatsView);

interface Judged {
  subscription: Subscription;
  health: Health;
  /** When its present run of failures began. */
  since: number;
}

type Position = [number, string, string];

function compare(a: Position, b: Position): number {
  return a[0] - b[0] || a[1].localeCompare(b[1], 'en') || Number(a[2] > b[2]) - Number(a[2] < b[2]);
}

function holds(q: string | undefined, texts: (string | null | undefined)[]): boolean {
  return !q || texts.some((text) => text?.toLowerCase().includes(q.toLowerCase()));
}

function countHealth(tenantId: string, own: Judged[] = []): TenantStatsView {
  const counts = { tenant_id: tenantId, failing: 0, disabled: 0, paused: 0, healthy: 0 };
  for (const { health } of own) counts[health]++;
  return counts;
}

function isSearch({ q, health, sort }: TenantSearchQuery | SubscriptionSearchQuery): boolean {
  return Boolean(q ?? health ?? sort);
}

/** Subscriptions and tenants by how their receivers fare, from the directory in memory. */
@Injectable()
export class HealthLists {
  constructor(
    private readonly database: Database,
    private readonly directory: Directory,
    private readonly pager: Pager,
    private readonly subscriptionService: SubscriptionService,
    private readonly tenantService: TenantService,
  ) {}

  async subscriptions(
    caller: Principal,
    query: SubscriptionSearchQuery,
  ): Promise<Page<Subscription>> {
    if (!isSearch(query)) return this.subscriptionService.list(caller, query);
    const { q, health, sort, status, profile } = query;
    const tenantId = tenantScope(caller, query.tenant_id);
    const nameOf = (id: string): string => this.directory.tenant(id)?.name ?? id;
    const all = await this.judge(tenantId === undefined ? undefined : [tenantId]);
    const found = all.filter(
      ({ subscription: each, health: its }) =>
        (health ?? its) === its &&
        (query.external_id ?? each.externalId) === each.externalId &&
        (status ?? each.status) === each.status &&
        (profile ?? each.profile) === each.profile &&
        holds(q, [
          each.url,
          each.description,
          each.id,
          each.externalId,
          each.tenantId,
          nameOf(each.tenantId),
        ]),
    );
    const page = await this.page(query, `subscriptions by ${sort ?? 'age'}`, found, (each) => {
      const { id, url, createdAt, tenantId: owner } = each.subscription;
      if (sort === 'health') return [HEALTHS.indexOf(each.health) * 1e14 + each.since, '', id];
      return sort ? [0, sort === 'url' ? url : nameOf(owner), id] : [createdAt, '', id];
    });
    return { ...page, data: page.data.map(({ subscription }) => subscription) };
  }

  async tenants(query: TenantSearchQuery): Promise<Page<Tenant>> {
    if (!isSearch(query)) return this.tenantService.list(query);
    const { q, health, sort } = query;
    const byTenant = await this.judgeByTenant();
    const found = (await this.directory.records()).flatMap(({ kind, state }) => {
      if (kind !== 'tenant' || !state) return [];
      const own = byTenant.get(state.id) ?? [];
      const urls = own.map(({ subscription }) => subscription.url);
      const isWanted = !health || own.some((each) => each.health === health);
      return isWanted && holds(q, [state.name, state.id, state.ownerEmail, ...urls]) ? state : [];
    });
    return this.page(query, `tenants by ${sort ?? 'age'}`, found, ({ id, name, createdAt }) => {
      if (sort !== 'health') return sort ? [0, name, id] : [createdAt, '', id];
      const { failing, disabled } = countHealth(id, byTenant.get(id));
      return [-failing - Math.sign(disabled) / 2, name, id];
    });
  }

  /** Unknown ids are left out. */
  async tenantStats(ids: string[]): Promise<TenantStatsView[]> {
    const byTenant = await this.judgeByTenant(ids);
    return ids
      .filter((id) => this.directory.tenant(id))
      .map((id) => countHealth(id, byTenant.get(id)));
  }

  private async judgeByTenant(tenantIds?: string[]): Promise<Map<string, Judged[]>> {
    const byTenant = new Map<string, Judged[]>();
    for (const each of await this.judge(tenantIds)) {
      const own = byTenant.get(each.subscription.tenantId) ?? [];
      own.push(each);
      byTenant.set(each.subscription.tenantId, own);
    }
    return byTenant;
  }

  /** Enabling a subscription forgives the failures before. */
  private async judge(tenantIds?: string[]): Promise<Judged[]> {
    await syncDirectory(this.directory);
    const rows = await this.database.query<{ id: string; since: Date; last: Date }>(
      `SELECT subscription_id AS id, failing_since AS since, last_failure_at AS last
       FROM subscription_health
       WHERE failing_since IS NOT NULL AND ($1::text[] IS NULL OR tenant_id = ANY($1))`,
      [tenantIds],
    );
    const streaks = new Map(rows.map((row) => [row.id, row]));
    const wanted = tenantIds && new Set(tenantIds);
    return (await this.directory.records()).flatMap(({ kind, state }): Judged | [] => {
      if (kind !== 'subscription' || !state || wanted?.has(state.tenantId) === false) return [];
      const streak = streaks.get(state.id);
      const isErring = streak !== undefined && streak.last.getTime() >= state.statusChangedAt;
      const ofActive = isErring ? 'failing' : 'healthy';
      const health = state.status === 'active' ? ofActive : state.status;
      return { subscription: state, health, since: streak?.since.getTime() ?? state.createdAt };
    });
  }

  private page<Item>(
    query: PageQuery,
    name: string,
    items: Item[],
    keyOf: (item: Item) => Position,
  ): Promise<Page<Item>> {
    const positionOf = (item: Item): Position => {
      const [rank, text, id] = keyOf(item);
      return [rank, text.slice(0, SORTED_CHARACTERS), id];
    };
    return this.pager.page<Item, Position>(query, {
      name,
      positionOf,
      fetch: (after, limit) =>
        items
          .map((item) => ({ item, position: positionOf(item) }))
          .filter(({ position }) => !after || compare(position, after) > 0)
          .sort((a, b) => compare(a.position, b.position))
          .slice(0, limit)
          .map(({ item }) => item),
    });
  }
}
