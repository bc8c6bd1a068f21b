import type { Member } from '@cartwire/json';
import type { TraceContext } from '@cartwire/telemetry';

/** A well-formed event in any of the formats, not yet checked against the directory. */
export interface Submission {
  /** The producer's idempotency key. */
  id?: string;
  /** A CloudEvent's id is unique only within its source. */
  source?: string;
  tenantId?: string;
  /** In the producer's spelling. */
  topic: string;
  storeId?: string;
  key?: string;
  tags?: string[];
  occurredAt?: number;
  /** Only if the time has no zone: the latest instant that it could mean. */
  occurredBy?: number;
  /** Its time is that of a commit, which other changes of the same row may share. */
  sharesItsTime?: boolean;
  hidden: boolean;
  /** Compact JSON text. */
  issuer?: string;
  /** Compact JSON text, and otherwise as published. */
  data: Buffer;
  /** Those of `data`, where reading the event has found them already. */
  dataMembers?: readonly Member[];
  /** Where the format carries it in the event itself. */
  trace?: TraceContext;
}

/** What an input's mapping has found already. A format does not look for these, nor judge its own. */
export type Given = Partial<
  Pick<
    Submission,
    'topic' | 'tenantId' | 'id' | 'key' | 'storeId' | 'tags' | 'occurredAt' | 'occurredBy' | 'data'
  >
>;
