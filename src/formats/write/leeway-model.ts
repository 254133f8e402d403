import { groupIndices } from '../../model/group-indices.js';
import { DEFAULT_LIMITS, ENTRIES_PER_TERM, type Limits } from '../../model/limits.js';
import { rowIndex, type Table } from '../../model/pomdp.js';
import type { RangedModel, RangedRow } from '../../model/uncertainty.js';
import { nameText } from '../leeway-names.js';
import { termsOf } from './leeway-terms.js';
import {
  entriesOf,
  movesOf,
  stateNames,
  usualReward,
  VISIBLE_NOT_KEPT,
  type Move,
  type RowEntry,
} from './model-parts.js';
import { commonest, Output, wrap, type Written } from './output.js';

/** Conditions are cut at this width, which leaves room for the rest of a rule. */
const CONDITION_WIDTH = 70;

/** A flat `pomdp` declaration with the model's own names. `lines` follow its discount. */
export function writeLeewayModel(
  pomdp: RangedModel,
  limits: Limits = DEFAULT_LIMITS,
  lines: readonly string[] = [],
): Written {
  return new ModelWriter(pomdp, new Output(limits)).write(lines);
}

class ModelWriter {
  private readonly states: readonly string[];
  /** In a reward rule, a bare name that an observation shares would be ambiguous. */
  private readonly statesInRewards: readonly string[];
  private readonly actions: readonly string[];
  private readonly observations: readonly string[];
  private terms = 0;

  constructor(
    private readonly pomdp: RangedModel,
    private readonly output: Output,
  ) {
    this.states = stateNames(pomdp).map(nameText);
    this.actions = pomdp.actions.map(nameText);
    this.observations = pomdp.observations.map(nameText);
    const shared = new Set(this.observations);
    this.statesInRewards = this.states.map((name) => (shared.has(name) ? `state(${name})` : name));
  }

  write(lines: readonly string[]): Written {
    const { pomdp, output } = this;
    if (pomdp.visible) output.warn(VISIBLE_NOT_KEPT);
    output.line(`pomdp ${nameText(pomdp.name)} {`);
    this.writeHeader(lines);
    this.writeRules('transition', (action) => this.outcomeRules('transitions', action));
    this.writeRules('observe', (action) => this.outcomeRules('sensor', action));
    const isPaid = this.writeRules(pomdp.objective, (action) => [
      ...this.rewardRules(action),
      ...this.readingRules(action),
    ]);
    // Only a rule can say that this is a cost model.
    if (!isPaid) this.writeRules(pomdp.objective, () => [': 0']);
    output.line('}');
    return output.finish();
  }

  private writeHeader(lines: readonly string[]): void {
    const { pomdp, output, states } = this;
    if (pomdp.discount !== undefined) this.statement('discount', ` ${pomdp.discount}`);
    for (const line of lines) this.statement('', line);
    output.line(`  states ${list(states)}`);
    output.line(`  actions ${list(this.actions)}`);
    output.line(`  observations ${list(this.observations)}`);
    this.statement('initial', ` ${this.outcomeOf('initial', 0)}`);
    const terminal = states.filter((_, state) => pomdp.terminal?.[state]);
    for (const condition of anyOf(terminal)) this.statement('terminal', ` when ${condition}`);
  }

  /** A rule costs a term for each of its `actions`, besides those of its body. */
  private statement(head: string, body: string, actions = 0): void {
    this.terms += actions + termsOf(body);
    this.output.allow('entries', this.terms * ENTRIES_PER_TERM, `terms, at ${ENTRIES_PER_TERM} entries each,`);
    this.output.line(`  ${head}${body}`);
  }

  /** `rulesOf` gives what follows the action in each of its rules. Actions with the same rules share them. */
  private writeRules(keyword: string, rulesOf: (action: number) => string[]): boolean {
    const { output, actions } = this;
    let size = 0;
    const groups = groupIndices(actions.length, (action) => {
      const rules = rulesOf(action).join('\0');
      output.expect((size += rules.length));
      return rules || undefined;
    });
    if (groups.size > 0) output.line();
    for (const [rules, members] of groups) {
      const head = members.length === actions.length ? 'any' : list(members.map((action) => actions[action]));
      for (const rule of rules.split('\0')) this.statement(`${keyword} ${head}`, rule, members.length);
    }
    return groups.size > 0;
  }

  /** The first rule that matches applies, so the commonest outcome comes last and needs no condition. */
  private outcomeRules(table: Table, action: number): string[] {
    const groups = this.groupStates((state) => this.outcomeOf(table, rowIndex(this.pomdp, state, action), state));
    const usual = commonest(groups);
    if (usual === undefined) return [];
    groups.delete(usual);
    const rules = [...groups].flatMap(([text, states]) =>
      conditions(states, this.states).map((when) => `${when} -> ${text}`),
    );
    return [...rules, ` -> ${usual}`];
  }

