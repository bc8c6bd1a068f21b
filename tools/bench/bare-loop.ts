import { createHmac, randomBytes } from 'node:crypto';
import { Pool } from 'undici';
import { Orders } from '../rig/orders';
import { Receivers } from '../rig/receivers';

const CONNECTIONS = 64;
/** Lets the connections open and the code be compiled again after other work. */
const WARM_UP_SHARE = 0.25;

/** Requests a second of one process that signs and POSTs to its own receiver, and stores nothing. */
export async function bareLoopRate(seconds: number): Promise<number> {
  const receivers = await Receivers.start(1);
  const key = randomBytes(24);
  receivers.secrets.push(`whsec_${key.toString('base64')}`);
  const { origin, pathname: path } = new URL(receivers.url(0));
  const pool = new Pool(origin, { connections: CONNECTIONS });
  const orders = new Orders();
  let sent = 0;

  const sendUntil = async (endAt: number): Promise<void> => {
    while (performance.now() < endAt) {
      const id = `evt_${sent}`;
      const now = new Date();
      const timestamp = String(Math.floor(now.getTime() / 1000));
      const body = `{"type":"order.created","timestamp":"${now.toISOString()}","data":${orders.data(sent++)}}`;
      const digest = createHmac('sha256', key)
        .update(`${id}.${timestamp}.${body}`)
        .digest('base64');
      const headers = {
        'content-type': 'application/json',
        'webhook-id': id,
        'webhook-timestamp': timestamp,
        'webhook-signature': `v1,${digest}`,
      };
      await (await pool.request({ method: 'POST', path, headers, body })).body.dump();
    }
  };
  const rateOver = async (milliseconds: number): Promise<number> => {
    const [before, startedAt] = [sent, performance.now()];
    await Promise.all(
      Array.from({ length: CONNECTIONS }, () => sendUntil(startedAt + milliseconds)),
    );
    return ((sent - before) * 1000) / (performance.now() - startedAt);
  };

  try {
    await rateOver(seconds * 1000 * WARM_UP_SHARE);
    return await rateOver(seconds * 1000);
  } finally {
    await pool.close();
    receivers.close();
  }
}
