import { rowIndex } from '../../../model/pomdp.js';
import { Belief } from '../../beliefs/belief.js';
import type { Dynamics } from '../../beliefs/dynamics.js';
import { tableOf, type MovableRows } from '../../product/product.js';
import { worstDistribution, type Box } from '../../values/worst-distribution.js';
import type { Plan } from './plan-set.js';
import { POLICY_ITERATION } from './tuning.js';

type Move = Pick<Plan, 'group' | 'action'>;
/** A plan as far as its first step goes. */
type Step = Move & Pick<Plan, 'next'>;

/** An action's successors, and what they make it worth for a belief. */
export interface Reply {
  readonly next: Plan[];
  readonly value: number;
}

/**
 * Non-sticky nature, as it plays against plans. It chooses the sensor anew for each, by writing to the chances of arrival
 * in the dynamics, so that they maximise their worst value. It guides a search and proves nothing. `values` are a graph's.
 */
export class Nature {
  /** For each of the dynamics' arrivals, its entry of the rows, or -1. And for each move, the rows that it meets. */
  private readonly entryOf: Int32Array;
  private readonly rowsOf: number[][] = [];
  /** These are by entry. Where nature has nothing to gain, it keeps to `resting`. */
  private box: Box;
  private resting: Float64Array;
  private readonly sensor: Float64Array;
  private readonly worths: Float64Array;
  private readonly ranking: Int32Array;
  private readonly rowWorths: Float64Array;
  private readonly chosen = new WeakMap<Step, Float64Array>();
  private readonly scratch: Belief;

  /** `dynamics` has an outcome for every entry of the sensor's rows. Rows of other tables stay as it has them. */
  constructor(
    readonly dynamics: Dynamics,
    private readonly rows: MovableRows,
  ) {
    const { pomdp, arrivals, firstOutcome, observationOf, actionCount, original, budget } = dynamics;
    const rowOf = new Map(
      [...rows.modelRow].flatMap((modelRow, row) => (tableOf(rows, row) === 'sensor' ? [[modelRow, row]] : [])),
    );
    this.entryOf = new Int32Array(arrivals.columns.length).fill(-1);
    for (let move = 0; move + 1 < firstOutcome.length; move++) {
      this.rowsOf.push([]);
      for (let outcome = firstOutcome[move]; outcome < firstOutcome[move + 1]; outcome++) {
        for (let arrival = arrivals.offsets[outcome]; arrival < arrivals.offsets[outcome + 1]; arrival++) {
          const row = rowOf.get(rowIndex(pomdp, original[arrivals.columns[arrival]], move % actionCount));
          budget.spend(60);
          if (row === undefined) continue;
          this.entryOf[arrival] = rows.outcomes.indexOf(observationOf[outcome], rows.offsets[row]);
          if (this.entryOf[arrival] === rows.offsets[row]) this.rowsOf[move].push(row);
        }
      }
    }
    [this.box, this.resting] = [{ lower: rows.nominal, upper: rows.nominal }, rows.nominal];
    [this.sensor, this.worths] = [rows.nominal.slice(), rows.nominal.slice()];
    this.ranking = new Int32Array(rows.nominal.length);
    this.rowWorths = new Float64Array(pomdp.observations.length);
    this.scratch = new Belief(dynamics.stateCount);
  }

  /** `resting` is a sensor within the box. The plans' values are stale afterwards. */
  confine(box: Box, resting: Float64Array): void {
    [this.box, this.resting] = [box, resting];
  }

  /** Chooses for a step, and remembers it. Returns the most that the new choice takes from any state. */
  answer(step: Step, values: Float64Array): number {
    const chances = this.chancesOf(step);
    if (!chances) return 0;
    this.recall(step);
    const gain = this.choose(step, values);
    const known = this.chosen.get(step);
    if (known) known.set(chances);
    else this.chosen.set(step, chances.slice());
    return gain;
  }

  /** Puts its last choice for a step back in place. */
  recall(step: Step): void {
    const known = this.chosen.get(step);
    if (!known) return;
    this.dynamics.arrivals.values.set(known, this.firstArrival(step));
    this.dynamics.budget.spend((known.length >> 2) + 40);
  }

  /** What follows a step is worth this to a belief, at worst and before the discount. */
  future(step: Step, belief: Belief, values: Float64Array): number {
    const { dynamics, scratch } = this;
    const first = dynamics.firstOutcome[dynamics.moveOf(step.group, step.action)];
    this.choose(step, values);
    dynamics.predict(belief, step.action);
    return step.next.reduce((sum, { base }, at) => sum + dynamics.arrive(first + at, scratch).dot(values, base), 0);
  }

