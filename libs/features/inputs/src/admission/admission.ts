import { Directory } from '@cartwire/directory';
import { members, trimPasted } from '@cartwire/json';
import type { NewRecord } from '@cartwire/messaging';
import { derivedEventId, encodeEvent, type EventHeader, eventStreamKey } from '@cartwire/schema';
import { Sealer } from '@cartwire/sealing';
import { Refusal } from '@cartwire/service';
import { type Span, startSpan, type TraceContext } from '@cartwire/telemetry';
import { Injectable } from '@nestjs/common';
import type { Submission } from '../formats/submission';
import { storeInData } from './store-in-data';
import { requireTenant, requireTopic } from './topic-rules';

/** What the way in says about an event, and its defaults for what the event leaves out. */
export interface Arrival {
  kind: 'server' | 'consumer';
  tenantId: string;
  receivedAt: number;
  occurredAt: number;
  /** Grows in the order of publishing. */
  sequence: number;
  trace: TraceContext;
  publicId: (tenantId: string) => string;
  spanAttributes?: () => Record<string, unknown>;
}

/** A record for the events stream. Its span ends once the record is durable. */
export interface Admitted extends NewRecord {
  id: string;
  tenantId: string;
  span: Span;
}

const STALE_CODES = new Set(['unknown_tenant', 'unknown_topic', 'schema_mismatch']);

/** Whether a change that this process has yet to read could undo the refusal. */
export function mayBeStale(error: unknown): boolean {
  return error instanceof Refusal && STALE_CODES.has(error.code);
}

export function idempotentEventId(tenantId: string, id: string, source?: string): string {
  return source === undefined
    ? derivedEventId('producer', tenantId, id)
    : derivedEventId('cloudevent', tenantId, source, id);
}

/** The one gate into the events stream, for HTTP and Kafka alike. */
@Injectable()
export class Admission {
  constructor(
    private readonly directory: Directory,
    private readonly sealer: Sealer,
  ) {}

  /** Works from memory. After a refusal that `mayBeStale`, sync the directory and ask again. */
  admit(event: Submission, arrival: Arrival): Admitted {
    const { receivedAt } = arrival;
    const tenantId = requireTenant(this.directory, arrival.tenantId);
    const dataMembers = event.dataMembers ?? members(event.data);
    const topic = requireTopic(this.directory, event, dataMembers);

    const id =
      event.id === undefined
        ? arrival.publicId(tenantId)
        : idempotentEventId(tenantId, event.id, event.source);
    const span = startSpan('ingest event', {
      kind: arrival.kind,
      parent: event.trace ?? arrival.trace,
      startTime: receivedAt,
      attributes: () => ({
        ...arrival.spanAttributes?.(),
        'cartwire.event.id': id,
        'cartwire.tenant.id': tenantId,
        'cartwire.topic': topic.name,
      }),
    });
    const isUndated = event.occurredAt === undefined || event.sharesItsTime === true;
    const undatedCart = isUndated && topic.name.startsWith('cart.');
    const header: EventHeader = {
      id,
      tenantId,
      topic: topic.name,
      occurredAt: event.occurredAt ?? arrival.occurredAt,
      occurredBy: event.occurredBy,
      receivedAt,
      sequence: undatedCart ? arrival.sequence : undefined,
      traceparent: span.traceparent,
      tracestate: span.tracestate,
      storeId: trimPasted(event.storeId ?? storeInData(dataMembers) ?? '') || undefined,
      key: event.key,
      producerId: event.id,
      tags: event.tags,
      hidden: event.hidden || undefined,
      issuer: event.issuer,
      sealed: topic.sensitive || undefined,
    };
    const data = topic.sensitive ? this.sealer.seal(event.data) : event.data;
    return {
      id,
      tenantId,
      span,
      key: eventStreamKey(header),
      value: encodeEvent({ header, data }),
    };
  }
}
