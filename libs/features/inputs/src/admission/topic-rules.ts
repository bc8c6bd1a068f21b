import type { Directory } from '@cartwire/directory';
import { type Member, members, trimPasted } from '@cartwire/json';
import {
  compileTopicSchema,
  type DataCheck,
  type JsonSchema,
  suggestTopic,
  type TopicDefinition,
} from '@cartwire/schema';
import { Refusal } from '@cartwire/service';
import type { Submission } from '../formats/submission';
import { compileTypeCheck } from './type-check';

/** Gives the first mistake. */
type Check = (data: Buffer, dataMembers: readonly Member[]) => string | undefined;

const PLAIN_NAME = /^[\w./*-]{1,100}$/;
/** A custom topic that changes is a new definition, and its old check goes with the old one. */
const checks = new WeakMap<TopicDefinition, Check>();

/** Whether text is a name and nothing more, so that a message may repeat it. */
export function isPlainName(text: string): boolean {
  return PLAIN_NAME.test(text);
}

function unknownTopic(name: string, customNames: string[]): Refusal {
  const plain = isPlainName(name);
  const suggestion = plain ? suggestTopic(name, customNames) : undefined;
  const advice = suggestion ? `Did you mean "${suggestion}"?` : 'GET /v1/topics lists them.';
  const subject = plain ? `topic "${name}"` : 'topic';
  return Refusal.invalid('topic', `${subject} is unknown. ${advice}`, 'unknown_topic');
}

function compileCheck(schema: JsonSchema): Check {
  const byTypes = compileTypeCheck(schema);
  let whole: DataCheck | undefined;
  return (data, dataMembers) =>
    byTypes?.(dataMembers)
      ? undefined
      : (whole ??= compileTopicSchema(schema))(JSON.parse(data.toString()));
}

function checkAgainstTopic(
  topic: TopicDefinition,
  data: Buffer,
  dataMembers: readonly Member[],
): void {
  if (topic.operational) {
    const detail = `topic "${topic.name}" is published only by Cartwire itself.`;
    throw Refusal.invalid('topic', detail, 'reserved_topic');
  }
  if (!topic.schema) return;
  let check = checks.get(topic);
  if (!check) checks.set(topic, (check = compileCheck(topic.schema)));
  const mistake = check(data, dataMembers);
  if (mistake === undefined) return;
  const detail = `The data does not meet the schema of ${topic.name}: ${mistake}`;
  throw Refusal.invalid('data', detail.endsWith('.') ? detail : `${detail}.`, 'schema_mismatch');
}

/** The id of the tenant that the text names. */
export function requireTenant(directory: Directory, given: string): string {
  const tenantId = trimPasted(given);
  if (directory.tenant(tenantId)) return tenantId;
  const detail = 'tenant_id names no tenant.';
  throw new Refusal('not_found', 'unknown_tenant', detail, { field: 'tenant_id' });
}

/** The event's topic, if it exists and the data meets its schema. */
export function requireTopic(
  directory: Directory,
  event: Submission,
  dataMembers: readonly Member[] = members(event.data),
): TopicDefinition {
  const topic = directory.topic(trimPasted(event.topic));
  if (!topic) {
    const customNames = directory.customTopics().map(({ name }) => name);
    throw unknownTopic(event.topic, customNames);
  }
  checkAgainstTopic(topic, event.data, dataMembers);
  return topic;
}
