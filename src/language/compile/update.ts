import type { Fix } from '../../model/diagnostic.js';
import type { Count } from '../../model/measurements.js';
import { Growable } from '../../model/sparse.js';
import type * as ast from '../generated/ast.js';
import { targetOf } from '../names/lookup.js';
import { BAD_OUTCOME, INCOMPLETE_MODEL, UPDATE_OUT_OF_RANGE } from '../rules.js';
import { fix, wrap } from '../syntax/edits.js';
import { codeOf } from '../syntax/places.js';
import { drawOf } from '../types/draws.js';
import { runner, scalarsOf, type Scalar, type Value } from './code.js';
import type { Emit, Sink } from './emit.js';
import type { Environment } from './environment.js';
import { compile, compileIndices, unroll, type Copy } from './expression.js';
import { Fault, fail, onFault, postponed } from './fault.js';
import { digitOf, type Domain, type Frame } from './frame.js';
import { select } from './operators.js';
import type { CompileOutcome, Destination } from './outcome.js';

interface Step extends Copy {
  readonly node: ast.Assignment;
  readonly variable: ast.Variable;
  readonly axis: Scalar;
  readonly domain: Domain;
}

/** Past this many, looking for equal values in a draw costs more than it saves. */
const MOST_MERGED = 16;

/** Each assignment moves the key by one digit and hands it on. All read the present state, and draws are independent. */
export function compileUpdate(
  node: ast.Update,
  outer: Environment,
  to: Destination,
  compileOutcome: CompileOutcome,
): Emit {
  const { frame } = outer.scope;
  const steps = node.assignments.flatMap((assignment) =>
    unroll(assignment.loops, outer).map((copy) => stepOf(assignment, copy)),
  );
  const check = targetCheck(node, steps, frame, to.isInitial);
  const isFixed = steps.every(({ axis, guard }) => guard === 1 && (typeof axis === 'number' || axis.lastSlot < 0));
  if (isFixed) check();
  const first = steps.reduceRight((next: Sink, step) => {
    const build = (): Sink => {
      if (!drawOf(step.node)) return setting(step, next);
      return (to.isDrawnAtOnce?.(step.node) ? drawingAtOnce : drawing)(step, next, to, compileOutcome);
    };
    const { guard } = step;
    if (typeof guard === 'number') return build();
    const assign = onFault(build, postponed);
    return (key, weight) => (guard.run() ? assign : next)(key, weight);
  }, to.sink);
  if (isFixed || steps.length === 1) return (weight) => first(frame.key, weight);
  return (weight) => {
    check();
    first(frame.key, weight);
  };
}

function stepOf(node: ast.Assignment, copy: Copy): Step {
  const { frame } = copy.env.scope;
  const variable = targetOf(node) as ast.Variable;
  const axes = frame.axesOf.get(variable) as Value;
  const axis = select(node, axes, compileIndices(node, copy.env)) as Scalar;
  return { ...copy, node, variable, axis, domain: frame.axes[scalarsOf(axes)[0] as number].domain };
}

/** Checks that no variable is set twice, and that an initial state sets them all. */
function targetCheck(node: ast.Update, steps: readonly Step[], frame: Frame, isInitial: boolean): () => void {
  const isSet = new Uint8Array(frame.axes.length);
  const targets = steps.map((step) => ({ node: step.node, applies: runner(step.guard), axis: runner(step.axis) }));
  return () => {
    isSet.fill(0);
    for (const target of targets) {
      if (!target.applies()) continue;
      const axis = target.axis();
      if (isSet[axis]++)
        fail(
          BAD_OUTCOME,
          target.node,
          `This sets ${frame.axes[axis].name} a second time`,
          'Set each variable only once.',
        );
    }
    const unset = isInitial ? isSet.indexOf(0) : -1;
    if (unset >= 0) {
      const advice = 'Set every variable, or write `initial uniform when …`.';
      fail(INCOMPLETE_MODEL, node, `This leaves ${frame.axes[unset].name} without an initial value`, advice);
    }
  };
}

function setting(step: Step, next: Sink): Sink {
  const { axes, digits } = step.env.scope.frame;
  const digit = compileDigit(step, step.node.value as ast.Expression, step.env);
  if (typeof step.axis === 'number') {
    const { axis } = step;
    const { stride } = axes[axis];
    return (key, weight) => next(key + (digit() - digits[axis]) * stride, weight);
  }
  const runAxis = step.axis.run;
  return (key, weight) => {
    const axis = runAxis();
    next(key + (digit() - digits[axis]) * axes[axis].stride, weight);
  };
}

