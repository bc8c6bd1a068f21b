import {
  type ReceivedRequest,
  type Receiver,
  type ReceiverHandler,
  type Stack,
  type StackOptions,
  startReceiver,
  startStack,
  waitFor,
} from '@cartwire/testing';

export const dataOf = ({ text }: ReceivedRequest) => JSON.parse(text).data;
export const range = (length: number) => Array.from({ length }, (_, index) => index);

/** One product for a suite, in which each test opens a tenant with a receiver and a subscription. */
export function useShops(options: StackOptions) {
  const receivers: Receiver[] = [];
  const used = { stack: undefined as unknown as Stack, open };

  async function open(fields: Record<string, unknown> = {}, handler?: ReceiverHandler) {
    const receiver = await startReceiver(handler);
    receivers.push(receiver);
    const tenant = await used.stack.createTenant();
    const subscription = await tenant.subscribe({ url: receiver.url, ...fields });
    const path = `/v1/subscriptions/${subscription.id}`;
    const list = `/v1/deliveries?subscription_id=${subscription.id}&limit=100`;
    return {
      receiver,
      tenant,
      subscription,
      async change(changes: object) {
        expect((await tenant.patch(path, changes)).status).toBe(200);
      },
      publish: (data: object = {}, more = {}) =>
        tenant.publish({ topic: 'order.created', data, ...more }),
      /** One batch of events whose data is `{n}`. */
      publishMany: (numbers: number[], fieldsOf: (n: number) => object = () => ({})) =>
        tenant.create('/v1/events/batch', {
          events: numbers.map((n) => ({ topic: 'order.created', data: { n }, ...fieldsOf(n) })),
        }),
      /** Waits until the log has at least so many deliveries that match. */
      logged: (count: number, matches: (delivery: any) => boolean): Promise<any[]> =>
        waitFor(async () => {
          const found = (await tenant.get(list)).body.data.filter(matches);
          return found.length >= count && found;
        }),
    };
  }

  beforeAll(async () => void (used.stack = await startStack(options)));
  afterAll(() => Promise.all([used.stack.close(), ...receivers.map((each) => each.close())]));
  return used;
}

export const is = (status: string) => (delivery: any) => delivery.status === status;
