/** Holds back the commit of one batch until each of its deliveries has a durable fact. */
export class CommitHold {
  readonly released: Promise<void>;
  private resolve!: () => void;
  private reject!: (error: unknown) => void;

  constructor(private remaining: number) {
    this.released = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    if (remaining === 0) this.resolve();
  }

  releaseOne(): void {
    if (--this.remaining === 0) this.resolve();
  }

  /** The batch will be read again. */
  fail(error: unknown): void {
    this.reject(error);
  }
}
