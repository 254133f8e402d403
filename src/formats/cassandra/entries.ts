import { ANY, LayeredTable } from '../tables/layered-table.js';
import type { Items } from './items.js';
import type { Statements } from './statements.js';
import { counted } from '../../model/counts.js';

export type TableName = 'T' | 'O' | 'R';

/** The statements of one of the tables T, O and R. */
export class Entries {
  readonly table: LayeredTable;
  private readonly key: Int32Array;

  /** `axes` are what the indices run over: those of the key, and then the column. */
  constructor(
    private readonly name: TableName,
    private readonly axes: readonly Items[],
    private readonly input: Statements,
  ) {
    this.key = new Int32Array(axes.length - 1);
    this.table = new LayeredTable(this.key.length, axes[this.key.length].length);
  }

  /** Reads one statement. The indices that it leaves out decide whether a number, a row or a matrix follows. */
  read(): void {
    const { input, key, axes } = this;
    const { start } = input;
    input.advance();
    let given = 0;
    for (; given < key.length && input.take(':'); given++) key[given] = axes[given].take();
    if (given < key.length - 1) input.fail(input.expected("':' and a state"));
    if (given < key.length) this.readMatrix(start);
    else if (input.take(':')) this.readCell(start);
    else this.readRow(start);
  }

  private readCell(origin: number): void {
    const column = this.axes[this.key.length].take();
    this.input.take(':'); // POMDPFiles.jl writes one more.
    this.table.set(this.key, column, this.value(1), origin);
  }

  private readRow(origin: number): void {
    const { input, table, key } = this;
    if (this.takeUniform(origin)) return;
    if (this.name === 'T' && input.take('reset')) table.setShared(key, origin);
    else table.setList(key, () => this.value(table.width), origin);
  }

  private readMatrix(origin: number): void {
    const { input, table, key } = this;
    const position = key.length - 1;
    const rows = this.axes[position].length;
    key[position] = ANY;
    if (this.takeUniform(origin)) return;
    if (this.name !== 'R' && input.is('identity')) {
      if (rows !== table.width) {
        const sizes = `${counted(rows, 'state')} and ${counted(table.width, 'observation')}`;
        input.fail(`'identity' needs an observation for each state, but the model has ${sizes}.`);
      }
      input.advance();
      table.setIdentity(key, position, origin);
      return;
    }
    for (let row = 0; row < rows; row++) {
      key[position] = row;
      table.setList(key, () => this.value(rows * table.width), input.start);
    }
  }

  private takeUniform(origin: number): boolean {
    const isUniform = this.name !== 'R' && this.input.take('uniform');
    if (isUniform) this.table.set(this.key, ANY, 1 / this.table.width, origin);
    return isUniform;
  }

  private value(count: number): number {
    return this.name === 'R' ? this.input.number(count) : this.input.probability(count);
  }
}
