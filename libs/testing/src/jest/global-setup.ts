import { SharedServers } from './shared-servers';

export default async function setUp(): Promise<void> {
  const servers = new SharedServers();
  process.env.CARTWIRE_TEST_SERVERS = await servers.listen();
  Object.assign(globalThis, { sharedServers: servers });
}
