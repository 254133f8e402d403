import { advice, worded } from '../../model/audience.js';
import { formatCount } from '../../model/counts.js';
import { InputError, reworded, wordingOf, type Diagnostic } from '../../model/diagnostic.js';
import { TooManyStates, type Guide } from '../../model/extent.js';
import type { Measurements } from '../../model/measurements.js';
import type { Pomdp, Table } from '../../model/pomdp.js';
import { LIMIT_EXCEEDED } from '../../model/rules.js';
import { Growable, type SparseRows } from '../../model/sparse.js';
import type * as ast from '../generated/ast.js';
import { nodesOf, spanOf } from '../syntax/places.js';
import type { Behaviours } from './behaviours.js';
import { Fault, onFault } from './fault.js';
import { inDeclaredOrder, type Found } from './flat-order.js';
import type { Frame } from './frame.js';
import { missingRule } from './missing-rule.js';
import { compileModel, type ModelCode } from './model-code.js';
import { reachedRows } from './reached-rows.js';
import type { Steps } from './rewards.js';
import type { Scope } from './scope.js';
import { StateIndex } from './state-index.js';
import { TableWriter } from './table-writer.js';

/** Exploring goes on after a fault, so that one run shows several, but not for long. */
const MOST_FAULTS = 50;
const STATES_PER_REPORT = 50_000;
/** An end of a move's range takes about as much memory as this many entries. */
const ENTRIES_PER_BOUND = 20;
const BOUNDS = `entries (at ${ENTRIES_PER_BOUND} for each end of a transition's range)`;

export interface Bounds {
  readonly mostStates?: number;
  /** With a guide, only the rows that its runs can meet are written, and the others stay empty. */
  readonly guide?: Guide;
  /** Whether the guide's endings hold in the state in the frame. */
  readonly isEnding?: () => boolean;
  /** The keys of the states that varied constants make possible: after a move, or else at the start. It may throw a `Fault`. */
  readonly alsoReached?: (from?: { key: number; action: number }) => Iterable<number>;
}

export interface Exploration {
  readonly pomdp: Pomdp;
  readonly measurements?: Measurements;
  /** By state, what `Frame.load` takes. */
  readonly keys: Float64Array;
  /** By position in `Model.rules`: 1 for a rule that applies somewhere. */
  readonly applied: Uint8Array;
  readonly hidden: ReadonlySet<ast.Behaviour>;
  /** The states of a flat model that no run reaches. They keep their numbers, with empty rows. */
  readonly unreachable: readonly number[];
  ruleOf(table: Exclude<Table, 'initial'>, row: number): ast.Behaviour | undefined;
}

/** Builds the tables of the states that `initial` leads to. Throws an `InputError`. */
export function explore(scope: Scope, bounds: Bounds = {}): Exploration {
  return new Explorer(scope, bounds).run();
}

class Explorer {
  private readonly frame: Frame;
  private readonly code: ModelCode;
  private readonly index: StateIndex;
  private readonly actionCount: number;
  private readonly applied: Uint8Array;
  private readonly terminal = new Growable(Uint8Array);
  private readonly errors = new Map<string, Diagnostic>();
  private readonly rows: TableWriter;
  private faultCount = 0;
  private boundCount = 0;
  /** While the guide is followed, this takes the states that a rule leads to. */
  private listState?: (state: number) => void;
  private nextReport = STATES_PER_REPORT;

  constructor(
    private readonly scope: Scope,
    private readonly bounds: Bounds,
  ) {
    this.rows = new TableWriter(scope);
    this.code = compileModel(scope, this.addState, scope.measurer.divert(this.rows.add), this.rows.isTallied);
    this.frame = scope.frame;
    this.index = new StateIndex(this.frame.combinations);
    this.actionCount = scope.items('actions').names.length;
    this.applied = new Uint8Array(scope.model.rules.length);
  }

  run(): Exploration {
    const start = this.rows.write(() => this.initialRow());
    try {
      return this.tabulate(start);
    } catch (thrown) {
      if (this.bounds.guide || !(thrown instanceof InputError)) throw thrown;
      throw new InputError(thrown.diagnostics.map(withWayAround));
    }
  }

