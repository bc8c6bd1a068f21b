import { ACCESS, type AccessRule } from '@cartwire/service';
import type { Type } from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';

function listed(key: 'imports' | 'controllers', module: Type): Type[] {
  return (Reflect.getMetadata(key, module) as Type[] | undefined) ?? [];
}

function controllersOf(module: Type): Type[] {
  return [...listed('controllers', module), ...listed('imports', module).flatMap(controllersOf)];
}

/** Copies what `@Access` enforces into each operation, as `x-access`. */
export function markAccess(root: Type): void {
  for (const controller of new Set(controllersOf(root))) {
    const prototype = controller.prototype as object;
    for (const [name, method] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if (name === 'constructor' || typeof method.value !== 'function') continue;
      const own: unknown = Reflect.getMetadata(ACCESS, method.value as object);
      const rule = (own ?? Reflect.getMetadata(ACCESS, controller)) as AccessRule | undefined;
      if (rule) ApiExtension('x-access', rule)(prototype, name, method);
    }
  }
}
