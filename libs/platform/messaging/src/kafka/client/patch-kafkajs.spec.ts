import { version } from 'kafkajs/package.json';
import ConnectionPool from 'kafkajs/src/network/connectionPool';
import { PATCHED_KAFKAJS_VERSION, patchConnection } from './patch-kafkajs';

afterEach(() => jest.useRealTimers());

it('was written for the installed kafkajs: check it and kafkajs-modules.d.ts before upgrading', () => {
  expect(version).toBe(PATCHED_KAFKAJS_VERSION);
});

it.each([
  ['is still needed', () => undefined, 1],
  ['leaves an idle connection without a timer', patchConnection, 0],
])('%s', (_, patch, timers) => {
  jest.useFakeTimers();
  const logger = { namespace: () => logger };
  const [connection] = new ConnectionPool({ host: 'broker', port: 0, logger }).pool;
  patch(connection);
  connection.requestQueue.scheduleCheckPendingRequests();
  jest.advanceTimersByTime(100);
  expect(jest.getTimerCount()).toBe(timers);
});

it.each([
  ['copies each answer but the first without the patch', () => undefined, false],
  ['passes on every answer in the memory that it came in', patchConnection, true],
])('%s', (_, patch, isShared) => {
  const logger = { namespace: () => logger };
  const [connection] = new ConnectionPool({ host: 'broker', port: 0, logger }).pool;
  patch(connection);
  const fulfil = ((connection.requestQueue as any).fulfillRequest = jest.fn());
  const answers = [1, 2].map((last) =>
    Buffer.from(Uint8Array.of(0, 0, 0, 5, 0, 0, 0, 0, last).buffer),
  );
  for (const answer of answers) connection.processData(answer);
  const [{ payload }] = fulfil.mock.calls[1];
  expect([[...payload], payload.buffer === answers[1].buffer]).toEqual([[2], isShared]);
});