  private tabulate(start: SparseRows): Exploration {
    const { scope, code } = this;
    const { guide } = this.bounds;
    const isWanted = guide && this.follow(guide, start.columns);
    const found: Found = {
      initial: start,
      transitions: this.rows.write(() => this.transitionRows(isWanted)),
      terminal: this.terminal.finish(),
      keys: this.index.keys.finish(),
      unreachable: [],
    };
    const ordered = scope.isFlat ? inDeclaredOrder(found, this.frame.axes[0].domain.size, this.actionCount) : found;
    const { initial, transitions, terminal, keys, unreachable } = ordered;
    const rewards = new Float64Array(keys.length * this.actionCount);
    const sensor = this.rows.write(() => this.sensorAndRewardRows(ordered, rewards));
    if (this.errors.size > 0) throw new InputError([...this.errors.values()]);
    const pomdp: Pomdp = {
      name: scope.model.name,
      states: scope.isFlat ? scope.items('states').names : stateNames(this.frame, keys),
      actions: scope.items('actions').names,
      observations: scope.items('observations').names,
      families: familiesIn(scope),
      discount: code.discount,
      objective: scope.model.rewards.at(0)?.kind ?? 'reward',
      initial,
      terminal: terminal.includes(1) ? terminal : undefined,
      transitions,
      sensor,
      rewards,
      moveRewards: code.rewards.moveRewards(rewards),
      observationRewards: code.rewards.observationRewards,
    };
    const hidden = new Set([...code.transitions.hidden.keys(), ...code.sensor.hidden.keys()]);
    // A model has counts and ranges even if the guide meets none of them.
    const isMeasured = scope.measurer.hasRows || (guide !== undefined && holdsMeasurements(scope));
    return {
      pomdp,
      measurements: isMeasured ? scope.measurer.measurements(rewards.length) : undefined,
      keys,
      applied: this.applied,
      hidden,
      unreachable,
      ruleOf: rulesOfRows(scope, code, keys, pomdp),
    };
  }

  private readonly addState = (key: number, weight: number): void => {
    if (this.rows.isLookingAhead) return this.rows.add(key, weight);
    const { measurer, work, model } = this.scope;
    const state = this.numberOf(key);
    if (this.listState) this.listState(state);
    else if (measurer.side === 'nominal') this.rows.add(state, weight);
    else {
      if (measurer.side === 'most') this.rows.addPossible(state);
      measurer.contribute(this.finalNumber(state), weight);
      work.limit('entries', ++this.boundCount * ENTRIES_PER_BOUND, BOUNDS, model);
    }
  };

  /** For the row of the state in the frame and this action; without one, for the start. */
  private addAlsoReached(action?: number): void {
    const { alsoReached } = this.bounds;
    if (!alsoReached) return;
    for (const key of alsoReached(action === undefined ? undefined : { key: this.frame.key, action })) {
      const state = this.numberOf(key);
      if (this.listState) this.listState(state);
      else this.rows.addPossible(state);
    }
  }

  private numberOf(key: number): number {
    const { work, model } = this.scope;
    const state = this.index.numberOf(key);
    if (state >= work.limits.states) work.limit('states', state + 1, 'states', model);
    if (state >= (this.bounds.mostStates ?? Infinity)) throw new TooManyStates();
    if (state >= this.nextReport) {
      work.report(`Exploring the model: ${formatCount(state)} states so far…`);
      this.nextReport += STATES_PER_REPORT;
    }
    return state;
  }

  /** The states of a flat model end up in their declared order. */
  private finalNumber(state: number): number {
    return this.scope.isFlat ? this.index.keys.items[state] : state;
  }

