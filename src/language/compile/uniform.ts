import { Growable } from '../../model/sparse.js';
import type * as ast from '../generated/ast.js';
import { EMPTY_CHOICE } from '../rules.js';
import { runner, type Code, type Scalar } from './code.js';
import type { Emit } from './emit.js';
import { fail, Fault } from './fault.js';
import { digitOf, valueAt, type Axis } from './frame.js';
import type { Destination } from './outcome.js';
import type { Scope } from './scope.js';

/** What a `uniform` picks from: all combinations of some axes, which conditions read from `firstSlot` on. */
export interface Candidates {
  readonly axes: readonly Axis[];
  readonly firstSlot: number;
}

export function compileUniform(node: ast.Uniform, condition: Scalar, scope: Scope, to: Destination): Emit {
  const { candidates: from, sink, isTallied } = to;
  if (condition === 1) {
    const count = from.axes.reduce((total, { domain }) => total * domain.size, 1);
    return (weight) => {
      scope.work.limit('states', count, 'states', node);
      if (isTallied(count, sink)) return;
      for (let key = 0; key < count; key++) sink(key, weight / count);
    };
  }
  const search = typeof condition === 'number' ? undefined : new Search(node, condition, from, scope);
  return (weight) => {
    const keys = search?.matches();
    if (!keys?.length) return fail(EMPTY_CHOICE, node, 'Nothing meets this condition', 'Loosen it.');
    if (isTallied(keys.length, sink)) return;
    for (let match = 0; match < keys.length; match++) sink(keys.items[match], weight / keys.length);
  };
}

/** Finds the candidates that meet a condition axis by axis, and leaves a branch as soon as one conjunct fails. */
class Search {
  private readonly keys = new Growable(Float64Array);
  private readonly tests: (() => number)[][];
  /** For an axis that a conjunct such as `x == 0` fixes, its value. */
  private readonly pins: ((() => number) | undefined)[] = [];
  private isCurrent = false;
  private steps = 0;

  constructor(
    private readonly node: ast.Uniform,
    private readonly condition: Code,
    private readonly from: Candidates,
    private readonly scope: Scope,
  ) {
    this.tests = from.axes.map(() => []);
    for (const { run, shape, lastSlot } of condition.shape?.kind === 'and' ? condition.shape.parts : [condition]) {
      const axis = lastSlot - from.firstSlot;
      if (axis >= 0 && shape?.kind === 'equals') this.pins[axis] = runner(shape.value);
      else if (axis < from.axes.length - 1) this.tests[Math.max(axis, 0)].push(run);
    }
  }

  matches(): Growable<Float64Array> {
    if (this.isCurrent) return this.keys;
    this.keys.length = this.steps = 0;
    this.descend(0, 0);
    this.isCurrent = this.condition.firstSlot >= this.from.firstSlot;
    return this.keys;
  }

  private descend(axis: number, key: number): void {
    const { work, frame } = this.scope;
    if (axis === this.from.axes.length) {
      if (this.condition.run()) this.keys.push(key);
      return work.limit('states', this.keys.length, 'states', this.node);
    }
    const { domain, stride } = this.from.axes[axis];
    const pin = this.pins[axis];
    const pinned = pin ? unlessFaulty(pin) : NaN;
    const first = Number.isNaN(pinned) ? 0 : digitOf(domain, pinned);
    const last = Number.isNaN(pinned) ? domain.size - 1 : first;
    work.limit('entries', (this.steps += last - first + 1), 'candidates to try', this.node);
    for (let digit = Math.max(first, 0); digit <= last; digit++) {
      work.tick();
      frame.values[this.from.firstSlot + axis] = valueAt(domain, digit);
      if (this.tests[axis].every(mayHold)) this.descend(axis + 1, key + digit * stride);
    }
  }
}

function mayHold(test: () => number): boolean {
  return unlessFaulty(test) !== 0;
}

/** A conjunct that runs early has lost the guards before it, so its faults tell nothing. The whole condition decides. */
function unlessFaulty(run: () => number): number {
  try {
    return run();
  } catch (thrown) {
    if (thrown instanceof Fault) return NaN;
    throw thrown;
  }
}
