// What a certificate is about: the rows that a controller reaches, that controller, and the question.
import type { Entry, Row, Subject } from '../../checker/checker.js';
import type { Product } from '../../engine/product/product.js';
import { RowReader } from '../../engine/product/row-reader.js';
import { NO_EDGE } from '../../model/controller.js';
import type { GoalStates } from '../../model/goal.js';
import { moveReward, rowIndex, stateName, type Table } from '../../model/pomdp.js';
import type { Problem } from '../../model/problem.js';
import { driftOf, mayDrift } from '../../model/uncertainty.js';

/** Each number is written as the shortest decimal that reads back as the same double. */
export class SubjectWriter {
  /** The certificate's number for each state that it has. States go by name, so the compiler's order does not show. */
  readonly numberOf: Int32Array;
  private readonly states: readonly number[];
  private readonly names: readonly string[];
  private readonly readers: Readonly<Record<Table, RowReader>>;
  /** From the model's number of a profile of observation rewards to the certificate's. */
  private readonly profiles = new Map<number, number>();

  constructor(
    private readonly problem: Problem,
    private readonly product: Product,
    private readonly goalStates: GoalStates = {},
  ) {
    const reader = (table: Table): RowReader => new RowReader(problem, table);
    this.readers = { initial: reader('initial'), transitions: reader('transitions'), sensor: reader('sensor') };
    const named = this.statesMet().map((state) => ({ state, name: stateName(problem.pomdp, state) }));
    named.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
    [this.states, this.names] = [named.map(({ state }) => state), named.map(({ name }) => name)];
    this.numberOf = new Int32Array(problem.pomdp.states.length);
    this.states.forEach((state, number) => (this.numberOf[state] = number));
  }

  write(): Subject {
    return { claim: this.question(), model: this.model(), controller: this.controller() };
  }

  private question(): Subject['claim'] {
    const { pomdp, discount, uncertainty } = this.problem;
    const { tables, floor, support } = driftOf(uncertainty);
    const { horizon } = this.product;
    return {
      objective: pomdp.success ? 'chance' : pomdp.objective,
      discount: String(discount),
      horizon: Number.isFinite(horizon) ? horizon : undefined,
      reach: this.marked(this.goalStates.reach),
      avoid: this.marked(this.goalStates.avoid),
      until: this.marked(pomdp.target),
      drift: tables.toSorted(),
      floor: String(floor),
      support,
    };
  }

  private model(): Subject['model'] {
    const { actions, observations, visible, terminal, observationRewards } = this.problem.pomdp;
    return {
      states: this.names,
      actions,
      observations,
      visible: visible && { values: visible.names.length, ofState: this.states.map((state) => visible.ofState[state]) },
      terminal: this.marked(terminal) ?? [],
      start: this.entriesAt('initial', this.load('initial', 0, 0)),
      transitions: this.rows('transitions'),
      sensor: this.rows('sensor'),
      profiles: [...this.profiles.keys()].map((profile) =>
        Array.from(observationRewards?.profiles[profile] ?? [], String),
      ),
    };
  }

  private controller(): Subject['controller'] {
    const { pomdp, controller } = this.problem;
    const { length } = pomdp.observations;
    return {
      start: (pomdp.visible?.names ?? ['']).map((_, value) => controller.startByVisible?.[value] ?? controller.start),
      nodes: controller.nodes.map((name, node) => ({
        name,
        action: controller.actions[node],
        next: Array.from(controller.next.subarray(node * length, (node + 1) * length), (next) =>
          next === NO_EDGE ? null : next,
        ),
      })),
    };
  }

  /** The product leaves out most edges to terminal states, so those are looked up in the rows. */
  private statesMet(): number[] {
    const met = new Set<number>();
    const meetOutcomes = (table: Table, state: number, action: number): void => {
      const row = this.readers[table];
      row.load(state, action);
      for (let place = 0; place < row.length; place++) met.add(row.outcomes[place]);
    };
    meetOutcomes('initial', 0, 0);
    for (const [state, action] of this.rowsMet('transitions')) meetOutcomes('transitions', state, action);
    return [...met];
  }

  private rowsMet(table: 'transitions' | 'sensor'): [state: number, action: number][] {
    const { pomdp, controller } = this.problem;
    const { pairCount, start, stateOf, nodeOf } = this.product;
    const rows = new Map<number, [number, number]>();
    const [first, end] = table === 'transitions' ? [0, pairCount] : [pairCount, start];
    for (let vertex = first; vertex < end; vertex++) {
      const [state, action] = [stateOf[vertex], controller.actions[nodeOf[vertex]]];
      if (!pomdp.terminal?.[state]) rows.set(rowIndex(pomdp, state, action), [state, action]);
    }
    return [...rows.values()];
  }

  private rows(table: 'transitions' | 'sensor'): Row[] {
    const { pomdp, uncertainty } = this.problem;
    const { numberOf } = this;
    const drift = driftOf(uncertainty);
    const met = this.rowsMet(table).sort((a, b) => numberOf[a[0]] - numberOf[b[0]] || a[1] - b[1]);
    return met.map(([state, action]) => {
      const places = this.load(table, state, action);
      return {
        state: numberOf[state],
        action,
        entries: this.entriesAt(table, places),
        fixed: (drift.tables.includes(table) && !mayDrift(drift, pomdp, state, action)) || undefined,
        ...(table === 'transitions' && !pomdp.success && this.rewardsAt(places)),
      };
    });
  }

  /** Loads a row, and gives the places of its possible outcomes in the certificate's order. */
  private load(table: Table, state: number, action: number): number[] {
    const row = this.readers[table];
    row.load(state, action);
    const places: number[] = [];
    for (let place = 0; place < row.length; place++) if (row.most[place] > 0) places.push(place);
    return places.sort((a, b) => this.outcomeAt(table, a) - this.outcomeAt(table, b));
  }

  private outcomeAt(table: Table, place: number): number {
    const outcome = this.readers[table].outcomes[place];
    return table === 'sensor' ? outcome : this.numberOf[outcome];
  }

  private entriesAt(table: Table, places: readonly number[]): Entry[] {
    const { nominal, least, most } = this.readers[table];
    return places.map((place) =>
      least[place] === most[place]
        ? [this.outcomeAt(table, place), String(nominal[place])]
        : [this.outcomeAt(table, place), String(nominal[place]), String(least[place]), String(most[place])],
    );
  }

  /** Of the row of transitions that was loaded last. Where it cannot move, the average over its moves says all. */
  private rewardsAt(places: readonly number[]): Pick<Row, 'reward' | 'moveRewards' | 'profiles'> {
    const { pomdp } = this.problem;
    const { index, entries, movable } = this.readers.transitions;
    const moves = places.map((place) => moveReward(pomdp, index, entries[place]));
    const profiles = places.map((place) => this.profileNumber(entries[place]));
    return {
      ...(movable && moves.some((reward) => reward !== moves[0])
        ? { moveRewards: moves.map(String) }
        : { reward: pomdp.rewards[index] === 0 ? undefined : String(pomdp.rewards[index]) }),
      profiles: profiles.some((profile) => profile !== null) ? profiles : undefined,
    };
  }

  private profileNumber(entry: number): number | null {
    const profile = this.problem.pomdp.observationRewards?.profileOf[entry] ?? -1;
    if (profile >= 0 && !this.profiles.has(profile)) this.profiles.set(profile, this.profiles.size);
    return this.profiles.get(profile) ?? null;
  }

  private marked(marks: Uint8Array | undefined): number[] | undefined {
    return marks && this.states.flatMap((state, number) => (marks[state] ? number : []));
  }
}