  /** Numbers the states that the guide reaches, and gives 1 by `rowIndex` for its rows. Faults wait until those are written. */
  private follow(guide: Guide, firstStates: Int32Array): Uint8Array {
    const { scope, code, frame, index, actionCount } = this;
    const load = (state: number): void => {
      scope.work.tick();
      if (frame.key !== index.keys.items[state]) frame.load(index.keys.items[state]);
    };
    const endsHere = (): boolean => code.terminals.first() !== undefined || this.bounds.isEnding?.() === true;
    const ends = new Growable(Uint8Array);
    const endsRun = (state: number): boolean => {
      while (ends.length <= state) {
        load(ends.length);
        ends.push(onFault(endsHere, () => true) ? 1 : 0);
      }
      return ends.items[state] === 1;
    };
    const nextStates = (state: number, action: number, add: (state: number) => void): void => {
      this.limitRows();
      load(state);
      this.listState = add;
      quietly(() => {
        const rule = code.transitions.tables[action].first();
        if (!rule) return;
        scope.measurer.emitSide(rule.emit, 'most');
        this.addAlsoReached(action);
      });
    };
    const observations = (state: number, action: number, add: (observation: number) => void): void => {
      load(state);
      quietly(() => {
        const rule = code.sensor.tables[action].first();
        if (rule) for (const { outcome } of scope.measurer.emitSide(rule.emit, 'most')) add(outcome);
      });
    };
    const rows = reachedRows(guide, { firstStates, endsRun, nextStates, observations }, this.rows, scope);
    this.listState = undefined;
    this.limitRows();
    const isWanted = new Uint8Array(index.keys.length * actionCount);
    for (const row of rows) isWanted[row] = 1;
    return isWanted;
  }

  private limitRows(): void {
    this.scope.work.limit('entries', this.index.keys.length * this.actionCount, 'rows in one table', this.scope.model);
  }

  private initialRow(): void {
    this.frame.load(0);
    try {
      this.scope.measurer.emitRow(this.code.initial, 'initial', 0);
      this.addAlsoReached();
    } catch (thrown) {
      throw thrown instanceof Fault ? new InputError([thrown.toDiagnostic()]) : thrown;
    }
    this.rows.endRow();
  }

  private transitionRows(isWanted?: Uint8Array): void {
    const { keys } = this.index;
    const wants = (state: number, action: number): boolean =>
      !isWanted || isWanted[state * this.actionCount + action] === 1;
    const foresee = (state: number): void =>
      this.emitQuietly(
        keys.items[state],
        this.code.transitions,
        (action) => wants(state, action) && !this.code.terminals.first(),
      );
    for (let state = 0; state < keys.length; state++) {
      this.rows.lookAhead(state, keys.length, foresee);
      this.limitRows();
      this.frame.load(keys.items[state]);
      const isTerminal = this.isTerminal();
      this.terminal.push(isTerminal ? 1 : 0);
      const firstRow = this.finalNumber(state) * this.actionCount;
      for (let action = 0; action < this.actionCount; action++) {
        if (!isTerminal && wants(state, action)) this.applyRule('transitions', action, firstRow + action);
        this.rows.endRow();
      }
    }
  }

  private isTerminal(): boolean {
    try {
      return this.code.terminals.first() !== undefined;
    } catch (thrown) {
      this.note(thrown, '');
      return true;
    }
  }

  /** A sensor row is needed only where its action can lead to its state. */
  private sensorAndRewardRows(steps: Steps, rewards: Float64Array): void {
    const { actionCount } = this;
    const { offsets, columns } = steps.transitions;
    const isNeeded = new Uint8Array(rewards.length);
    for (let row = 0; row < rewards.length; row++) {
      const action = row % actionCount;
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
        isNeeded[columns[entry] * actionCount + action] = 1;
    }
    const observes = (state: number, action: number): boolean =>
      isNeeded[state * actionCount + action] === 1 && !steps.terminal[state];
    const foresee = (state: number): void =>
      this.emitQuietly(steps.keys[state], this.code.sensor, (action) => observes(state, action));
    for (let state = 0, row = 0; state < steps.keys.length; state++) {
      this.rows.lookAhead(state, steps.keys.length, foresee);
      this.scope.work.tick();
      this.frame.load(steps.keys[state]);
      for (let action = 0; action < actionCount; action++, row++) {
        if (observes(state, action)) this.applyRule('sensor', action, row);
        this.rows.endRow();
        try {
          if (offsets[row] < offsets[row + 1]) rewards[row] = this.code.rewards.ofRow(row, action, steps);
        } catch (thrown) {
          this.note(thrown, ` for action ${this.scope.items('actions').names[action]}`);
        }
      }
    }
  }

