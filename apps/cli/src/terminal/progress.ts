import type { Output } from './output';

/** Where a line cannot be redrawn, as in a log file, one every few seconds shows life enough. */
const LINE_EVERY_MS = 5000;
const ERASE_LINE = '\r\x1b[K';

/** One line on standard error that says how far a long command has come. */
export class Progress {
  private shownAt = Date.now();
  private readonly redraws: boolean;

  constructor(private readonly output: Output) {
    this.redraws = process.stderr.isTTY && !output.json;
  }

  show(text: string): void {
    if (this.redraws) {
      process.stderr.write(ERASE_LINE + text);
    } else if (Date.now() - this.shownAt >= LINE_EVERY_MS) {
      this.shownAt = Date.now();
      this.output.remark(text);
    }
  }

  clear(): void {
    if (this.redraws) process.stderr.write(ERASE_LINE);
  }
}
