import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A file that ships with the package. This code runs both in place and bundled into `dist`. */
export function packageFile(path: string): string {
  for (let folder = __dirname; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, 'package.json'))) return join(folder, path);
  }
  throw new Error(`Cannot find ${path}, as no folder above ${__dirname} has a package.json.`);
}
