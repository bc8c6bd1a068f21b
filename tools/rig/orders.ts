const DIGITS = 10;
const MARK = Buffer.from('"number":"');

/** A whole number as text of a fixed width, so that all events have one length. */
export function padded(number: number): string {
  return String(number).padStart(DIGITS, '0');
}

const LINE =
  '{"sku":"TEE-ORG-BLU-M","name":"Organic cotton T-shirt, blue, M","quantity":2,"unit_price":19.50,"tax_rate":0.23}';

/** What follows the order's number in a `data` of exactly `bytes`. */
function orderTail(bytes: number): string {
  const start =
    '","id":"ord_7f3a9c","status":"paid","currency":"EUR","total":117.00,"customer":{"id":"cus_4821","email":"buyer@example.com","locale":"en-GB"},"items":[';
  const room = bytes - MARK.length - DIGITS - start.length - '{],"note":""}'.length;
  const lines = Array.from({ length: Math.floor(room / (LINE.length + 1)) }, () => LINE).join();
  return `${start}${lines}],"note":"${'n'.repeat(room - lines.length)}"}`;
}

/** Orders of one size that differ only in their number. */
export class Orders {
  private readonly tail: string;

  constructor(bytes = 1024) {
    this.tail = orderTail(bytes);
  }

  data(number: number): string {
    return `{"number":"${padded(number)}${this.tail}`;
  }

  /** `fields` are further members of the envelope, each followed by a comma. */
  event(number: number, fields = ''): string {
    return `{"id":"order-${padded(number)}",${fields}"topic":"order.created","data":${this.data(number)}}`;
  }
}

export function orderNumber(body: Buffer): number {
  const at = body.indexOf(MARK) + MARK.length;
  return Number(body.toString('latin1', at, at + DIGITS));
}
