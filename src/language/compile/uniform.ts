import { Growable } from '../../model/sparse.js';
import type * as ast from '../generated/ast.js';
import { EMPTY_CHOICE } from '../rules.js';
import { runner, type Code, type Scalar } from './code.js';
import type { Emit } from './emit.js';
import { mayHold, type Ends, type PartialFrame } from './enclosure.js';
import { fail, onFault } from './fault.js';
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
    if (!keys?.length)
      return fail(EMPTY_CHOICE, node, 'Nothing meets this condition', 'Make the condition less strict.');
    if (isTallied(keys.length, sink)) return;
    for (let match = 0; match < keys.length; match++) sink(keys.items[match], weight / keys.length);
  };
}

/** A stretch of an axis up to this long is tried value by value, and a longer one is halved. */
const SHORT_STRETCH = 8;

/** Finds the candidates that meet a condition axis by axis, and leaves a branch as soon as one conjunct cannot hold in it. */
class Search implements PartialFrame {
  firstOpenSlot = 0;
  /** The values still in question for that slot. Those of later ones all are. */
  private stretch?: Ends;
  private readonly keys = new Growable(Float64Array);
  /** By axis, the conjuncts that its value may rule out. */
  private readonly tests: Code[][];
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
    for (const part of condition.shape?.kind === 'and' ? condition.shape.parts : [condition]) {
      const [first, last] = [part.firstSlot, part.lastSlot].map((slot) => slot - from.firstSlot);
      if (last >= 0 && part.shape?.kind === 'equals') this.pins[last] = runner(part.shape.value);
      else {
        const earliest = Math.max(part.shape ? Math.min(first, last) : last, 0);
        for (let axis = earliest; axis <= Math.max(last, 0); axis++) this.tests[axis]?.push(part);
      }
    }
  }

  matches(): Growable<Float64Array> {
    if (this.isCurrent) return this.keys;
    this.keys.length = this.steps = 0;
    this.descend(0, 0);
    this.isCurrent = this.condition.firstSlot >= this.from.firstSlot;
    return this.keys;
  }

  endsOf(slot: number): Ends {
    if (slot === this.firstOpenSlot && this.stretch) return this.stretch;
    const { symbols, low, size } = this.from.axes[slot - this.from.firstSlot].domain;
    return symbols ? [0, Infinity] : [low, low + size - 1];
  }

  private descend(axis: number, key: number): void {
    if (axis === this.from.axes.length) {
      if (this.condition.run()) this.keys.push(key);
      return this.scope.work.limit('states', this.keys.length, 'states', this.node);
    }
    const { domain } = this.from.axes[axis];
    const pin = this.pins[axis];
    const pinned = pin ? unlessFaulty(pin) : NaN;
    if (Number.isNaN(pinned)) return this.tryStretch(axis, key, 0, domain.size - 1);
    const digit = digitOf(domain, pinned);
    if (digit >= 0) this.tryStretch(axis, key, digit, digit);
  }

  private tryStretch(axis: number, key: number, first: number, last: number): void {
    const { work, frame } = this.scope;
    const { domain, stride } = this.from.axes[axis];
    const slot = this.from.firstSlot + axis;
    const isHalved = last - first >= SHORT_STRETCH && !domain.symbols && this.tests[axis].some(({ shape }) => shape);
    work.tick();
    work.limit('entries', (this.steps += isHalved ? 1 : last - first + 1), 'candidates to try', this.node);
    if (isHalved) {
      if (!this.passes(axis, slot, [domain.low + first, domain.low + last])) return;
      const middle = first + Math.floor((last - first) / 2);
      this.tryStretch(axis, key, first, middle);
      return this.tryStretch(axis, key, middle + 1, last);
    }
    const isLast = axis === this.from.axes.length - 1;
    for (let digit = first; digit <= last; digit++) {
      work.tick();
      frame.values[slot] = valueAt(domain, digit);
      if (isLast || this.passes(axis, slot + 1)) this.descend(axis + 1, key + digit * stride);
    }
  }

  private passes(axis: number, firstOpenSlot: number, stretch?: Ends): boolean {
    this.firstOpenSlot = firstOpenSlot;
    this.stretch = stretch;
    for (const test of this.tests[axis]) if (!mayHold(test, this)) return false;
    return true;
  }
}

/** A conjunct that runs early has lost the guards before it, so its faults tell nothing. The whole condition decides. */
function unlessFaulty(run: () => number): number {
  return onFault(run, () => NaN);
}
