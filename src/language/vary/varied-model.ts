import { formatCount } from '../../model/counts.js';
import { InputError } from '../../model/diagnostic.js';
import { TABLES, type Table } from '../../model/pomdp.js';
import type { Expression, VariedReward, VariedRewards, VariedRow, VariedParts } from '../../model/varied.js';
import { cached } from '../cached.js';
import type { Exploration } from '../compile/explore.js';
import { onFault } from '../compile/fault.js';
import type { Scope } from '../compile/scope.js';
import { NOT_POLYNOMIAL, VARIED_SUM } from '../rules.js';
import { headPlace } from '../syntax/places.js';
import { Algebra, isFixed, type Form } from './algebra.js';
import type { Dependence } from './dependence.js';
import { Formulas } from './formula.js';
import { RewardWriter, type Move } from './varied-rewards.js';
import { RowWriter } from './varied-rows.js';

/** A large model says how far it has come after each so many rows. */
const ROWS_PER_REPORT = 20_000;

/** A model as a function of its varied constants. Its methods throw a `Fault` or an `InputError`. */
export class VariedModel {
  private readonly algebra: Algebra;
  private readonly formulas: Formulas;
  private readonly writer: RowWriter;
  private readonly rows: VariedRow[] = [];
  /** The forms behind each of `rows`. */
  private readonly forms: (readonly Form[])[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly lists = new Map<string, readonly Expression[]>();
  private visited = 0;

  constructor(
    private readonly scope: Scope,
    private readonly dependence: Dependence,
    private readonly constants: Pick<VariedParts, 'nominal' | 'ranges'>,
  ) {
    this.algebra = new Algebra(constants, scope.work);
    this.formulas = new Formulas(scope, dependence, this.algebra);
    this.writer = new RowWriter(scope, dependence, this.algebra, this.formulas);
  }

  /** The keys of the states that a varied row can lead to. Without `from`, those of the start. */
  keysReached(from?: { readonly key: number; readonly action: number }): Iterable<number> {
    const row = from ? this.writer.rowOf('transitions', from.key, from.action) : this.writer.rowOf('initial', 0, 0);
    return row?.keys() ?? [];
  }

  /** Whether a varied row can lead to a state for which the explored row has no entry. */
  lacksMoves(exploration: Exploration): boolean {
    let lacks = false;
    for (const table of ['initial', 'transitions'] as const) {
      if (!this.writer.mayMove(table)) continue;
      const { offsets, columns } = exploration.pomdp[table];
      this.forEachRow(exploration, table, (row, key, action) => {
        if (lacks) return;
        const known = new Set(
          Array.from(columns.subarray(offsets[row], offsets[row + 1]), (state) => exploration.keys[state]),
        );
        lacks = [...(this.writer.rowOf(table, key, action)?.keys() ?? [])].some((reached) => !known.has(reached));
      });
    }
    return lacks;
  }

  /** The exploration must lack no moves. */
  write(exploration: Exploration): VariedParts {
    const tables = TABLES.filter((table) => this.writer.mayMove(table))
      .map((table) => [table, this.writeTable(exploration, table)] as const)
      .filter(([, rowOf]) => rowOf.some((number) => number >= 0));
    const rowOf: VariedParts['rowOf'] = Object.fromEntries(tables);
    const names = this.dependence.varied.map(({ name }) => name);
    return { names, ...this.constants, rows: this.rows, rowOf, rewards: this.writeRewards(exploration, rowOf) };
  }

  private writeTable(exploration: Exploration, table: Table): Int32Array {
    const { offsets, columns } = exploration.pomdp[table];
    const rowOf = new Int32Array(offsets.length - 1).fill(-1);
    this.forEachRow(exploration, table, (row, key, action) => {
      const forms = this.writer.rowOf(table, key, action);
      if (!forms || [...forms.values()].every(isFixed)) return;
      const keyOf = (outcome: number): number => (table === 'sensor' ? outcome : exploration.keys[outcome]);
      const outcomes =
        table === 'sensor'
          ? [...forms.keys()].sort((first, second) => first - second)
          : [...columns.subarray(offsets[row], offsets[row + 1])].filter((state) => forms.has(keyOf(state)));
      if (outcomes.length < forms.size) throw new Error('A state that a varied row leads to was not explored.');
      rowOf[row] = this.numberOf(
        outcomes,
        outcomes.map((outcome) => forms.get(keyOf(outcome)) as Form),
      );
    });
    return rowOf;
  }

  private numberOf(outcomes: readonly number[], forms: readonly Form[]): number {
    const ids = forms.map(({ id }) => id).join();
    return cached(this.numbers, `${outcomes.join()} ${ids}`, () => {
      const probabilities = cached(this.lists, ids, () => forms.map((form) => this.algebra.expressionOf(form)));
      this.forms.push(forms);
      return this.rows.push({ outcomes, probabilities }) - 1;
    });
  }

  private writeRewards(exploration: Exploration, varied: VariedParts['rowOf']): VariedRewards | undefined {
    const { scope, algebra } = this;
    if (!scope.model.rewards.some(({ value }) => this.dependence.firstRead(value))) return undefined;
    const { pomdp, keys } = exploration;
    const chancesIn = (table: Table, row: number): Map<number, Form> => {
      const number = varied[table]?.[row] ?? -1;
      if (number >= 0)
        return new Map(this.rows[number].outcomes.map((outcome, at) => [outcome, this.forms[number][at]]));
      const { offsets, columns, values } = pomdp[table];
      const outcomes = columns.subarray(offsets[row], offsets[row + 1]);
      return new Map(Array.from(outcomes, (outcome, at) => [outcome, algebra.number(values[offsets[row] + at])]));
    };
    const movesOf = (row: number, action: number): Move[] => {
      const { offsets, columns } = pomdp.transitions;
      const chances = chancesIn('transitions', row);
      return Array.from(columns.subarray(offsets[row], offsets[row + 1]), (state) => ({
        key: keys[state],
        chance: chances.get(state) ?? algebra.number(0),
        sensor: pomdp.terminal?.[state] ? undefined : chancesIn('sensor', state * pomdp.actions.length + action),
      }));
    };
    const writer = new RewardWriter(scope, this.dependence, algebra, this.formulas);
    const rowOf = new Int32Array(pomdp.rewards.length).fill(-1);
    const numbers = new Map<VariedReward, number>();
    this.forEachRow(exploration, 'transitions', (row, key, action) => {
      const reward = writer.rewardOf(key, action, () => movesOf(row, action));
      if (reward) rowOf[row] = cached(numbers, reward, () => numbers.size);
    });
    return numbers.size > 0
      ? { rules: scope.model.rewards.map(headPlace), rows: [...numbers.keys()], rowOf }
      : undefined;
  }

  /** Visits the rows of a table that were built, and names the state in a fault that is one of that state alone. */
  private forEachRow(
    { pomdp, keys }: Exploration,
    table: Table,
    visit: (row: number, key: number, action: number) => void,
  ): void {
    if (table === 'initial') return visit(0, 0, 0);
    const { work, frame } = this.scope;
    const { offsets } = pomdp[table];
    for (let row = 0; row + 1 < offsets.length; row++) {
      if (offsets[row] === offsets[row + 1]) continue;
      const state = Math.floor(row / pomdp.actions.length);
      onFault(
        () => visit(row, keys[state], row % pomdp.actions.length),
        (fault) => {
          const isOfState = fault.rule !== NOT_POLYNOMIAL && fault.rule !== VARIED_SUM;
          throw new InputError([fault.toDiagnostic(isOfState ? ` in state ${frame.nameOf(keys[state])}` : '')]);
        },
      );
      if (++this.visited % ROWS_PER_REPORT === 0)
        work.report(`Varying the model: ${formatCount(state)} of ${formatCount(keys.length)} states`);
    }
  }
}
