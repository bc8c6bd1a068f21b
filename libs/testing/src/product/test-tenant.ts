import { ApiClient, type ApiUrls } from './api-client';

export type CreatedSubscription = { id: string; secret: string } & Record<string, unknown>;

/** A client that acts with a tenant's key. */
export class TestTenant extends ApiClient {
  constructor(
    urls: ApiUrls,
    readonly id: string,
    override readonly key: string,
  ) {
    super(urls, key);
  }

  /** To every topic, unless the fields say otherwise. */
  subscribe(fields: { url: string } & Record<string, unknown>): Promise<CreatedSubscription> {
    return this.create('/v1/subscriptions', { topics: ['*'], ...fields });
  }

  /** Takes an event or its JSON text, and returns its public id. */
  async publish(event: object | string): Promise<string> {
    return (await this.create<{ id: string }>('/v1/events', event)).id;
  }
}