  /** Nothing for a row that no run meets. */
  private outcomeOf(table: Table, row: number, state?: number): string | undefined {
    const entries = entriesOf(this.pomdp[table], row);
    if (entries.length === 0) return undefined;
    const names = table === 'sensor' ? this.observations : this.states;
    const ranged = this.rangesOf(table, row);
    if (ranged) return rangedOutcome(entries, ranged, names);
    const stays = table === 'transitions' && entries.length === 1 && entries[0].column === state;
    return stays ? 'stay' : outcome(entries, names);
  }

  private rangesOf(table: Table, row: number): RangedRow | undefined {
    const ranges = this.pomdp.ranges?.[table];
    return ranges?.rows[ranges.rowOf[row]];
  }

  private rewardRules(action: number): string[] {
    const extras: { when: string; amount: number }[] = [];
    const groups = this.groupStates((state) => {
      const row = rowIndex(this.pomdp, state, action);
      const moves = this.pomdp.moveRewards ? this.movesOf(row) : [];
      if (moves.length === 0) return this.pomdp.rewards[row];
      const usual = usualReward(moves);
      // Rules add up, and rounding must not change a move's reward.
      const common = moves.every(({ reward }) => usual + (reward - usual) === reward) ? usual : 0;
      for (const { state: next, reward } of moves)
        if (reward !== common) extras.push({ when: this.moveCondition(state, next), amount: reward - common });
      return common;
    });
    const ofMoves = [...groupIndices(extras.length, (move) => extras[move].amount)].flatMap(([amount, members]) =>
      anyOf(members.map((move) => extras[move].when)).map((when) => ` when ${when}: ${amount}`),
    );
    const ofStates = [...groups]
      .filter(([amount]) => amount !== 0)
      .flatMap(([amount, states]) =>
        (groups.size === 1 ? [''] : conditions(states, this.statesInRewards)).map((when) => `${when}: ${amount}`),
      );
    return [...ofStates, ...ofMoves];
  }

  private movesOf(row: number): Move[] {
    return movesOf(this.pomdp, row, this.rangesOf('transitions', row)?.outcomes);
  }

  private moveCondition(state: number, next: number): string {
    return `${this.statesInRewards[state]} and ${this.states[next]}'`;
  }

  /** The rules for rewards that depend on the observation. */
  private readingRules(action: number): string[] {
    const { pomdp } = this;
    if (!pomdp.observationRewards) return [];
    const steps = this.statesInRewards.flatMap((name, state) => {
      const moves = pomdp.terminal?.[state] ? [] : this.movesOf(rowIndex(pomdp, state, action));
      const profile = moves.at(0)?.profile;
      if (profile && moves.every((move) => move.profile === profile)) return [{ when: name, profile }];
      return moves.flatMap((move) =>
        move.profile ? { when: this.moveCondition(state, move.state), profile: move.profile } : [],
      );
    });
    return [...groupIndices(steps.length, (step) => steps[step].profile)].flatMap(([profile, members]) =>
      anyOf(members.map((step) => steps[step].when)).flatMap((when) => this.profileRules(when, profile)),
    );
  }

  private profileRules(condition: string, profile: Float64Array): string[] {
    const when = condition.includes(' or ') ? `(${condition})` : condition;
    return this.observations.flatMap((name, index) =>
      profile[index] === 0 ? [] : [` when ${when} and observed ${name}: ${profile[index]}`],
    );
  }

  private groupStates<Key>(keyOf: (state: number) => Key | undefined): Map<Key, number[]> {
    return groupIndices(this.states.length, (state) => (this.pomdp.terminal?.[state] ? undefined : keyOf(state)));
  }
}

function conditions(states: readonly number[], names: readonly string[]): string[] {
  return anyOf(states.map((state) => names[state])).map((condition) => ` when ${condition}`);
}

/** Several short conditions in place of one long one, which would nest too deeply. */
function anyOf(conditions: readonly string[]): string[] {
  return wrap(conditions, ' or ', CONDITION_WIDTH);
}

function list(items: readonly string[]): string {
  return wrap(items, ', ').join(',\n    ');
}

function outcome(entries: readonly RowEntry[], names: readonly string[]): string {
  if (entries.length === 1) return names[entries[0].column];
  const isEven = entries.every(({ value }) => value === entries[0].value);
  if (isEven && entries.length === names.length) return 'uniform';
  if (isEven) return `uniform { ${list(entries.map(({ column }) => names[column]))} }`;
  return `{ ${list(entries.map(({ column, value }) => `${names[column]}: ${value}`))} }`;
}

function rangedOutcome(entries: readonly RowEntry[], ranged: RangedRow, names: readonly string[]): string {
  const nominal = new Map(entries.map(({ column, value }) => [column, value]));
  const parts = ranged.outcomes.map((column, index) => {
    const [least, most] = [ranged.least[index], ranged.most[index]];
    return `${names[column]}: ${nominal.get(column) ?? 0}${least < most || !nominal.has(column) ? ` in ${least}..${most}` : ''}`;
  });
  return `{ ${list(parts)} }`;
}
