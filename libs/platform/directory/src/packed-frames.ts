import { compressSync, uncompressSync } from 'lz4-napi';

/** Some thirty subscriptions, which repeat each other's field names and so pack to about a quarter. */
export const BLOCK_BYTES = 32 * 1024;

interface Block {
  packed?: Buffer;
}

/** It alone keeps its block in memory. */
export interface Place {
  block: Block;
  start: number;
  end: number;
}

/** Holds copies of many small frames in little memory. Reading them in order unpacks each block once. */
export class PackedFrames {
  private readonly filling = Buffer.allocUnsafeSlow(BLOCK_BYTES);
  private filled = 0;
  private block: Block = {};
  private unpacked?: { block: Block; bytes: Buffer };

  /** The frame must fit into a block. */
  add(frame: Buffer): Place {
    if (this.filled + frame.length > BLOCK_BYTES) {
      // A copy, as the result keeps room for a block that does not pack at all.
      this.block.packed = Buffer.from(compressSync(this.filling.subarray(0, this.filled)));
      this.block = {};
      this.filled = 0;
    }
    const start = this.filled;
    this.filling.set(frame, start);
    return { block: this.block, start, end: (this.filled += frame.length) };
  }

  /** A view, which a later `add` may overwrite. */
  read({ block, start, end }: Place): Buffer {
    if (!block.packed) return this.filling.subarray(start, end);
    if (this.unpacked?.block !== block)
      this.unpacked = { block, bytes: uncompressSync(block.packed) };
    return this.unpacked.bytes.subarray(start, end);
  }
}
