/** Background work that keeps its state in Postgres, so that any replica can take the next step. */
export interface Job {
  /** Does a bounded amount of work, and says whether more is waiting. */
  step(now: number): Promise<boolean>;
}

/** For appends made while a request or a transaction waits. Well under the limit on an idle one. */
export const APPEND_TIMEOUT = { timeoutMs: 10_000 };
