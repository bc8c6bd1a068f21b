import type { Entity } from '@cartwire/database';
import type { Type } from '@nestjs/common';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { IncomingMessage } from 'node:http';

/** The injection token of `Settings`. */
export const SETTINGS = Symbol('settings');

/** One service, which can run alone or beside any of the others. */
export interface ServiceDefinition {
  name: string;
  /**
   * May inject `SETTINGS`, `Log`, `Sealer`, `Directory`, `Authenticator`, `DeadLetters`, `Appender`,
   * `Readiness`
   * and `Database`. Start background work in `onApplicationBootstrap`, and finish it in
   * `onModuleDestroy`: by then the consumers have stopped, while the log and database are still open.
   */
  module: Type;
  needsDatabase: boolean;
  /** True if it never reads a subscription from the `Directory`, so that its process need not hold them. */
  outlinesOnly?: boolean;
  /** When it runs alone: how much garbage may gather between two full collections, if not the usual. */
  heapHeadroomMib?: number;
  entities?: Entity[];
  /** Gives the URL by which a request is routed. */
  rewriteUrl?: (request: IncomingMessage) => string;
  /** Runs before the app starts: for routes directly on Fastify, and further microservices. */
  configure?: (app: NestFastifyApplication) => Promise<void> | void;
}
