import type { CustomProfile } from '../entities/custom-profile';
import type { CustomTopic } from '../entities/custom-topic';
import type { Erasure } from '../entities/erasure';
import type { Subscription } from '../entities/subscription';
import type { ApiKey, PartnerApp, Tenant } from '../entities/tenant';
import { decodeFrame, encodeFrame, NO_BYTES, requireFields } from './frame';

export interface DirectoryStates {
  tenant: Tenant;
  api_key: ApiKey;
  partner_app: PartnerApp;
  topic: CustomTopic;
  profile: CustomProfile;
  subscription: Subscription;
  erasure: Erasure;
}

export type DirectoryKind = keyof DirectoryStates;

/**
 * The whole state of one entity, or null once it is deleted. Readers keep the highest `version`,
 * so a relay may repeat itself.
 */
export type DirectoryRecord = {
  [Kind in DirectoryKind]: {
    kind: Kind;
    id: string;
    version: number;
    state: DirectoryStates[Kind] | null;
  };
}[DirectoryKind];

/** A record whose state need not have been parsed. */
export interface RecordText extends Pick<DirectoryRecord, 'kind' | 'id' | 'version'> {
  stateJson(): Buffer | string;
}

export function textOf({ kind, id, version, state }: DirectoryRecord): RecordText {
  return { kind, id, version, stateJson: () => JSON.stringify(state) };
}

export function directoryKey({ kind, id }: Pick<DirectoryRecord, 'kind' | 'id'>): string {
  return `${kind}/${id}`;
}

export function encodeDirectoryRecord(record: DirectoryRecord): Buffer {
  return encodeFrame(record, NO_BYTES);
}

export function decodeDirectoryRecord(frame: Buffer | null): DirectoryRecord {
  const { header } = decodeFrame(frame);
  requireFields(header, { kind: 'string', id: 'string', version: 'number' });
  const record = header as DirectoryRecord;
  if (record.state !== null) requireFields(record, { state: 'object' });
  return record;
}
