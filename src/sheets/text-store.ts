// Many texts, packed as UTF-8 outside the JavaScript heap.
import { checkLimit, NumberList } from "./grid.js";

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class TextStore {
  private readonly blocks = [new Uint8Array(1024)];
  private readonly blockOf = new NumberList();
  private readonly ends = new NumberList();
  private used = 0;
  /** How many bytes the texts take. */
  bytes = 0;

  get length(): number {
    return this.ends.length;
  }

  push(text: string): void {
    let block = this.blocks.at(-1)!;
    if (this.used + text.length * 3 > block.length) {
      block = new Uint8Array(Math.max(text.length * 3, Math.min(block.length * 4, 2 ** 24)));
      this.blocks.push(block);
      this.used = 0;
    }
    const { written } = encoder.encodeInto(text, block.subarray(this.used));
    this.used += written;
    this.bytes += written;
    this.blockOf.push(this.blocks.length - 1);
    this.ends.push(this.used);
  }

  at(index: number): string {
    const block = this.blockOf.at(index);
    const start = index > 0 && this.blockOf.at(index - 1) === block ? this.ends.at(index - 1) : 0;
    return decoder.decode(this.blocks[block]!.subarray(start, this.ends.at(index)));
  }
}

/** The rows of a format that cannot be read again row by row, as delimited text can. */
export class RowStore {
  readonly texts = new TextStore();
  readonly numbers = new NumberList();
  width = 0;

  /** Keeps a row unless it is blank, and tells whether it did. */
  push(cells: readonly string[], number: number): boolean {
    const length = cells.findLastIndex((cell) => cell.trim() !== "") + 1;
    if (length === 0) return false;
    checkLimit("columns", length, number);
    checkLimit("rows", this.numbers.length + 1);
    for (const cell of cells) checkLimit("cell", cell.length, number);
    checkLimit(
      "rowBytes",
      cells.reduce((sum, cell) => sum + cell.length, 0),
      number,
    );
    this.texts.push(JSON.stringify(cells.slice(0, length)));
    this.numbers.push(number);
    this.width = Math.max(this.width, length);
    return true;
  }

  row(index: number): string[] {
    return JSON.parse(this.texts.at(index));
  }
}