function drawing(step: Step, next: Sink, to: Destination, compileOutcome: CompileOutcome): Sink {
  const { axes, digits } = step.env.scope.frame;
  const { measurer } = step.env.scope;
  const drawn = new Growable(Float64Array);
  /** Only while bounds are emitted: the counts behind each value that is drawn. */
  const counts: (readonly Count[])[] = [];
  const chances = new Growable(Float64Array);
  // Equal values are merged here, or n draws with one value each would still make 2^n outcomes.
  const collect: Sink = (digit, chance) => {
    const isBound = measurer.side !== 'nominal';
    for (let earlier = 0; earlier < drawn.length && earlier < MOST_MERGED; earlier++) {
      if (drawn.items[earlier] === digit && (!isBound || counts[earlier] === measurer.counts))
        return void (chances.items[earlier] += chance);
    }
    if (isBound) counts[drawn.length] = measurer.counts;
    drawn.push(digit);
    chances.push(chance);
  };
  const draw = compileDraw(step, collect, to, compileOutcome);
  const runAxis = runner(step.axis);
  const isUniform = step.node.draw?.$type === 'Uniform';
  return (key, weight) => {
    if (isUniform && to.isTallied(step.domain.size, next)) return;
    const axis = runAxis();
    drawn.length = chances.length = 0;
    draw(1);
    if (to.isTallied(drawn.length, next)) return;
    const isBound = measurer.side !== 'nominal';
    const outer = measurer.counts;
    for (let entry = 0; entry < drawn.length; entry++) {
      if (isBound) measurer.counts = counts[entry];
      next(key + (drawn.items[entry] - digits[axis]) * axes[axis].stride, weight * chances.items[entry]);
    }
    measurer.counts = outer;
  };
}

function drawingAtOnce(step: Step, next: Sink, to: Destination, compileOutcome: CompileOutcome): Sink {
  const { axes, digits } = step.env.scope.frame;
  const runAxis = runner(step.axis);
  let [from, axis] = [0, 0];
  const handOn: Sink = (digit, chance) => next(from + (digit - digits[axis]) * axes[axis].stride, chance);
  const draw = compileDraw(step, handOn, to, compileOutcome);
  return (key, weight) => {
    [from, axis] = [key, runAxis()];
    draw(weight);
  };
}

/** `sink` takes the digits that are drawn. */
function compileDraw(step: Step, sink: Sink, to: Destination, compileOutcome: CompileOutcome): Emit {
  return compileOutcome(drawOf(step.node) as ast.Outcome, step.env, {
    ...to,
    sink,
    candidates: { axes: [{ name: '', domain: step.domain, stride: 1 }], firstSlot: 0 },
    compileDigit: (value, env) => compileDigit(step, value, env),
  });
}

function compileDigit(step: Step, node: ast.Expression, env: Environment): () => number {
  const value = compile(node, env);
  const run = runner(value);
  const { domain } = step;
  const digit = (): number => {
    const result = run();
    const found = digitOf(domain, result);
    return found >= 0 ? found : failOutOfRange(step, node, result);
  };
  return typeof value === 'number' || value.lastSlot < 0 ? runner(digit()) : digit;
}

function failOutOfRange({ variable, domain, env }: Step, node: ast.Expression, value: number): never {
  const { range, name } = variable;
  const shown = range ? value : env.scope.symbolNames[value];
  const allowed = range
    ? `the whole numbers ${domain.low}..${domain.low + domain.size - 1}`
    : `{${variable.values.map((symbol) => symbol.name).join(', ')}}`;
  const clamp = (ends: ast.Interval): Fix =>
    fix(
      'Clamp the value, so that it never leaves the range',
      wrap(node, 'clamp(', `, ${codeOf(ends.low)}, ${codeOf(ends.high)})`),
    );
  throw new Fault(UPDATE_OUT_OF_RANGE, node, `This sets '${name}' to ${shown}`, {
    advice: `The variable can take only ${allowed}. Change the update, or use \`when\` to exclude this case.`,
    fixes: () => (range && Number.isInteger(value) ? [clamp(range)] : []),
  });
}
