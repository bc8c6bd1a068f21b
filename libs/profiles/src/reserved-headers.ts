import { PROFILES } from './profile-list';

/** These frame the message, steer the connection, or are set on every attempt. */
const TRANSPORT = [
  'Authorization',
  'Connection',
  'Content-Encoding',
  'Content-Length',
  'Content-Type',
  'Expect',
  'Host',
  'Keep-Alive',
  'Proxy-Authorization',
  'Proxy-Connection',
  'TE',
  'Trailer',
  'Transfer-Encoding',
  'Upgrade',
  'User-Agent',
  'traceparent',
  'tracestate',
];

/** Those of every profile, so that custom headers stay valid when the profile changes. */
const RESERVED = new Set(
  [
    ...TRANSPORT,
    ...PROFILES.flatMap(({ headers, signature }) => [
      ...Object.keys(headers),
      ...signature.headers,
    ]),
  ].map((name) => name.toLowerCase()),
);

export function isReservedHeader(name: string): boolean {
  return RESERVED.has(name.toLowerCase());
}