  /** The reply whose worst future is best, if that is over `least`. `reply` gives the best to the chances in place. */
  contest(
    move: Move,
    belief: Belief,
    values: Float64Array,
    least: number,
    reply: () => Reply | undefined,
  ): Reply | undefined {
    const chances = this.chancesOf(move);
    if (!chances) return reply();
    this.putInPlace(move, this.resting);
    let best: Reply | undefined;
    for (let replies = 1; replies <= POLICY_ITERATION.nature.mostReplies; replies++) {
      // The best reply to any one sensor bounds what any reply is worth at worst.
      const tried = reply();
      if (!tried || !(tried.value > (best?.value ?? least))) break;
      const before = replies > 1 ? chances.slice() : undefined;
      const value = this.future({ ...move, next: tried.next }, belief, values);
      if (value > (best?.value ?? least)) best = { next: tried.next, value };
      if (value >= tried.value - 1e-12 * Math.abs(value)) break;
      // Replies to nature's last answer alone may go round in a circle.
      before?.forEach((chance, at) => (chances[at] = (chances[at] + chance) / 2));
    }
    return best;
  }

  /** Puts each row's worst distribution in place. Returns the largest fall from what was there. */
  private choose(step: Step, values: Float64Array): number {
    const { entryOf, sensor, worths, dynamics } = this;
    const { offsets, columns, values: chances } = dynamics.arrivals;
    const move = dynamics.moveOf(step.group, step.action);
    if (step.next.length === 0 || this.rowsOf[move].length === 0) return 0;
    for (let place = 0, outcome = dynamics.firstOutcome[move]; place < step.next.length; place++, outcome++) {
      for (let arrival = offsets[outcome]; arrival < offsets[outcome + 1]; arrival++) {
        if (entryOf[arrival] < 0) continue;
        worths[entryOf[arrival]] = values[step.next[place].base + columns[arrival]];
        sensor[entryOf[arrival]] = chances[arrival];
      }
    }
    const gain = this.rowsOf[move].reduce((most, row) => Math.max(most, this.chooseInRow(row)), 0);
    this.putInPlace(step, sensor);
    dynamics.budget.spend(100 + 30 * (this.firstArrival(step, 1) - this.firstArrival(step)));
    return gain;
  }

  private chooseInRow(row: number): number {
    const { box, resting, sensor, worths, rowWorths } = this;
    const first = this.rows.offsets[row];
    const end = this.rows.offsets[row + 1];
    let fall = 0;
    let spare = 1;
    for (let entry = first; entry < end; entry++) {
      rowWorths[entry - first] = worths[entry];
      fall += sensor[entry] * worths[entry];
      spare -= box.lower[entry];
    }
    worstDistribution(box, first, end, spare, rowWorths, this.ranking, first, sensor);
    // Entries that tie with the last to be filled may share their chance in any way. A corner would tell the plans too much.
    let tied = -Infinity;
    for (let entry = first; entry < end; entry++) {
      fall -= sensor[entry] * worths[entry];
      if (sensor[entry] > box.lower[entry] && worths[entry] > tied) tied = worths[entry];
    }
    let excess = 0;
    for (let entry = first; entry < end; entry++) if (worths[entry] === tied) excess += sensor[entry] - resting[entry];
    for (let entry = first; entry < end; entry++) {
      if (worths[entry] !== tied) continue;
      sensor[entry] = Math.min(Math.max(resting[entry] + excess, box.lower[entry]), box.upper[entry]);
      excess -= sensor[entry] - resting[entry];
    }
    return fall;
  }

  private putInPlace(move: Move, sensor: Float64Array): void {
    const { entryOf } = this;
    const chances = this.dynamics.arrivals.values;
    for (let arrival = this.firstArrival(move), end = this.firstArrival(move, 1); arrival < end; arrival++)
      if (entryOf[arrival] >= 0) chances[arrival] = sensor[entryOf[arrival]];
  }

  /** A view of a move's chances of arrival. Nothing if none of them can change. */
  private chancesOf(move: Move): Float64Array | undefined {
    if (this.rowsOf[this.dynamics.moveOf(move.group, move.action)].length === 0) return undefined;
    return this.dynamics.arrivals.values.subarray(this.firstArrival(move), this.firstArrival(move, 1));
  }

  /** Of this move, or of one so many `ahead` of it. */
  private firstArrival({ group, action }: Move, ahead = 0): number {
    const { dynamics } = this;
    return dynamics.arrivals.offsets[dynamics.firstOutcome[dynamics.moveOf(group, action) + ahead]];
  }
}
