import { createContext, use } from 'react';
import type { Caller, Permission } from '../api/types';

export const CallerContext = createContext<Caller | undefined>(undefined);

/** `can` only hides what the API would refuse. */
export function useCaller(): Caller & {
  isOperator: boolean;
  can: (permission: Permission) => boolean;
} {
  const caller = use(CallerContext);
  if (!caller) throw new Error('Nobody is signed in.');
  return {
    ...caller,
    isOperator: caller.kind === 'admin',
    can: (permission) => caller.permissions.some((held) => held === '*' || held === permission),
  };
}
