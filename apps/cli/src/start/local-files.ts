import type { GivenSettings, Settings } from '@cartwire/config';
import { keepSecret, openDataFolder, recordedProcess, recordProcess } from '@cartwire/local';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const ADMIN_KEY_FILE = 'admin-key';

/** Where a running Cartwire answers. */
export interface Endpoints {
  apiUrl: string;
  ingestUrl: string;
}

/** Keys that the environment does not give come from the data folder, made on first use. */
export function withKeys(given: GivenSettings): Settings {
  const kept = (name: string): string => keepSecret(openDataFolder(given.dataDir), name);
  return {
    ...given,
    adminKey: given.adminKey ?? kept(ADMIN_KEY_FILE),
    encryptionKey: given.encryptionKey ?? kept('encryption-key'),
  };
}

/** Tells the other commands where this process answers. Returns the way to take that back. */
export function announce(dataDir: string, endpoints: Endpoints): () => void {
  const path = join(dataDir, 'run', 'endpoints');
  recordProcess(`${path}.pid`, process.pid);
  writeFileSync(`${path}.json`, JSON.stringify(endpoints));
  return () => {
    for (const ending of ['pid', 'json']) rmSync(`${path}.${ending}`, { force: true });
  };
}

export function announcedEndpoints(dataDir: string): Endpoints | undefined {
  const path = join(dataDir, 'run', 'endpoints');
  if (recordedProcess(`${path}.pid`) === undefined) return undefined;
  return JSON.parse(readFileSync(`${path}.json`, 'utf8')) as Endpoints;
}
