import {
  type ApiClient,
  type Receiver,
  type Stack,
  startReceiver,
  waitFor,
} from '@cartwire/testing';

export const order = (id: number, fields: object = {}) => ({
  topic: 'order.created',
  data: { id },
  ...fields,
});

export const anHourAgo = () => new Date(Date.now() - 3_600_000).toISOString();

export async function list(client: ApiClient, path: string): Promise<any[]> {
  const { status, text, body } = await client.get(path);
  if (status !== 200) throw new Error(`${path} answered ${status}: ${text}`);
  return body.data;
}

/** Waits until the list has exactly so many items. */
export function listed(client: ApiClient, path: string, count: number): Promise<any[]> {
  return waitFor(
    async () => {
      const items = await list(client, path);
      if (items.length !== count)
        throw new Error(`It has ${items.length}: ${JSON.stringify(items)}`);
      return items;
    },
    { what: `${count} item(s) at ${path}` },
  );
}

/** Waits until the object has these fields. */
export function becomes(client: ApiClient, path: string, fields: object): Promise<any> {
  return waitFor(
    async () => {
      const { body } = await client.get(path);
      expect(body).toMatchObject(fields);
      return body;
    },
    { what: `${path} to change` },
  );
}

/** Tenants with one subscription each, whose receiver answers what the test last said. */
export class Shops {
  private readonly receivers: Receiver[] = [];

  constructor(private readonly stack: () => Stack) {}

  async open(subscriptionFields: object = {}, tenantFields: Record<string, unknown> = {}) {
    const tenant = await this.stack().createTenant(tenantFields);
    const answer = { status: 200, body: 'noted' };
    const receiver = await startReceiver(() => answer);
    this.receivers.push(receiver);
    // `jane` never disables a subscription.
    const defaults = { url: receiver.url, profile: 'jane', retry_schedule_seconds: [] };
    const { id } = await tenant.subscribe({ ...defaults, ...subscriptionFields });
    return { tenant, receiver, answer, id, path: `/v1/subscriptions/${id}` };
  }

  async close(): Promise<void> {
    await Promise.all(this.receivers.map((receiver) => receiver.close()));
  }
}
