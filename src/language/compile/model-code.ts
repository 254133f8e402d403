import { settingProblem } from '../../model/setting-ranges.js';
import type * as ast from '../generated/ast.js';
import { BAD_SETTING } from '../rules.js';
import { compileBehaviours, type Behaviours } from './behaviours.js';
import type { Emit, Sink, Tally } from './emit.js';
import { compile, evaluate } from './expression.js';
import { fail, type Fault } from './fault.js';
import { namedDomain } from './layout.js';
import { compileGuarded, type Destination } from './outcome.js';
import { Rewards } from './rewards.js';
import { RuleTable, type Guarded } from './rule-table.js';
import type { Scope } from './scope.js';

/** A model's rules as closures, ready to be run state by state. */
export interface ModelCode {
  readonly discount?: number;
  readonly initial: Emit;
  readonly terminals: RuleTable<Guarded>;
  readonly transitions: Behaviours;
  readonly sensor: Behaviours;
  readonly rewards: Rewards;
  /** Faults that show before any state is known. */
  readonly foreseen: readonly Fault[];
}

export function compileModel(scope: Scope, stateSink: Sink, observationSink: Sink, isTallied: Tally): ModelCode {
  const { model, root } = scope;
  for (const constant of model.constants) scope.constant(constant);
  horizonOf(scope);
  const { frame } = scope;
  const foreseen: Fault[] = [];
  const foresee = (fault: Fault): void => void foreseen.push(fault);
  const states = { axes: frame.axes, firstSlot: frame.stateSlot(0, true) };
  const toState = { sink: stateSink, isTallied, candidates: states, isInitial: false, foresee };
  const terminals = new RuleTable(frame.values, 0);
  for (const { condition } of model.terminals) terminals.add({ condition: compile(condition, root) });
  return {
    discount: discountOf(scope),
    initial: compileGuarded(model.initials[0].outcome, root, { ...toState, isInitial: true }),
    terminals,
    transitions: compileBehaviours('transition', scope, toState),
    sensor: compileSensor(scope, { ...toState, sink: observationSink }),
    rewards: new Rewards(scope),
    foreseen,
  };
}

export function compileSensor(scope: Scope, to: Omit<Destination, 'candidates' | 'isInitial'>): Behaviours {
  const reading = { name: '', domain: namedDomain(scope.items('observations').names), stride: 1 };
  const candidates = { axes: [reading], firstSlot: scope.frame.observationSlot };
  return compileBehaviours('observe', scope, { ...to, candidates, isInitial: false });
}

export function discountOf(scope: Scope): number | undefined {
  return settingOf('discount', scope.model.discounts.at(0)?.value, scope);
}

export function horizonOf(scope: Scope): number | undefined {
  return settingOf('horizon', scope.model.horizons.at(0)?.value, scope);
}

function settingOf(name: 'discount' | 'horizon', node: ast.Expression | undefined, scope: Scope): number | undefined {
  if (!node) return undefined;
  const value = evaluate(node, scope.root);
  const problem = settingProblem(name, value);
  return problem ? fail(BAD_SETTING, node, problem.slice(0, -1), 'Correct the value.') : value;
}
