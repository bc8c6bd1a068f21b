// Writes the OpenAPI document of all services to the file named. `npm run generate` runs it.
import 'reflect-metadata';
import { writeFileSync } from 'node:fs';
import { buildDocument } from './build-document';

const [path] = process.argv.slice(2);
if (path === undefined) throw new Error('Name the file to write.');
void buildDocument().then((document) =>
  writeFileSync(path, `${JSON.stringify(document, null, 2)}\n`),
);
