// A receiver for any profile:
//   PROFILE=standard SECRET=whsec_... PORT=3000 node receiver.mjs
// For sensitive topics, also set PAYLOAD_KEY to the tenant's payload_encryption_key.
import { decrypt, VerificationError, verify } from 'cartwire/verify';
import { createServer } from 'node:http';

const { PROFILE = 'standard', SECRET, PAYLOAD_KEY, PORT = '3000' } = process.env;
/** An event is at most 1 MiB, and a third more when it is encrypted. */
const MAX_BYTES = 2 * 1024 * 1024;

if (!SECRET) throw new Error("Set SECRET to the subscription's secret.");

async function receive(request) {
  const chunks = [];
  let length = 0;
  for await (const chunk of request) {
    if ((length += chunk.length) > MAX_BYTES) return 413;
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  verify({ profile: PROFILE, secret: SECRET, headers: request.headers, body });

  const event = JSON.parse(body);
  if (PAYLOAD_KEY && typeof event.data === 'string') {
    event.data = JSON.parse(decrypt(event.data, PAYLOAD_KEY));
  }
  // Your own work goes here. Queue anything slow, and expect an event to come twice now and then.
  console.log(JSON.stringify(event));
  return 204;
}

const server = createServer(async (request, response) => {
  const status = await receive(request).catch((error) => {
    console.error(error.message);
    return error instanceof VerificationError ? 401 : 500;
  });
  response.writeHead(status).end();
});
server.listen(Number(PORT), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
