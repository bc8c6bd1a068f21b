import { poll } from '@cartwire/local';

/** Every ledger of a process has numbers of its own, so that a straggler counts for no other. */
let nextFirst = 0;

/** Longer than a lease and a rebalance together, so that what has not come by then is lost. */
const PATIENCE_MS = 60_000;

export function percentile(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.min(Math.floor(sorted.length * share), sorted.length - 1)] ?? NaN;
}

/** What one run published, and what arrived. Times are those of `performance.now()`. */
export class Ledger {
  readonly first = nextFirst;
  published = 0;
  received = 0;
  duplicates = 0;
  lastReceiptAt = 0;
  readonly sentAt: Float64Array;
  readonly acceptedAt: Float64Array;
  /** `copies` slots for each event. Zero until it arrives. */
  readonly arrivedAt: Float64Array;

  constructor(
    readonly capacity: number,
    /** How many subscriptions get each event. */
    readonly copies = 1,
  ) {
    nextFirst += capacity;
    this.sentAt = new Float64Array(capacity);
    this.acceptedAt = new Float64Array(capacity);
    this.arrivedAt = new Float64Array(capacity * copies);
  }

  get isFull(): boolean {
    return this.published === this.capacity;
  }

  /** From the first publish to the last receipt. */
  get seconds(): number {
    return (this.lastReceiptAt - (this.sentAt[0] ?? 0)) / 1000;
  }

  /** The number of the next event. */
  send(): number {
    this.sentAt[this.published] = performance.now();
    return this.first + this.published++;
  }

  accept(number: number): void {
    this.acceptedAt[number - this.first] = performance.now();
  }

  receive(number: number, endpoint: number): void {
    const index = number - this.first;
    if (index < 0 || index >= this.capacity) return;
    const slot = index * this.copies + (endpoint % this.copies);
    if (this.arrivedAt[slot] !== 0) {
      this.duplicates++;
      return;
    }
    this.arrivedAt[slot] = this.lastReceiptAt = performance.now();
    this.received++;
  }

  /** Waits for as long as deliveries keep coming. Returns how many never did. */
  async settle(expected = this.published * this.copies): Promise<number> {
    for (let before = -1; this.received < expected && this.received > before;) {
      before = this.received;
      await poll(() => this.received >= expected, PATIENCE_MS);
    }
    return expected - this.received;
  }

  /** Sorted milliseconds from publish to receipt, of the events that `counts`. */
  waits(counts: (number: number) => boolean = () => true): Float64Array {
    return this.arrivedAt
      .map((at, slot) => (at === 0 ? -1 : at - (this.sentAt[Math.floor(slot / this.copies)] ?? 0)))
      .filter((wait, slot) => wait >= 0 && counts(this.first + Math.floor(slot / this.copies)))
      .sort();
  }
}
