import { once } from 'node:events';
import { connect } from 'node:net';
import { openReceiver } from './local-receiver';

it('answers the webhook in hand as it closes, and does not wait for a silent connection', async () => {
  let closing: Promise<void> | undefined;
  const receiver = await openReceiver(0, async () => {
    closing = receiver.close();
    await new Promise(setImmediate);
    return { status: 200, body: 'thanks' };
  });
  const silent = connect(Number(new URL(receiver.url).port), '127.0.0.1').resume();
  await once(silent, 'connect');
  const ended = once(silent, 'close');
  const response = await fetch(receiver.url, { method: 'POST', body: '{}' });
  expect(await response.text()).toBe('thanks');
  await Promise.all([closing, ended]);
});
