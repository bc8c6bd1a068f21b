import { compact, type Member, type ParsedObject, parseId, parseObject } from '@cartwire/json';
import { LIMITS } from '@cartwire/schema';
import { Refusal } from '@cartwire/service';
import { checkText, eventTooLarge, missing } from './field-rules';

/** The top level of an event's JSON. A field that is null counts as absent. */
export class Fields {
  private readonly parsed: ParsedObject;

  constructor(utf8: Buffer) {
    if (utf8.length > LIMITS.eventBytes) throw eventTooLarge();
    this.parsed = parseObject(utf8, LIMITS.eventDepth, 'data');
  }

  get members(): readonly Member[] {
    return this.parsed.members;
  }

  /** Undefined unless `data` is an object. */
  get dataMembers(): readonly Member[] | undefined {
    return this.member('data')?.members;
  }

  /** Parsers disagree on which of two fields of one name counts, so neither does. */
  private member(field: string): Member | undefined {
    let found: Member | undefined;
    for (const member of this.parsed.members) {
      if (member.name !== field) continue;
      if (found) throw Refusal.invalid(field, `${field} is given twice.`, 'duplicate_field');
      found = member;
    }
    return found;
  }

  value(field: string): unknown {
    return this.member(field)?.parsed ?? undefined;
  }

  text(field: string): string | undefined {
    const value = this.value(field);
    if (value === undefined) return undefined;
    if (typeof value === 'string') return checkText(field, value);
    throw Refusal.invalid(field, `${field} must be a string.`);
  }

  requiredText(field: string): string {
    const text = this.text(field);
    if (text === undefined) throw missing(field);
    return text;
  }

  id(field: string): string | undefined {
    const value = this.value(field);
    if (value === undefined) return undefined;
    const id = typeof value === 'string' ? value : parseId(this.json(field));
    if (id === undefined) throw Refusal.invalid(field, `${field} must be a string or an integer.`);
    return checkText(field, id);
  }

  /** As `id`, but the empty string, which Go and protobuf write for an unset field, is absent. */
  label(field: string): string | undefined {
    return this.value(field) === '' ? undefined : this.id(field);
  }

  /** Its compact text. */
  object(field: string): Buffer | undefined {
    if (this.member(field)?.type === 'object') return this.json(field);
    const value = this.value(field);
    if (value === undefined) return undefined;
    const hint = typeof value === 'string' ? ', not a string that holds one' : '';
    throw Refusal.invalid(field, `${field} must be an object${hint}.`);
  }

  /** The compact text of a field that is present. */
  json(field: string): Buffer {
    const member = this.member(field);
    if (!member) throw missing(field);
    return this.parsed.spaced ? compact(member.value) : member.value;
  }
}
