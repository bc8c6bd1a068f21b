import type { Connection } from 'kafkajs/src/network/connectionPool';

/** The version whose internals this patch and `kafkajs-modules.d.ts` were written against. */
export const PATCHED_KAFKAJS_VERSION = '2.2.4';

/** kafkajs's own margin before the end of a session. */
const REAUTHENTICATION_MARGIN_MS = 10_000;

/** Our only changes to kafkajs. */
export function patchConnection(connection: Connection): void {
  // Left alone, an idle queue sets a timer again every millisecond.
  const { requestQueue } = connection;
  const schedule = requestQueue.scheduleCheckPendingRequests.bind(requestQueue);
  requestQueue.scheduleCheckPendingRequests = () => {
    if (requestQueue.pending.length > 0) schedule();
  };
  // It keeps the empty rest of an answer, and would copy the whole next one to join the two.
  const processData = connection.processData.bind(connection);
  connection.processData = (data) => {
    processData(data);
    if (connection.bytesBuffered === 0) connection.chunks = [];
  };
  // A session shorter than the margin would be renewed before every request, which brokers refuse.
  Object.defineProperty(connection, 'reauthenticationThreshold', {
    get: () =>
      Math.min(REAUTHENTICATION_MARGIN_MS, Math.floor(connection.sessionLifetime.toNumber() / 2)),
  });
}
