import { poll } from '@cartwire/local';

/** Generous, as the machine may be busy, and under Jest's limit so that this error is the one shown. */
const DEFAULT_TIMEOUT_MS = 45_000;

type Truthy<Value> = Exclude<Value, false | 0 | '' | null | undefined>;

/**
 * Resolves with the condition's first truthy result. A throw counts as "not yet", and the last one is
 * quoted on a timeout. A condition made of assertions must end with `return true`.
 */
export async function waitFor<Value>(
  condition: () => Value | Promise<Value>,
  { timeoutMs = DEFAULT_TIMEOUT_MS, what }: { timeoutMs?: number; what?: string } = {},
): Promise<Truthy<Value>> {
  let value: Value | undefined;
  let last = '';
  const met = await poll(async () => {
    try {
      value = await condition();
      last = '';
      return Boolean(value);
    } catch (error) {
      last = `It last threw ${String(error)}`;
      return false;
    }
  }, timeoutMs);
  if (!met) throw new Error(`Waited ${timeoutMs} ms for ${what ?? condition.toString()}\n${last}`);
  return value as Truthy<Value>;
}
