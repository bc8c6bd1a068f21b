import { readSettings } from '@cartwire/config';
import { freePort } from '@cartwire/local';
import { setLogLevel } from '@cartwire/telemetry';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { Api } from '../client/api';
import { runInOneProcess } from '../start/one-process';
import { SERVICE_NAMES } from '../start/services';
import { Lifetime } from '../terminal/lifetime';
import type { Output } from '../terminal/output';
import { DemoShop } from './demo-shop';
import { showAbandonedCart, showDelivery, showRetry } from './scenes';

/** Runs on a folder and ports of its own, and reads no setting, so it can touch nobody's data. */
export function demo(output: Output): Promise<void> {
  if (!process.env.CARTWIRE_LOG_LEVEL) setLogLevel('error');
  return Lifetime.run(async (lifetime) => {
    const folder = mkdtempSync(join(tmpdir(), 'cartwire-demo-'));
    lifetime.defer(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    const given = readSettings({
      CARTWIRE_DATA_DIR: folder,
      CARTWIRE_PORT: String(await freePort()),
      CARTWIRE_GRPC_PORT: String(await freePort()),
    });

    output.remark('Starting Cartwire in a temporary folder…\n');
    const { settings } = await runInOneProcess(given, SERVICE_NAMES, { lifetime, output });
    const url = settings.publicUrl;
    const shop = await DemoShop.open(new Api({ apiUrl: url, ingestUrl: url }, settings.adminKey));
    lifetime.defer(() => shop.close());

    for (const scene of [showDelivery, showRetry, showAbandonedCart]) await scene(shop, output);
    output.remark('That was all. `npx cartwire start` runs a Cartwire that keeps its data.');
  });
}
