import type { Row } from './row.js';

const PAGE_BITS = 12;
const IN_PAGE = 2 ** PAGE_BITS - 1;

/**
 * Rows that a file writes out in full. They can be most of the file, so they lie in pages, which are never copied, and
 * leave out runs of zeros. A row is its count of entries and then their values, with NaN and a column after each gap.
 */
export class RowStore {
  private readonly pages: Float64Array[] = [];
  private length = 0;

  /** Returns the row's handle. */
  add(width: number, valueAt: (column: number) => number): number {
    const handle = this.length;
    let count = 0;
    this.push(count);
    for (let column = 0, expected = 0; column < width; column++) {
      const value = valueAt(column);
      if (value === 0) continue;
      if (column !== expected) {
        this.push(NaN);
        this.push(column);
      }
      this.push(value);
      expected = column + 1;
      count++;
    }
    this.pages[handle >> PAGE_BITS][handle & IN_PAGE] = count;
    return handle;
  }

  entryCount(handle: number): number {
    return this.at(handle);
  }

  copyTo(row: Row, handle: number, rank: number): void {
    for (let left = this.entryCount(handle), index = handle + 1, column = 0; left > 0; left--) {
      if (Number.isNaN(this.at(index))) {
        column = this.at(index + 1) | 0;
        index += 2;
      }
      row.put(column++, this.at(index++), rank);
    }
  }

  private at(index: number): number {
    return this.pages[index >> PAGE_BITS][index & IN_PAGE];
  }

  private push(value: number): void {
    if ((this.length & IN_PAGE) === 0) this.pages.push(new Float64Array(IN_PAGE + 1));
    this.pages[this.length >> PAGE_BITS][this.length++ & IN_PAGE] = value;
  }
}
