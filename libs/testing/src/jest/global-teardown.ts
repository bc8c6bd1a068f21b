import type { SharedServers } from './shared-servers';

export default async function tearDown(): Promise<void> {
  await (globalThis as { sharedServers?: SharedServers }).sharedServers?.close();
}
