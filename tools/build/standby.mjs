// The next Cartwire of `npm run dev`. It loads the large packages, which is half of a start, and runs
// the command once it is told that the build is there.
import { createRequire } from 'node:module';

import { JOINED } from './join-packages.mjs';

const require = createRequire(import.meta.url);
JOINED.forEach(require('../../dist/load-joined.js').loadJoined);
for (const name of ['@grpc/grpc-js', 'pg', 'undici']) require(name);
// Only now, so that the packages' source maps are not read.
process.setSourceMapsEnabled(true);
process.once('message', () => require('../../dist/cartwire.js'));
