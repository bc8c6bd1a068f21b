const CLOSE_OBJECT = 0x7d;

/**
 * `{<head>,"data":<data>}` in one allocation. `head` is members as JSON text, and the bytes of
 * `data` are copied unread, which is what keeps its numbers and key order.
 */
export function envelope(head: string, data: Buffer): Buffer {
  const opening = `{${head},"data":`;
  const dataAt = Buffer.byteLength(opening);
  const body = Buffer.allocUnsafe(dataAt + data.length + 1);
  body.write(opening);
  body.set(data, dataAt);
  body[body.length - 1] = CLOSE_OBJECT;
  return body;
}

/** The members of an object as JSON text, without the braces. Undefined ones are left out. */
export function fields(values: object): string {
  return JSON.stringify(values).slice(1, -1);
}
