// Long form, with a row for each pair of a state and an outcome, and logs, with a row for each sample.
import { sumOf } from '../../model/measurements.js';
import { quote } from '../../model/quote.js';
import { MALFORMED_COUNTS, NOT_A_PROBABILITY } from '../rules.js';
import type { Cell } from './cells.js';
import { groupKey } from './labels.js';
import { numbersUnder, type LogColumns } from './log-columns.js';
import { countIn, readCounts } from './numbers.js';
import { mayGroup, poolingOf, type Samples } from './pooling.js';
import { MOST_DISTINCT, Records, type Column } from './records.js';
import { refuseCell, type RuleChange } from './refusal.js';
import type { TableRequest } from './request.js';
import type { Sheet } from './sheet.js';
import type { CountsTable, Group } from './table.js';

/** The rows of each pair of a state and an outcome, by their codes. */
type Pairs = Map<number, Map<number, number[]>>;

/** A matrix of this many classes has a million cells. */
const MOST_LABELS = 1000;

/** Each rule, and each check of it, asks again. */
const known = new WeakMap<Sheet, { records: Map<number, Records>; groups: Map<string, readonly Group[]> }>();

/** Throws an `InputError`. */
export function groupsOfLog(sheet: Sheet, columns: LogColumns, request: TableRequest): readonly Group[] {
  const memo = known.get(sheet) ?? { records: new Map<number, Records>(), groups: new Map<string, readonly Group[]>() };
  known.set(sheet, memo);
  const { header } = columns;
  const records = memo.records.get(header[0].start) ?? new Records(sheet, header);
  memo.records.set(header[0].start, records);
  const key = JSON.stringify([columns, request.form]);
  const groups = memo.groups.get(key) ?? new Log(sheet, records, columns, request.form === 'counts').groups();
  memo.groups.set(key, groups);
  return groups;
}

class Log {
  private readonly given: Column;
  private readonly drawn: Column;
  private readonly grouped: readonly Column[];
  private readonly pooled: readonly Column[];
  /** The columns that the rule says nothing of. */
  private readonly others: readonly Column[];
  /** Absent where each row is one sample. */
  private readonly numbers?: Column;

  constructor(
    private readonly sheet: Sheet,
    private readonly records: Records,
    { given, drawn, grouped, pooled }: LogColumns,
    private readonly isCounted: boolean,
  ) {
    const { columns } = records;
    [this.given, this.drawn] = [columns[given], columns[drawn]];
    [this.grouped, this.pooled] = [grouped, pooled].map((indices) => indices.map((index) => columns[index]));
    if (records.count === 0) this.refuse(this.given.heading, 'This log has no rows. Add one for each sample.');
    for (const column of [this.given, this.drawn]) this.limit(column, MOST_LABELS);
    for (const column of this.grouped) this.limit(column, MOST_DISTINCT);
    const others = columns.filter((_, index) => ![given, drawn, ...grouped, ...pooled].includes(index));
    this.numbers = this.numbersAmong(others);
    if (this.numbers) this.limit(this.numbers, MOST_DISTINCT);
    this.others = others.filter((column) => column !== this.numbers);
  }

  groups(): Group[] {
    const keys = this.grouped.map(({ distinct }) => distinct.map(({ text }) => groupKey(text)));
    const rowsByKey = new Map<string, number[]>();
    for (let row = 0; row < this.records.count; row++) {
      const key = this.grouped.reduce((text, { codes }, index) => `${text}\n${keys[index][codes[row]]}`, '');
      if (!rowsByKey.get(key)?.push(row)) rowsByKey.set(key, [row]);
    }
    const members = [...rowsByKey.values()];
    const outcomes = sharedOutcomes(members.map((rows) => new Set(rows.map((row) => this.drawn.codes[row]))));
    return members.map((rows, index) => {
      let table: CountsTable | undefined;
      const values = this.grouped.map(({ distinct, codes }) => distinct[codes[rows[0]]]);
      return { values, table: () => (table ??= this.tableOf(rows, outcomes[index])) };
    });
  }

  /** Counts that are taken for samples, or the reverse, would give quite another sensor. So any doubt is refused. */
  private numbersAmong(others: readonly Column[]): Column | undefined {
    const headed = (kind: ReturnType<typeof numbersUnder>): Column | undefined =>
      others.find((column) => numbersUnder(column.heading.text) === kind && !(column.isIndex && this.isLong(column)));
    const numeric = others.filter((column) => column.isNumeric && !column.isIndex);
    const named = this.isCounted ? headed('counts') : (headed('probabilities') ?? headed('counts'));
    const column = named ?? headed('likely') ?? headed('probabilities') ?? numeric.at(-1);
    const repeat = this.firstRepeat(others.filter((other) => other !== column && mayGroup(other, this.records.count)));
    if (!this.isCounted) {
      if (column && repeat === undefined) return column;
      const message =
        "This log lists samples, and does not give one probability for each pair of labels. Write 'counts from' to count the samples.";
      return refuseCell(this.sheet.source, this.given.heading, NOT_A_PROBABILITY, message, [{ form: 'counts' }]);
    }
    if (named && repeat !== undefined) {
      const message =
        `An earlier row has the same labels, so ${quote(named.heading.text)} may not be a column of counts. ` +
        'If each row is one sample, rename that column. Otherwise, add up the rows that have the same labels.';
      this.refuse(this.records.cellAt(repeat, this.given), message);
    }
    if (!column || repeat !== undefined) return undefined;
    if (numbersUnder(column.heading.text)) return column;
    const message =
      'No two rows have the same labels, so these numbers may be counts. ' +
      "If they are, give their column the heading 'count'. If each row is one sample, remove the column.";
    return this.refuse(column.heading, message);
  }

