import { requireFreePort } from '@cartwire/local';

import { type Api, ApiError, UnreachableError } from '../client/api';
import { connect, type ConnectOptions } from '../client/connect';
import { trialTenant } from '../client/trial-tenant';
import { CommandError } from '../terminal/exit';
import { Lifetime } from '../terminal/lifetime';
import { clock, type Output } from '../terminal/output';
import { checkSignature } from '../verify/check-signature';
import { forward } from './forward';
import { openReceiver, type Reply, type Webhook } from './local-receiver';
import { publishExample } from './trigger-command';

export interface ListenOptions extends ConnectOptions {
  tenant?: string;
  topics: string[];
  profile: string;
  secret?: string;
  port: number;
  via?: string;
  forward?: string;
  trigger?: string;
  count?: number;
}

interface Subscribed {
  id: string;
  secret: string;
  profile: string;
}

async function subscribe(
  api: Api,
  tenantId: string,
  url: string,
  { topics, profile, secret, via }: ListenOptions,
): Promise<Subscribed> {
  try {
    const fields = { url, topics, profile, secret, description: 'cartwire listen' };
    return await api.post('/v1/subscriptions', { tenant_id: tenantId, ...fields });
  } catch (error) {
    if (via || !(error instanceof ApiError) || error.problem.field !== 'url') throw error;
    throw new CommandError(
      `${error.message}\nThis Cartwire does not deliver to loopback. Open a tunnel to --port, and name its URL with --via.`,
    );
  }
}

async function unsubscribe(api: Api, id: string, output: Output): Promise<void> {
  try {
    await api.delete(`/v1/subscriptions/${id}`);
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return;
    if (!(error instanceof UnreachableError)) throw error;
    output.note(`Cartwire has stopped, so the subscription ${id} remains. Delete it later.`);
  }
}

function show(webhook: Webhook, refusal: string | undefined, reply: Reply, output: Output): void {
  const { headers } = webhook;
  const body = webhook.body.toString();
  const verdict = refusal === undefined ? 'signature verified' : `refused: ${refusal}`;
  const reason = reply.status >= 300 && reply.body ? ` (${reply.body.slice(0, 200).trim()})` : '';
  output.result(
    { verified: refusal === undefined, refusal, status: reply.status, headers, body },
    `${clock()}  ${verdict}, answered ${reply.status}${reason}\n${body}\n`,
  );
}

/** A receiver with a subscription of its own, which lasts as long as the command. */
export function listen(options: ListenOptions, output: Output): Promise<void> {
  const api = connect(options);
  return Lifetime.run(async (lifetime) => {
    const tenantId = await trialTenant(api, options.tenant);
    await requireFreePort(options.port, '127.0.0.1', '--port');

    let left = options.count ?? Infinity;
    let finish = (): void => undefined;
    const finished = new Promise<void>((resolve) => (finish = resolve));
    // A delivery may come before the answer that tells us its secret.
    let learn: (subscription: Promise<Subscribed>) => void = () => undefined;
    const subscribed = new Promise<Subscribed>((resolve) => (learn = resolve));

    const receiver = await openReceiver(options.port, async (webhook) => {
      const refusal = checkSignature(await subscribed, webhook);
      let reply: Reply = { status: refusal === undefined ? 200 : 401 };
      if (refusal === undefined && options.forward) reply = await forward(options.forward, webhook);
      show(webhook, refusal, reply, output);
      if (refusal === undefined && --left === 0) finish();
      return reply;
    });
    lifetime.defer(() => receiver.close());
    learn(subscribe(api, tenantId, options.via ?? receiver.url, options));
    const { id, secret, profile } = await subscribed;
    lifetime.defer(() => unsubscribe(api, id, output));

    output.result(
      { status: 'ready', url: receiver.url, tenant_id: tenantId, subscription_id: id, secret },
      `Listening at ${receiver.url} for ${options.topics.join(', ')} of the tenant ${tenantId}. Ctrl-C stops.\n` +
        `Profile ${profile}, secret ${secret}\n`,
    );
    if (options.trigger) await publishExample(api, tenantId, options.trigger);
    await finished;
  });
}
