import { counted, formatCount } from '../../model/counts.js';
import { enforceLimit, throwIfCancelled, type WorkContext } from '../../model/limits.js';
import type { Table } from '../../model/pomdp.js';
import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import type { ModelFile, ModelNames } from '../model-file.js';
import { quote } from '../../model/quote.js';
import { BAD_DISTRIBUTION } from '../rules.js';
import type { Source } from '../source.js';
import { RewardsBuilder, type RewardTables } from '../tables/rewards-builder.js';
import { Row, wrongSum } from '../tables/row.js';
import { Parser, type Declarations, type ParsedModel } from './parser.js';

export function readCassandraNames(source: Source, context: WorkContext): ModelNames {
  const items = new Parser(source, context).readDeclarations();
  source.stopOnErrors();
  return namesOf(items);
}

export function readCassandra(source: Source, name: string, context: WorkContext): ModelFile {
  const model = new Parser(source, context).readModel();
  const { items, discount, objective, initial } = model;
  const tables = new Tables(model, source, context);
  const transitions = tables.distributions('T');
  const sensor = tables.distributions('O');
  source.stopOnErrors();
  const { actions, observations, placeOf } = namesOf(items);
  const rewards = tables.rewards(transitions);
  const states = items.state;
  const origins = {
    sensor: tables.origins('O'),
    transitions: tables.origins('T'),
    initial: Int32Array.of(model.startOrigin),
  };
  return {
    pomdp: { name, states, actions, observations, discount, objective, initial, transitions, sensor, ...rewards },
    diagnostics: source.diagnostics,
    placeOf,
    rowPlace: placesAt(source, origins),
  };
}

function namesOf(items: Declarations): ModelNames {
  return {
    actions: items.action.list(),
    observations: items.observation.list(),
    states: () => items.state.list(),
    variables: () => [],
    placeOf: (kind, index) => items[kind].placeOf(index),
  };
}

/** Apart from `readCassandra`, so that the closure does not keep every statement alive. */
function placesAt(source: Source, origins: Record<Table, Int32Array>): ModelFile['rowPlace'] {
  return (table, row) => (origins[table][row] >= 0 ? source.place(origins[table][row]) : undefined);
}

/** Turns statements into the tables of a POMDP. */
class Tables {
  private readonly rowCount: number;

  constructor(
    private readonly model: ParsedModel,
    private readonly source: Source,
    private readonly context: WorkContext,
  ) {
    const { state, action } = model.items;
    this.rowCount = state.length * action.length;
    const subject = `With ${counted(state.length, 'state')} and ${counted(action.length, 'action')}, a table has ${counted(this.rowCount, 'row')}`;
    enforceLimit(context.limits, 'entries', this.rowCount, subject, state.placeOf(0));
  }

  distributions(name: 'T' | 'O'): SparseRows {
    const table = this.model.tables[name];
    let effort = 0;
    this.forEachRow((key) => {
      table.select(key);
      this.enforceEffort(name, (effort += table.effort()));
    });
    const rows = new SparseRowsBuilder();
    const row = new Row(table.width);
    const reported = new Set<number>();
    this.forEachRow((key) => {
      table.select(key);
      table.read(row);
      if (!row.addDistribution(rows) && !reported.has(table.origin())) {
        reported.add(table.origin());
        this.reportRow(name, key, row.sum(), table.origin());
      }
      rows.endRow();
    });
    return rows.finish();
  }

  origins(name: 'T' | 'O'): Int32Array {
    const table = this.model.tables[name];
    const origins = new Int32Array(this.rowCount);
    this.forEachRow((key, row) => {
      table.select(key);
      origins[row] = table.origin();
    });
    return origins;
  }

  rewards(transitions: SparseRows): RewardTables {
    const table = this.model.tables.R;
    const builder = new RewardsBuilder(transitions, table.width, this.context.limits, { file: this.source.file });
    const byObservation = new Row(table.width);
    let effort = 0;
    this.forEachRow((key, row) => {
      for (let entry = transitions.offsets[row]; entry < transitions.offsets[row + 1]; entry++) {
        key[2] = transitions.columns[entry];
        if (table.select(key)) {
          const constant = table.constant();
          if (Number.isNaN(constant)) {
            this.enforceEffort('R', (effort += Math.max(table.width, table.effort())));
            table.read(byObservation);
          }
          builder.choose(Number.isNaN(constant) ? byObservation.values : constant);
        }
        builder.pay(row, entry);
      }
    });
    return builder.finish();
  }

  /** The key holds the action and the state, and has room for a next state. */
  private forEachRow(visit: (key: Int32Array, row: number) => void): void {
    const actions = this.model.items.action.length;
    const key = new Int32Array(3);
    for (let row = 0; row < this.rowCount; row++) {
      if (row % 256 === 0) throwIfCancelled(this.context);
      key[0] = row % actions;
      key[1] = row / actions;
      visit(key, row);
    }
  }

  private enforceEffort(name: keyof ParsedModel['tables'], effort: number): void {
    const { limits } = this.context;
    if (effort <= limits.entries) return;
    const place = this.source.place(Math.max(0, this.model.tables[name].origin()));
    enforceLimit(
      limits,
      'entries',
      effort,
      `When expanded, the ${name} table has at least ${formatCount(effort)} entries`,
      place,
    );
  }

  private reportRow(name: 'T' | 'O', [action, state]: Int32Array, sum: number, origin: number): void {
    const { items } = this.model;
    const [what, where] = name === 'T' ? ['transition', 'from'] : ['observation', 'on reaching'];
    const row = `for action ${quote(items.action.name(action))} ${where} state ${quote(items.state.name(state))}`;
    if (origin >= 0) this.source.report(BAD_DISTRIBUTION, `The ${what} probabilities ${row} ${wrongSum(sum)}`, origin);
    else
      this.source.report(
        BAD_DISTRIBUTION,
        `No ${what} is given ${row}. Add it with '${name}:'.`,
        items.action.offsetOf(action),
      );
  }
}