  /** Too long for its counts to be 1, 2, 3 and so on by chance. */
  private isLong({ distinct }: Column): boolean {
    return distinct.length > 4;
  }

  /** The first row whose labels and groups an earlier one has. */
  private firstRepeat(groups: readonly Column[]): number | undefined {
    const columns = [this.given, this.drawn, ...this.grouped, ...this.pooled, ...groups].filter(({ isKept }) => isKept);
    const seen = new Set<string>();
    for (let row = 0; row < this.records.count; row++)
      if (seen.size === seen.add(columns.map(({ codes }) => codes[row]).join()).size) return row;
    return undefined;
  }

  private tableOf(rows: readonly number[], outcomes: readonly number[]): CountsTable {
    const { given, drawn, numbers, records, sheet } = this;
    const pairs: Pairs = new Map();
    for (const row of rows) {
      const byOutcome = pairs.get(given.codes[row]) ?? new Map<number, number[]>();
      if (byOutcome.size === 0) pairs.set(given.codes[row], byOutcome);
      if (!byOutcome.get(drawn.codes[row])?.push(row)) byOutcome.set(drawn.codes[row], [row]);
    }
    const written = (row: number): Cell => (numbers as Column).distinct[(numbers as Column).codes[row]];
    const { doubtfulCount } =
      numbers && this.isCounted
        ? readCounts([rows.map(written)], sheet.separator, sheet.source)
        : { doubtfulCount: undefined };
    const weightOf = (row: number): number => (numbers ? countIn(written(row).text) : 1);
    const cellOf = (label: Cell, members: readonly number[] = []): Cell => {
      if (this.isCounted || members.length === 0) return { ...label, text: String(sumOf(members.map(weightOf))) };
      return members.length === 1 ? written(members[0]) : this.refuseSecond(members);
    };
    const samples: Samples = { rows, given, drawn, weightOf };
    return {
      source: sheet.source,
      separator: sheet.separator,
      layout: 'log',
      corner: given.heading,
      outcomeHeading: drawn.heading,
      cues: [],
      doubtfulCount,
      poolings: this.isCounted ? this.others.flatMap((column) => poolingOf(column, samples) ?? []) : [],
      columns: outcomes.map((code) => drawn.distinct[code]),
      rows: [...pairs.values()].map((byOutcome) => {
        const [[first]] = byOutcome.values();
        const label = records.cellAt(first, given);
        return { label, cells: outcomes.map((code) => cellOf(label, byOutcome.get(code))) };
      }),
    };
  }

  private refuseSecond([first, second]: readonly number[]): never {
    const column = this.others.find(
      (other) => mayGroup(other, this.records.count) && other.codes[first] !== other.codes[second],
    );
    const message =
      "An earlier row gives a probability for the same labels. Choose one group of rows in the rule, with 'where'.";
    const changes = column?.distinct.map(({ text }) => ({ column: column.heading.text, group: text }));
    return this.refuse(this.records.cellAt(second, this.given), message, changes);
  }

  private limit({ heading, distinct }: Column, most: number): void {
    if (distinct.length <= most) return;
    const message = `This column has over ${most.toLocaleString('en')} different values, which is too many. Sort them into fewer classes.`;
    this.refuse(heading, message);
  }

  private refuse(cell: Cell, message: string, changes?: readonly RuleChange[]): never {
    return refuseCell(this.sheet.source, cell, MALFORMED_COUNTS, message, changes);
  }
}

/**
 * What a sensor reported in one group it may report in another, so there it gets a count of 0. Groups with no outcome in
 * common are of different sensors.
 */
function sharedOutcomes(seen: readonly ReadonlySet<number>[]): number[][] {
  const together = new Map<number, Set<number>>();
  for (const codes of seen) {
    const merged = new Set(
      [...new Set([...codes].map((code) => together.get(code) ?? codes))].flatMap((set) => [...set]),
    );
    for (const code of merged) together.set(code, merged);
  }
  return seen.map(([first]) => [...(together.get(first) as Set<number>)].sort((a, b) => a - b));
}
