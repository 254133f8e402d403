import type * as ast from '../generated/ast.js';
import { EMPTY_CHOICE } from '../rules.js';
import { asOutcome, isRandom } from '../types/draws.js';
import { runner } from './code.js';
import { compileCounts, compileTable } from './counts.js';
import type { Emit, Sink, Tally } from './emit.js';
import type { Environment } from './environment.js';
import { compile, compileCondition, compileMember, unroll } from './expression.js';
import { fail, onFault, postponed, type Fault } from './fault.js';
import { Probabilities } from './probabilities.js';
import { Ranges } from './ranges.js';
import { compileReadings } from './readings.js';
import { compileUniform, type Candidates } from './uniform.js';
import { compileUpdate } from './update.js';

export type CompileOutcome = (node: ast.Outcome, env: Environment, to: Destination) => Emit;

/** Where outcomes go, and what they range over. */
export interface Destination {
  readonly sink: Sink;
  readonly isTallied: Tally;
  readonly candidates: Candidates;
  /** There is no state yet: an update sets every variable, and plain names in `uniform when` read the candidate. */
  readonly isInitial: boolean;
  /** Hears of faults that show before any state is known. */
  readonly foresee: (fault: Fault) => void;
  /** In a draw for one variable or index: turns a value into the digit that the sink takes. */
  readonly compileDigit?: (value: ast.Expression, env: Environment) => () => number;
  /** Takes over the distributions for which it gives something. */
  readonly compileDistribution?: (node: ast.Distribution, env: Environment, to: Destination) => Emit | undefined;
  /** Whether each value of this draw goes on as soon as it is drawn, without being merged with equal ones. */
  readonly isDrawnAtOnce?: (node: ast.Assignment) => boolean;
}

/**
 * Compiles an outcome that may never be reached, so its faults wait until it is. They are also foreseen, unless an index
 * has a part in them and a condition on the state might rule that index out.
 */
export function compileGuarded(node: ast.Outcome, env: Environment, to: Destination, isSure = false): Emit {
  return onFault(
    () => compileOutcome(node, env, to),
    (fault) => {
      if (isSure || env.bindings.size === 0) to.foresee(fault);
      return postponed(fault);
    },
  );
}

function compileOutcome(node: ast.Outcome, env: Environment, to: Destination): Emit {
  const { sink } = to;
  const { frame, work } = env.scope;
  work.spend(node);
  switch (node.$type) {
    case 'Stay':
      return (weight) => sink(frame.key, weight);
    case 'Member': {
      if (node.indices.some(isRandom)) return compileReadings(node, env, to, compileOutcome);
      const member = compileMember(node, env);
      if (typeof member !== 'number' && member.lastSlot >= 0) return (weight) => sink(member.run(), weight);
      const key = runner(member)();
      return (weight) => sink(key, weight);
    }
    case 'DrawnValue': {
      if (isRandom(node.value)) return compileOutcome(asOutcome(node.value), env, to);
      const digit = to.compileDigit?.(node.value, env) as () => number;
      return (weight) => sink(digit(), weight);
    }
    case 'Branch':
      return branch(node, env, to);
    case 'Distribution':
      return to.compileDistribution?.(node, env, to) ?? distribution(node, env, to);
    case 'Counts':
      return compileCounts(node, env, (outcome, inner) => compileOutcome(outcome, inner, to));
    case 'TableFile':
      return compileTable(node, env, sink);
    case 'Update':
      return compileUpdate(node, env, to, compileOutcome);
    case 'Uniform': {
      if (node.choices.length > 0) return evenChoice(node, env, to);
      const condition = compileCondition(node.condition, { ...env, readsNext: to.isInitial });
      return compileUniform(node, condition, env.scope, to);
    }
  }
}

function branch(node: ast.Branch, env: Environment, to: Destination): Emit {
  const condition = compile(node.condition, env);
  if (typeof condition === 'number') return compileOutcome(condition ? node.yes : node.no, env, to);
  const [yes, no] = [compileGuarded(node.yes, env, to), compileGuarded(node.no, env, to)];
  return (weight) => (condition.run() ? yes(weight) : no(weight));
}

function distribution(node: ast.Distribution, env: Environment, to: Destination): Emit {
  const probabilities = new Probabilities(node, env);
  const { entries, values } = probabilities;
  const ranges = Ranges.of(probabilities);
  const { isConstant } = ranges ?? probabilities;
  if (isConstant) (ranges ?? probabilities).resolve();
  const emits = entries.map((entry, index): Emit => {
    if (!isConstant) return compileGuarded(entry.node.outcome, entry.env, to);
    return (ranges?.most ?? values)[index] > 0 ? compileOutcome(entry.node.outcome, entry.env, to) : () => undefined;
  });
  const { frame, measurer } = env.scope;
  let current: () => Float64Array;
  if (ranges) current = () => (isConstant ? ranges : ranges.resolve())[measurer.wanted()];
  else current = isConstant ? () => values : probabilities.inEachState(frame);
  return (weight) => {
    const chances = current();
    for (let entry = 0; entry < emits.length; entry++) if (chances[entry] > 0) emits[entry](weight * chances[entry]);
  };
}

function evenChoice(node: ast.Uniform, outer: Environment, to: Destination): Emit {
  const choices = node.choices.flatMap(({ loops, outcome }) =>
    unroll(loops, outer).map(({ env, guard }) => ({
      applies: runner(guard),
      emit: guard === 1 ? compileOutcome(outcome, env, to) : compileGuarded(outcome, env, to),
    })),
  );
  return (weight) => {
    let count = 0;
    for (const { applies } of choices) count += applies();
    if (count === 0)
      fail(
        EMPTY_CHOICE,
        node,
        'There is nothing to choose from',
        'Make the `when` condition less strict, or widen the range.',
      );
    for (const { applies, emit } of choices) if (applies()) emit(weight / count);
  };
}
