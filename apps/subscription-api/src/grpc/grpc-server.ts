import type { Settings } from '@cartwire/config';
import { finishesWithin, type Readiness, Repeater } from '@cartwire/service';
import type { Server } from '@grpc/grpc-js';
import { loadSync, type PackageDefinition } from '@grpc/proto-loader';
import { type CustomTransportStrategy, ServerGrpc } from '@nestjs/microservices';
import { HealthImplementation } from 'grpc-health-check';
import { isIPv6 } from 'node:net';
import { packageFile } from '../reference/package-file';
import { protobufFileName, protobufPackage } from './generated/cartwire/v1/subscription_service';
import { createReflection } from './reflection';
import { SERVICE } from './rpc';

/** The whole server, and our one service. */
const HEALTH_NAMES = ['', `${protobufPackage}.${SERVICE}`];
/** How stale the health status may be. A start should be noticed sooner than an outage. */
const HEALTH_MS = { serving: 2000, notServing: 100 };
/** Time for calls in hand. Health and reflection streams never end by themselves. */
const DRAIN_MS = 2000;
/** As for a body over HTTP. */
const MAX_REQUEST_BYTES = 2 ** 20;

/** In the shape of the generated types: fields keep their names, and unset ones are absent. */
function loadDefinition(): PackageDefinition {
  const includeDirs = [packageFile('libs/schema/proto')];
  return loadSync(protobufFileName, {
    includeDirs,
    keepCase: true,
    longs: Number,
  });
}

/** Nest's gRPC transport, with reflection and a health service that follows `/readyz`. */
export class GrpcServer extends ServerGrpc implements CustomTransportStrategy {
  private readonly health = new HealthImplementation();
  private readonly healthWatch = new Repeater('grpc health', () => this.checkHealth());
  private readonly address: string;
  private serving?: boolean;
  private server?: Server;

  constructor(
    { host, grpcPort }: Settings,
    private readonly readiness: Readiness,
  ) {
    const url = `${isIPv6(host) ? `[${host}]` : host}:${grpcPort}`;
    super({
      url,
      package: protobufPackage,
      packageDefinition: loadDefinition(),
      maxReceiveMessageLength: MAX_REQUEST_BYTES,
    });
    this.address = url;
  }

  override async createClient(): Promise<Server> {
    try {
      this.server = (await super.createClient()) as Server;
    } catch (cause) {
      const reason = /E[A-Z]{4,}/.exec(String(cause))?.[0] ?? String(cause);
      throw new Error(
        `Cannot listen for gRPC on ${this.address} (${reason}). Set CARTWIRE_GRPC_PORT to a free port.`,
        { cause },
      );
    }
    createReflection().addToServer(this.server);
    this.health.addToServer(this.server);
    this.report(false);
    this.healthWatch.start();
    return this.server;
  }

  override async close(): Promise<void> {
    const { server } = this;
    this.server = undefined;
    await this.healthWatch.stop();
    this.report(false);
    if (server)
      await finishesWithin(new Promise((resolve) => server.tryShutdown(resolve)), DRAIN_MS);
    await super.close();
  }

  private async checkHealth(): Promise<number> {
    this.report((await this.readiness.unmet()).length === 0);
    return this.serving ? HEALTH_MS.serving : HEALTH_MS.notServing;
  }

  private report(serving: boolean): void {
    if (serving === this.serving) return;
    this.serving = serving;
    for (const name of HEALTH_NAMES)
      this.health.setStatus(name, serving ? 'SERVING' : 'NOT_SERVING');
  }
}
