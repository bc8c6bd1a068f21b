import {
  ApiClient,
  cleanEnvironment,
  describeWithTool,
  ensureBuilt,
  type Receiver,
  startReceiver,
  temporaryFolder,
  waitFor,
} from '@cartwire/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { type Job, ownPorts, PS, Terminal } from './terminal.fixture';

const EVENT = { tenant_id: 'acme', topic: 'order.created', data: { id: 1 } };

describeWithTool(PS, 'cartwire start on a data folder', () => {
  let folder: ReturnType<typeof temporaryFolder>;
  let terminal: Terminal;
  let receiver: Receiver;
  let server: Job;
  let admin: ApiClient;
  let status = 200;

  async function start() {
    server = terminal.cartwire('start --json', { CARTWIRE_LOG_LEVEL: 'silent' });
    await server.printed(/"ready".*\n/);
    const [{ url, dashboard_url }] = server.json;
    admin = new ApiClient({ apiUrl: url, ingestUrl: url }, dashboard_url.split('/#key=')[1]);
  }

  const succeeded = (eventId: string) =>
    waitFor(async () => {
      const { body } = await admin.get(`/v1/deliveries?event_id=${eventId}&status=success`);
      return body.data.length === 1;
    });

  beforeAll(async () => {
    await ensureBuilt();
    folder = temporaryFolder();
    terminal = new Terminal(folder.path, { ...cleanEnvironment(), ...(await ownPorts()) });
    receiver = await startReceiver(() => status);
    await start();
    await admin.create('/v1/tenants', { id: 'acme', name: 'Acme' });
    await admin.create('/v1/subscriptions', {
      tenant_id: 'acme',
      url: receiver.url,
      topics: ['*'],
      retry_schedule_seconds: [2, 2, 2, 2, 2],
    });
  });
  afterAll(async () => {
    await terminal.close();
    await receiver.close();
    folder.remove();
  });

  it('refuses a folder or a port that is in use, and a bad setting, each with the remedy', async () => {
    const refusal = (env = {}) => terminal.cartwire('start', env).fails();
    expect(await refusal()).toContain(`Another Cartwire (process ${server.child.pid})`);
    expect(await refusal({ CARTWIRE_DATA_DIR: 'second' })).toContain('set CARTWIRE_PORT');
    expect(await refusal({ CARTWIRE_PORT: 'http', CARTWIRE_RETENTION_DAYS: '0' })).toMatch(
      /CARTWIRE_PORT[^]*CARTWIRE_RETENTION_DAYS/,
    );
  });

  it('starts its Postgres again if that dies', async () => {
    const record = readFileSync(join(folder.path, '.cartwire/run/postgres.pid'), 'utf8');
    process.kill(Number.parseInt(record), 'SIGKILL');
    await server.printed(/Postgres ended unexpectedly/);
    const { id } = await waitFor(() => admin.create('/v1/events', { ...EVENT, id: 'revived' }));
    await succeeded(id);
  });

  it('leaves nothing running after kill -9, and then delivers what it had accepted', async () => {
    status = 500;
    const { key } = admin;
    const { id } = await admin.create('/v1/events', EVENT);
    expect((await server.endAll('SIGKILL')).join()).toContain('postgres');
    status = 200;
    await start();
    expect(admin.key).toBe(key);
    await succeeded(id);
  });

  it('stops cleanly on Ctrl-C', async () => {
    expect((await server.endAll('SIGINT')).join()).toContain('postgres');
    expect([server.ending, server.stderr]).toEqual([{ code: 0, signal: null }, '']);
  });
});
