import { hmac } from '../hmac';
import { malformed, readTimestamp, type Scheme } from './scheme';

/** `<hex>` over the body alone. Nothing in it stops a replay. */
export function bodyHex(name: string): Scheme {
  const signature = (key: Uint8Array, body: Uint8Array): string =>
    hmac('sha256', key, ['', body, ''], 'hex');
  return {
    headers: [name],
    secretEncoding: 'utf8',
    sign({ key, body }, headers) {
      headers[name] = signature(key, body);
    },
    read: (header) => ({ timestamp: null, signatures: [header(name)], expected: signature }),
  };
}

/** `<hex>` over `T:body`, with `T` in a header of its own. */
export function timestampAndHex(name: string, timestampName: string): Scheme {
  const signature = (key: Uint8Array, timestamp: number, body: Uint8Array): string =>
    hmac('sha256', key, [`${timestamp}:`, body, ''], 'hex');
  return {
    headers: [name, timestampName],
    secretEncoding: 'utf8',
    sign({ key, timestamp, body }, headers) {
      headers[timestampName] = String(timestamp);
      headers[name] = signature(key, timestamp, body);
    },
    read(header) {
      const signatures = [header(name)];
      const timestamp = readTimestamp(header(timestampName), timestampName);
      return { timestamp, signatures, expected: (key, body) => signature(key, timestamp, body) };
    },
  };
}

/** `t=T,v1=<hex>` over `T.body`. */
export function timestampedList(name: string): Scheme {
  const signature = (key: Uint8Array, timestamp: number, body: Uint8Array): string =>
    hmac('sha256', key, [`${timestamp}.`, body, ''], 'hex');
  return {
    headers: [name],
    secretEncoding: 'utf8',
    sign({ key, timestamp, body }, headers) {
      headers[name] = `t=${timestamp},v1=${signature(key, timestamp, body)}`;
    },
    read(header) {
      const parts = header(name)
        .split(',')
        .map((part) => part.trim());
      const valuesOf = (label: string): string[] =>
        parts.filter((part) => part.startsWith(label)).map((part) => part.slice(label.length));
      const [time, ...otherTimes] = valuesOf('t=');
      const signatures = valuesOf('v1=');
      if (time === undefined || otherTimes.length > 0 || signatures.length === 0) {
        throw malformed(name, 't=<seconds>,v1=<hex>');
      }
      const timestamp = readTimestamp(time, name);
      return { timestamp, signatures, expected: (key, body) => signature(key, timestamp, body) };
    },
  };
}
