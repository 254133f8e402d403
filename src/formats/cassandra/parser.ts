import { throwIfCancelled, type WorkContext } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import { settingProblem } from '../../model/setting-ranges.js';
import type { SparseRows } from '../../model/sparse.js';
import type { ItemKind } from '../model-file.js';
import { quote } from '../../model/quote.js';
import { ASSUMED, DECLARED_TWICE, MALFORMED, UNSUPPORTED } from '../rules.js';
import type { Source } from '../source.js';
import type { LayeredTable } from '../tables/layered-table.js';
import { Entries, type TableName } from './entries.js';
import { Items } from './items.js';
import { readStart, uniformStart } from './start.js';
import { Statements, type Keyword } from './statements.js';

export type Declarations = Readonly<Record<ItemKind, Items>>;

export interface ParsedModel extends Pick<Pomdp, 'discount' | 'objective' | 'initial'> {
  readonly items: Declarations;
  readonly tables: Readonly<Record<TableName, LayeredTable>>;
  /** The offset of `start`, or -1. */
  readonly startOrigin: number;
}

const SURPLUS =
  'The previous statement is already complete, so this is extra. Check that the statement has as many numbers as the header requires.';
const KINDS = { states: 'state', actions: 'action', observations: 'observation' } as const;

/** Reads the statements of a Cassandra `.pomdp` file. */
export class Parser {
  private readonly input: Statements;
  private readonly seen = new Set<Keyword>();
  private readonly items: Partial<Record<ItemKind, Items>> = {};
  private entries?: Record<TableName, Entries>;
  private discount?: number;
  private objective?: Pomdp['objective'];
  private startOffset?: number;

  constructor(
    private readonly source: Source,
    private readonly context: WorkContext,
  ) {
    this.input = new Statements(source);
  }

  /** Reads no further than it takes to know the states, actions and observations. */
  readDeclarations(): Declarations {
    const { items, input } = this;
    const isDone = (): boolean => Object.keys(items).length === 3 || isTable(input.keyword());
    this.readUntil(isDone);
    const { state, action, observation } = items;
    if (state && action && observation) return { state, action, observation };
    this.source.stopOnErrors();
    if (state && action) {
      const message = "No 'observations:' line comes before the tables, which makes this an MDP. Leeway needs a POMDP.";
      this.source.refuse(UNSUPPORTED, message, input.start, input.end);
    }
    const message = `A model needs the line '${state ? 'actions' : 'states'}:' before its tables.`;
    return this.source.refuse(MALFORMED, message, input.start, input.end);
  }

  readModel(): ParsedModel {
    const { input, source } = this;
    const items = this.readDeclarations();
    const { state, action, observation } = items;
    const { T, O, R } = (this.entries = {
      T: new Entries('T', [action, state, state], input),
      O: new Entries('O', [action, state, observation], input),
      R: new Entries('R', [action, state, state, observation], input),
    });
    this.readUntil(() => false);
    const initial = (T.table.shared = this.readInitial(state));
    source.stopOnErrors();
    if (!this.objective) {
      source.report(
        ASSUMED,
        "There is no 'values:' line, so R is read as rewards. Add 'values: reward' or 'values: cost'.",
        0,
      );
    }
    const tables = { T: T.table, O: O.table, R: R.table };
    const startOrigin = this.startOffset ?? -1;
    return { items, tables, initial, startOrigin, discount: this.discount, objective: this.objective ?? 'reward' };
  }

  private readUntil(isDone: () => boolean): void {
    const read = (): void => this.readStatement();
    for (let count = 0; !this.input.atEnd() && !isDone(); count++) {
      if (count % 4096 === 0) throwIfCancelled(this.context);
      this.input.attempt(read);
    }
  }

  private readStatement(): void {
    const { input } = this;
    const keyword = input.keyword() ?? this.failOnStray();
    if (isTable(keyword)) return this.entries?.[keyword].read();
    if (this.seen.has(keyword)) input.fail(`'${keyword}' is given twice. Remove one of them.`, DECLARED_TWICE);
    this.seen.add(keyword);
    if (keyword === 'start') this.startOffset = input.start;
    while (!input.take(':')) input.advance();
    if (keyword === 'start') input.skipToStatementEnd();
    else if (keyword === 'discount') this.readDiscount();
    else if (keyword === 'values') this.readObjective();
    else this.items[KINDS[keyword]] = new Items(KINDS[keyword], input, this.context.limits);
  }

  private failOnStray(): never {
    const { input } = this;
    if (input.isBeforeColon()) {
      const known = 'discount, values, states, actions, observations, start, T, O and R';
      input.fail(`${quote(`${input.word()}:`)} is not part of the .pomdp format, which has ${known}.`, UNSUPPORTED);
    }
    if (input.word().startsWith('<')) {
      this.source.refuse(
        MALFORMED,
        'This is XML or HTML. A model in XML must have the root element <pomdpx>.',
        input.start,
      );
    }
    const isSurplus = this.seen.size > 0 && /^[-+.\d]/.test(input.word());
    return input.fail(isSurplus ? SURPLUS : input.expected("a statement such as 'states:' or 'T:'"));
  }

  private readDiscount(): void {
    const { input } = this;
    const { start } = input;
    this.discount = input.number();
    const problem = settingProblem('discount', this.discount);
    if (problem) this.source.report(MALFORMED, problem, start, input.previousEnd);
  }

  private readObjective(): void {
    const { input } = this;
    if (input.take('reward') || input.take('rewards')) this.objective = 'reward';
    else if (input.take('cost') || input.take('costs')) this.objective = 'cost';
    else input.fail(input.expected("'reward' or 'cost'"));
  }

  /** Read last, since the statement may come before the states that it names. */
  private readInitial(states: Items): SparseRows {
    const { input } = this;
    let initial = uniformStart(states);
    if (this.startOffset === undefined) return initial;
    input.moveTo(this.startOffset);
    input.attempt(() => {
      initial = readStart(input, states);
      if (!input.atStatementEnd()) input.fail(SURPLUS);
    });
    return initial;
  }
}

function isTable(keyword: Keyword | undefined): keyword is TableName {
  return keyword === 'T' || keyword === 'O' || keyword === 'R';
}
