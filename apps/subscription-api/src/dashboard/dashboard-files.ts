import { Refusal } from '@cartwire/service';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { packageFile } from '../reference/package-file';

const TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

export interface Asset {
  type: string;
  plain: Buffer;
  gzipped: Buffer;
}

/** What the build left in dist/dashboard. */
export class DashboardFiles {
  private readonly folder = packageFile('dist/dashboard');
  /** A name holds a hash of the content, so an entry never goes stale. A build has three. */
  private readonly assets = new Map<string, Asset>();

  page(): Promise<Buffer> {
    return readFile(join(this.folder, 'index.html'));
  }

  async asset(name: string): Promise<Asset> {
    const known = this.assets.get(name);
    if (known) return known;
    const folder = join(this.folder, 'assets');
    const type = TYPES[extname(name)];
    // Only a name that the folder lists, so that no path leads out of it.
    if (!type || !(await readdir(folder)).includes(name)) throw Refusal.notFound('file');
    const plain = await readFile(join(folder, name));
    const asset = { type, plain, gzipped: await promisify(gzip)(plain) };
    this.assets.set(name, asset);
    return asset;
  }
}
