import { Refusal, toRefusal } from '@cartwire/service';
import type { ArgumentsHost, ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';

/** Our name of a field, and the vendor's. */
type FieldNames = Partial<Record<string, string>>;

function renameField(refusal: Refusal, names: FieldNames): Refusal {
  const { kind, code, message, extra } = refusal;
  const field = extra.field !== undefined && code !== 'unknown_field' && names[extra.field];
  if (!field) return refusal;
  const renamed = message.replace(/^\w+/, (word) => (word === extra.field ? field : word));
  return new Refusal(kind, code, renamed, { ...extra, field });
}

/** Hands every error of a vendor's API to `send`, as a refusal that names the vendor's own field. */
export function vendorFilter(
  names: FieldNames,
  send: (reply: FastifyReply, refusal: Refusal) => void,
): ExceptionFilter {
  return {
    catch(error: unknown, host: ArgumentsHost): void {
      const reply = host.switchToHttp().getResponse<FastifyReply>();
      const refusal = renameField(toRefusal(error), names);
      if (refusal.kind === 'unauthenticated') void reply.header('www-authenticate', 'Bearer');
      send(reply, refusal);
    },
  };
}
