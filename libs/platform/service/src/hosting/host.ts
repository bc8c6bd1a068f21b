import 'reflect-metadata';
import { localUrl, type Settings } from '@cartwire/config';
import { Database, type Migration } from '@cartwire/database';
import { Directory } from '@cartwire/directory';
import { Log, LogTransport } from '@cartwire/messaging';
import { Sealer } from '@cartwire/sealing';
import { startTracing, stopTracing } from '@cartwire/telemetry';
import { type DynamicModule, Module } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import type { AddressInfo } from 'node:net';
import { AccessGuard } from '../auth/access';
import { Authenticator } from '../auth/authenticator';
import { acceptAnyBody, JsonBodyInterceptor } from '../http/body';
import { drainOnClose } from '../http/drain';
import { ProblemFilter, sendProblem } from '../http/problem';
import { refuseUnreadableRequest } from '../http/unreadable-request';
import { Appender } from '../work/appender';
import { DeadLetters } from '../work/dead-letters';
import { steerHeapGrowth } from './heap-growth';
import { type Infrastructure, openInfrastructure } from './infrastructure';
import { nestLogger } from './nest-logger';
import { registerProbes, reportReadiness } from './probes';
import { Readiness } from './readiness';
import { type ServiceDefinition, SETTINGS } from './service-definition';

export { type Infrastructure, openInfrastructure };

export interface Host {
  url: string;
  app: NestFastifyApplication;
  /** Finishes the work in hand, commits, and closes every connection. */
  stop(): Promise<void>;
}

/** Time enough to upload a full batch at 300 KB/s. */
const REQUEST_TIMEOUT_MS = 60_000;

@Module({})
class HostModule {}

function hostModule(
  settings: Settings,
  infrastructure: Infrastructure,
  services: readonly ServiceDefinition[],
): DynamicModule {
  const { database, log, sealer, directory } = infrastructure;
  const deadLetters = new DeadLetters(log, sealer);
  const providers = [
    { provide: SETTINGS, useValue: settings },
    { provide: Log, useValue: log },
    { provide: Sealer, useValue: sealer },
    { provide: Directory, useValue: directory },
    { provide: Authenticator, useValue: new Authenticator(settings.adminKey, directory, sealer) },
    { provide: DeadLetters, useValue: deadLetters },
    { provide: Appender, useValue: new Appender(log, deadLetters) },
    { provide: Readiness, useValue: new Readiness() },
    ...(database ? [{ provide: Database, useValue: database }] : []),
  ];
  const exports = providers.map(({ provide }) => provide);
  return {
    module: HostModule,
    global: true,
    imports: services.map(({ module }) => module),
    providers,
    exports,
  };
}

/** In place of Fastify's compilers, which every process would load and no route needs. */
function noSchemas(): never {
  throw new Error('A route has a Fastify schema. Requests are checked by class-validator.');
}

async function createApp(
  module: DynamicModule,
  services: readonly ServiceDefinition[],
): Promise<NestFastifyApplication> {
  const adapter = new FastifyAdapter({
    requestTimeout: REQUEST_TIMEOUT_MS,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 1024 },
    rewriteUrl: services.find(({ rewriteUrl }) => rewriteUrl)?.rewriteUrl,
    schemaController: {
      compilersFactory: { buildValidator: noSchemas, buildSerializer: noSchemas },
    },
    clientErrorHandler: refuseUnreadableRequest,
    frameworkErrors: (error: Error, _request: unknown, reply: unknown) =>
      sendProblem(reply as FastifyReply, error),
  });
  const app = await NestFactory.create<NestFastifyApplication>(module, adapter, {
    logger: nestLogger,
    bodyParser: false,
    abortOnError: false,
  });
  const reflector = app.get(Reflector);
  app.useGlobalGuards(new AccessGuard(reflector, app.get(Authenticator)));
  app.useGlobalInterceptors(new JsonBodyInterceptor(reflector));
  app.useGlobalFilters(new ProblemFilter());
  acceptAnyBody(adapter.getInstance());
  drainOnClose(adapter.getInstance());
  registerProbes(adapter.getInstance(), app.get(Readiness));
  return app;
}

/** Runs the services in this process, on one HTTP port. */
export async function hostServices(
  settings: Settings,
  services: readonly ServiceDefinition[],
  migrations: Migration[],
): Promise<Host> {
  const alone = services.length === 1 ? services[0] : undefined;
  if (alone) steerHeapGrowth(alone.heapHeadroomMib);
  await startTracing(alone?.name ?? 'cartwire');
  const infrastructure = await openInfrastructure(settings, {
    database: services.some(({ needsDatabase }) => needsDatabase),
    outlinesOnly: services.every(({ outlinesOnly }) => outlinesOnly),
    migrations,
    entities: services.flatMap(({ entities }) => entities ?? []),
  });
  const { database, log } = infrastructure;
  const transport = new LogTransport(log);
  let app: NestFastifyApplication | undefined;
  let stopping: Promise<void> | undefined;
  const stop = async (): Promise<void> => {
    database?.beginStop();
    await transport.close();
    await app?.close();
    await infrastructure.close();
    await stopTracing();
  };
  try {
    app = await createApp(hostModule(settings, infrastructure, services), services);
    const readiness = app.get(Readiness);
    readiness.require('running', () => !stopping);
    readiness.require('log', () => log.reachable && log.writable);
    readiness.require('consumers', () => transport.ready);
    if (database) readiness.require('database', () => database.takesWrites());
    reportReadiness(readiness, services);
    app.connectMicroservice({ strategy: transport });
    for (const service of services) await service.configure?.(app);
    // Listening comes first: a port in use must fail the start before a consumer takes any work.
    await app.listen(settings.port, settings.host);
    await app.startAllMicroservices();
    const { port } = app.getHttpServer().address() as AddressInfo;
    return { url: localUrl(settings.host, port), app, stop: () => (stopping ??= stop()) };
  } catch (error) {
    await stop();
    throw error;
  }
}