  /** Emits a state's rows to be counted. Its faults are reported when its turn comes. */
  private emitQuietly(key: number, { tables }: Behaviours, hasRow: (action: number) => boolean): void {
    this.scope.work.tick();
    this.frame.load(key);
    quietly(() => tables.forEach((rules, action) => hasRow(action) && rules.first()?.emit(1)));
  }

  private applyRule(table: Exclude<Table, 'initial'>, action: number, row: number): void {
    try {
      const rule = this.code[table].tables[action].first();
      if (!rule) throw missingRule(table === 'sensor' ? 'observe' : 'transition', action, this.scope);
      this.applied[rule.position] = 1;
      this.scope.measurer.emitRow(rule.emit, table, row);
      if (table === 'transitions') this.addAlsoReached(action);
    } catch (thrown) {
      this.note(thrown, ` for action ${this.scope.items('actions').names[action]}`);
    }
  }

  /** Keeps the first fault of each kind at each place, which is the nearest to the start. */
  private note(thrown: unknown, action: string): void {
    if (!(thrown instanceof Fault)) throw thrown;
    const kindAndPlace = `${thrown.rule.code} ${spanOf(thrown.node).offset}`;
    if (!this.errors.has(kindAndPlace)) {
      this.errors.set(kindAndPlace, thrown.toDiagnostic(`${action} in state ${this.frame.nameOf(this.frame.key)}`));
    }
    if (++this.faultCount >= MOST_FAULTS) throw new InputError([...this.errors.values()]);
  }
}

/** A limit that the whole model passes may leave room for a controller's part of it. */
function withWayAround(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.code !== LIMIT_EXCEEDED.code) return diagnostic;
  const asker = advice({ command: "'leeway run'", editor: 'A robustness block' });
  const message = worded`${wordingOf(diagnostic)} The whole model is too large to build. ${asker} may still work for a controller that is written in Leeway, because it builds only the states that the controller reaches.`;
  return reworded(diagnostic, message);
}

function quietly(work: () => void): void {
  onFault(work, () => undefined);
}

function holdsMeasurements({ model, measurer }: Scope): boolean {
  const hasRange = (node: ast.Behaviour): boolean =>
    nodesOf(node).some((part) => part.$type === 'Entry' && (part as ast.Entry).range !== undefined);
  return measurer.trials.length > 0 || model.rules.some(hasRange);
}

function stateNames(frame: Frame, keys: Float64Array): Pomdp['states'] {
  return {
    length: keys.length,
    at: (state) => {
      const key = keys.at(state);
      return key === undefined ? undefined : frame.nameOf(key);
    },
  };
}

/** Finds the rule again when asked, which spares a table as long as the sensor's. */
function rulesOfRows(scope: Scope, code: ModelCode, keys: Float64Array, pomdp: Pomdp): Exploration['ruleOf'] {
  return (table, row) => {
    const [{ tables }, { offsets }] = [code[table], pomdp[table]];
    if (!(offsets[row] < offsets[row + 1])) return undefined;
    scope.frame.load(keys[Math.floor(row / tables.length)]);
    const rule = tables[row % tables.length].first();
    return rule && scope.model.rules[rule.position];
  };
}

function familiesIn(scope: Scope): Pomdp['families'] {
  const [states, actions, observations] = (['states', 'actions', 'observations'] as const).map((kind) =>
    scope.items(kind).declarations.map(({ name, sizes }) => (sizes.length > 0 ? name : undefined)),
  );
  const families = { states, actions, observations };
  return Object.values(families).some((names) => names.some(Boolean)) ? families : undefined;
}
