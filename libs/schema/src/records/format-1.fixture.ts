/**
 * Frames as format 1 wrote them: the five leading bytes in hex, then the rest as UTF-8. Streams and
 * the archive keep such records for weeks, so every later release must read them. Never edit one.
 */
export const FORMAT_1 = {
  event: frame(
    '01000000f3',
    '{"id":"evt_054e7a6e054865494371979c94374b44","tenantId":"acme","topic":"order.created","occurredAt":1768471199995,"receivedAt":1768471200000,"traceparent":"00-abababababababababababababababab-cdcdcdcdcdcdcdcd-01","storeId":"8","key":"größe"}{"total":13.0,"id":9007199254740993}',
  ),
  delivery: frame(
    '01000001c0',
    '{"delivery":{"id":"019bc119-0100-7991-8d17-dc14fa33e7cc","subscriptionId":"11111111-2222-4333-8444-555555555555","event":{"id":"evt_054e7a6e054865494371979c94374b44","tenantId":"acme","topic":"order.created","occurredAt":1768471199995,"receivedAt":1768471200000,"traceparent":"00-abababababababababababababababab-cdcdcdcdcdcdcdcd-01","storeId":"8","key":"größe"},"round":0,"revision":1,"attempts":1,"step":1,"tracked":true},"instruction":"force"}{"total":13.0,"id":9007199254740993}',
  ),
  fact: frame(
    '0100000292',
    '{"delivery":{"id":"019bc119-0100-7991-8d17-dc14fa33e7cc","subscriptionId":"11111111-2222-4333-8444-555555555555","event":{"id":"evt_054e7a6e054865494371979c94374b44","tenantId":"acme","topic":"order.created","occurredAt":1768471199995,"receivedAt":1768471200000,"traceparent":"00-abababababababababababababababab-cdcdcdcdcdcdcdcd-01","storeId":"8","key":"größe"},"round":0,"revision":1,"attempts":1,"step":1,"tracked":true},"at":1768471200005,"standing":{"state":"retrying","dueAt":1768471205000},"attempt":{"startedAt":1768471200001,"durationMs":4,"httpStatus":503,"error":"http_error","responseBody":"later","traceId":"abababababababababababababababab"}}{"total":13.0,"id":9007199254740993}',
  ),
  'dead letter': frame(
    '01000000aa',
    '{"id":"11111111-2222-4333-8444-555555555555","at":1768471200000,"code":"invalid_json","reason":"cut short","origin":{"stream":"commerce.events","partition":2,"offset":7}}sealed',
  ),
  rejected: frame(
    '010000005f',
    '{"origin":{"stream":"commerce.events","partition":2,"offset":7},"key":null,"headers":{"a":"b"}}{"to',
  ),
  directory: frame(
    '010000007e',
    '{"kind":"topic","id":"gift.sent","version":2,"state":{"name":"gift.sent","description":"A gift","schema":null,"example":null}}',
  ),
};

function frame(prefix: string, rest: string) {
  return Buffer.concat([Buffer.from(prefix, 'hex'), Buffer.from(rest)]);
}
