import { MoveRewardsBuilder } from '../../model/move-rewards.js';
import type { ObservationRewards } from '../../model/pomdp.js';
import type { SparseRows } from '../../model/sparse.js';
import type * as ast from '../generated/ast.js';
import { REWARD_SITE } from '../types/statements.js';
import { Reads } from '../types/type.js';
import { Typing } from '../types/typing.js';
import { connect, possibleValues, runner, type Scalar } from './code.js';
import { compile } from './expression.js';
import { finite, negate } from './operators.js';
import { RuleTable } from './rule-table.js';
import { forEachAction } from './rules-by-action.js';
import type { Scope } from './scope.js';

interface CompiledReward {
  readonly node: ast.Reward;
  readonly condition: Scalar;
  readonly value: () => number;
  /** For a rule that reads the observation, those that it may apply to. */
  readonly observations?: readonly number[];
}

/** The rules of one action. Those that read past the present state run once for each step. */
interface ActionRewards {
  readonly plain: RuleTable<CompiledReward>;
  readonly stepByState: RuleTable<CompiledReward>;
  readonly stepByNext: RuleTable<CompiledReward>;
}

/** The explored model, as far as rewards need it. */
export interface Steps {
  readonly transitions: SparseRows;
  readonly terminal: Uint8Array;
  readonly keys: Float64Array;
}

/** Adds up the `reward` or `cost` rules, row by row. */
export class Rewards {
  private readonly byAction: readonly ActionRewards[];
  private readonly profile: Float64Array;
  private readonly profiles: Float64Array[] = [];
  private readonly profileNumbers = new Map<string, number>();
  private profileOf?: Int32Array;
  private moves?: MoveRewardsBuilder;
  private total = 0;
  private isObserved = false;
  private hasProfile = false;

  constructor(private readonly scope: Scope) {
    const { frame } = scope;
    const table = (slot: number): RuleTable<CompiledReward> => new RuleTable(frame.values, slot);
    this.profile = new Float64Array(scope.items('observations').names.length);
    this.byAction = scope.items('actions').names.map(() => ({
      plain: table(0),
      stepByState: table(0),
      stepByNext: table(frame.stateSlot(0, true)),
    }));
    const typing = new Typing(scope.overrides);
    const everyObservation = [...this.profile.keys()];
    for (const node of scope.model.rewards) this.addRule(node, typing, everyObservation);
  }

  get observationRewards(): ObservationRewards | undefined {
    return this.profileOf && { profileOf: this.profileOf, profiles: this.profiles };
  }

  /** Takes what `ofRow` gave for every row. */
  moveRewards(rewards: Float64Array): Float64Array | undefined {
    return this.moves?.finish(rewards);
  }

  /** The reward of the state in the frame that no observation affects. What one does affect is kept as profiles. */
  ofRow(row: number, action: number, steps: Steps): number {
    const { plain, stepByState, stepByNext } = this.byAction[action];
    this.total = 0;
    plain.forEachCandidate(this.apply);
    if (stepByState.isEmpty && stepByNext.isEmpty) return this.total;
    const { offsets, columns, values } = steps.transitions;
    const moves = (this.moves ??= new MoveRewardsBuilder(steps.transitions));
    const common = this.total;
    let expected = common;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      this.scope.work.tick();
      this.scope.frame.loadNext(steps.keys[columns[entry]]);
      this.total = 0;
      this.isObserved = !steps.terminal[columns[entry]];
      stepByState.forEachCandidate(this.apply);
      stepByNext.forEachCandidate(this.apply);
      if (this.hasProfile) this.keepProfile(entry, columns.length);
      expected += values[entry] * this.total;
      moves.set(row, entry, finite(common + this.total, this.scope.model.rewards[0]));
    }
    return finite(expected, this.scope.model.rewards[0]);
  }

  private addRule(node: ast.Reward, typing: Typing, everyObservation: readonly number[]): void {
    const { frame } = this.scope;
    const reads =
      typing.of(node.value, REWARD_SITE).reads | (node.condition ? typing.of(node.condition, REWARD_SITE).reads : 0);
    const paidWhen = new Map<number, Scalar>();
    forEachAction<CompiledReward>(
      node,
      this.scope,
      (env, condition) => ({
        node,
        condition,
        value: runner(compile(node.value, env)),
        observations:
          reads & Reads.observation
            ? (possibleValues(condition, frame.observationSlot)?.values ?? everyObservation)
            : undefined,
      }),
      (action, condition, rule) => {
        // An action that two patterns of one head match is paid once, by the first whose condition holds.
        const earlier = paidWhen.get(action) ?? 0;
        if (earlier === 1 || earlier === condition) return;
        paidWhen.set(action, connect('or', [earlier, condition]));
        const own = { ...rule(), condition: connect('and', [negate('not', earlier), condition]) };
        const { plain, stepByState, stepByNext } = this.byAction[action];
        if (reads <= Reads.state) plain.add(own);
        else (possibleValues(condition, 0) ? stepByState : stepByNext).add(own);
      },
    );
  }

  private readonly apply = ({ node, value, observations }: CompiledReward, holds: () => number): void => {
    if (!observations) {
      if (holds()) this.total = finite(this.total + value(), node);
      return;
    }
    if (!this.isObserved) return;
    const { values, observationSlot } = this.scope.frame;
    for (const observation of observations) {
      values[observationSlot] = observation;
      if (!holds()) continue;
      this.profile[observation] = finite(this.profile[observation] + value(), node);
      this.hasProfile = true;
    }
  };

  private keepProfile(entry: number, entryCount: number): void {
    const { profile } = this;
    if (profile.every((reward) => reward === profile[0])) this.total += profile[0];
    else {
      const spelling = profile.join();
      if (!this.profileNumbers.has(spelling)) {
        this.profileNumbers.set(spelling, this.profiles.push(profile.slice()) - 1);
        this.scope.work.limit(
          'entries',
          this.profiles.length * profile.length,
          'rewards on observations',
          this.scope.model,
        );
      }
      this.profileOf ??= new Int32Array(entryCount).fill(-1);
      this.profileOf[entry] = this.profileNumbers.get(spelling) as number;
    }
    profile.fill(0);
    this.hasProfile = false;
  }
}
