import { rowIndex } from '../../../model/pomdp.js';
import { Growable } from '../../../model/sparse.js';
import type { Clock } from '../../clock.js';
import type { Box } from '../../values/box.js';
import { Dynamics } from '../dynamics.js';
import type { Opponent, Reply, Step } from '../plans/opponent.js';
import { SparseBelief } from '../sparse-belief.js';
import type { Sensors } from './sensors.js';

/** This share of each row is spread evenly, so that every edge that a sensor could open has a belief and a plan. */
const TRICKLE = 1e-8;
const MOST_REPLIES = 3;

/** Non-sticky nature, as it plays against plans. It guides a search and proves nothing. */
export class Adversary implements Opponent {
  /** It has an outcome for all that any sensor could report. */
  readonly dynamics: Dynamics;
  /** A *reading* is a movable row as one action meets it from one part. Those of a move begin at `firstReading[move]`. */
  private readonly firstReading: Int32Array;
  private readonly stateOf: Int32Array;
  /** A reading's *slots* begin here. Each has an entry of the dynamics' arrivals, one of the rows, and an outcome's place. */
  private readonly firstSlot: Int32Array;
  private readonly arrivalOf: Int32Array;
  private readonly entryOf: Int32Array;
  private readonly placeOf: Int32Array;
  /** By slot. Where nature has nothing to gain, it keeps to `resting`. */
  private lower = new Float64Array(0);
  private upper = new Float64Array(0);
  private resting = new Float64Array(0);
  private readonly chosen = new WeakMap<Step, Float64Array>();
  private readonly worths: Float64Array;
  private readonly ranking: Int32Array;
  private readonly scratch: SparseBelief;

  constructor(
    private readonly sensors: Sensors,
    private readonly clock: Clock,
  ) {
    const { rows } = sensors;
    const dynamics = (this.dynamics = new Dynamics(sensors.modelWith(this.withTrickle(rows.nominal)), clock));
    const { pomdp, arrivals, firstOutcome, actionCount, original } = dynamics;
    const rowOf = new Map([...rows.modelRow].map((modelRow, row) => [modelRow, row]));
    const [states, firstSlots, slotArrivals, entries, places] = [0, 1, 2, 3, 4].map(() => new Growable(Int32Array));
    this.firstReading = new Int32Array(firstOutcome.length);
    for (let move = 0; move + 1 < firstOutcome.length; move++) {
      const slotsOf = new Map<number, [arrival: number, place: number][]>();
      for (let outcome = firstOutcome[move]; outcome < firstOutcome[move + 1]; outcome++) {
        for (let arrival = arrivals.offsets[outcome]; arrival < arrivals.offsets[outcome + 1]; arrival++) {
          const slots = slotsOf.get(arrivals.columns[arrival]) ?? [];
          slotsOf.set(arrivals.columns[arrival], slots);
          slots.push([arrival, outcome - firstOutcome[move]]);
        }
      }
      for (const [state, slots] of slotsOf) {
        const row = rowOf.get(rowIndex(pomdp, original[state], move % actionCount));
        clock.spend(60 * slots.length);
        if (row === undefined) continue;
        states.push(state);
        firstSlots.push(entries.length);
        // Outcomes and a row's entries both ascend by observation.
        slots.forEach(([arrival, place], index) => {
          slotArrivals.push(arrival);
          entries.push(rows.offsets[row] + index);
          places.push(place);
        });
      }
      this.firstReading[move + 1] = states.length;
    }
    firstSlots.push(entries.length);
    [this.stateOf, this.firstSlot] = [states.finish(), firstSlots.finish()];
    [this.arrivalOf, this.entryOf, this.placeOf] = [slotArrivals.finish(), entries.finish(), places.finish()];
    this.worths = new Float64Array(pomdp.observations.length);
    this.ranking = new Int32Array(pomdp.observations.length);
    this.scratch = new SparseBelief(dynamics.stateCount);
  }

  /** `resting` is a sensor within the box. The plans' values are stale afterwards. */
  confine({ lower, upper }: Box, resting: Float64Array): void {
    [this.lower, this.upper, this.resting] = [lower, upper, resting].map((entries) => {
      const spread = this.withTrickle(entries);
      return Float64Array.from(this.entryOf, (entry) => spread[entry]);
    });
    this.clock.spend(100 * this.entryOf.length);
  }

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

  recall(step: Step): void {
    const known = this.chosen.get(step);
    if (!known) return;
    const { arrivals, firstOutcome } = this.dynamics;
    arrivals.values.set(known, arrivals.offsets[firstOutcome[this.moveOf(step)]]);
    this.clock.spend((known.length >> 2) + 40);
  }

  future(step: Step, belief: SparseBelief, values: Float64Array): number {
    const { dynamics, scratch } = this;
    const { next } = step;
    const first = dynamics.firstOutcome[this.moveOf(step)];
    if (next.length > 0) this.choose(step, values);
    dynamics.predict(belief, step.action);
    return next.reduce((sum, { base }, place) => sum + dynamics.arrive(first + place, scratch).dot(values, base), 0);
  }

  contest(
    move: Pick<Step, 'group' | 'action'> & { readonly belief: SparseBelief },
    values: Float64Array,
    least: number,
    choose: () => Reply | undefined,
  ): Reply | undefined {
    const chances = this.chancesOf(move);
    if (!chances) return choose();
    this.rest(move);
    let best: Reply | undefined;
    for (let replies = 1; replies <= MOST_REPLIES; replies++) {
      // The best reply to any one sensor bounds what any reply is worth at worst.
      const reply = choose();
      if (!reply || !(reply.value > (best?.value ?? least))) break;
      const before = replies > 1 ? chances.slice() : undefined;
      const value = this.future({ ...move, next: reply.next }, move.belief, values);
      if (value > (best?.value ?? least)) best = { next: reply.next, value };
      if (value >= reply.value - 1e-12 * Math.abs(value)) break;
      // Replies to nature's last answer alone may go round in a circle.
      before?.forEach((chance, at) => (chances[at] = (chances[at] + chance) / 2));
    }
    return best;
  }

  private moveOf({ group, action }: Pick<Step, 'group' | 'action'>): number {
    return (group % this.dynamics.partCount) * this.dynamics.actionCount + action;
  }

  /** A view of a move's chances of arrival. Nothing if none of them can change. */
  private chancesOf(step: Pick<Step, 'group' | 'action'>): Float64Array | undefined {
    const move = this.moveOf(step);
    if (this.firstReading[move] === this.firstReading[move + 1]) return undefined;
    const { arrivals, firstOutcome } = this.dynamics;
    return arrivals.values.subarray(arrivals.offsets[firstOutcome[move]], arrivals.offsets[firstOutcome[move + 1]]);
  }

  private rest(step: Pick<Step, 'group' | 'action'>): void {
    const { firstSlot, firstReading, arrivalOf, resting } = this;
    const move = this.moveOf(step);
    const chances = this.dynamics.arrivals.values;
    for (let slot = firstSlot[firstReading[move]], end = firstSlot[firstReading[move + 1]]; slot < end; slot++)
      chances[arrivalOf[slot]] = resting[slot];
  }

  /** In each reading, moves chance from the best outcomes to the worst. Returns the largest fall from what was in place. */
  private choose(step: Step, values: Float64Array): number {
    const { firstSlot, arrivalOf, placeOf, lower, upper, resting, worths, ranking } = this;
    const { next } = step;
    if (next.length === 0) return 0;
    const chances = this.dynamics.arrivals.values;
    const move = this.moveOf(step);
    let [gain, work] = [0, 100];
    for (let reading = this.firstReading[move]; reading < this.firstReading[move + 1]; reading++) {
      const state = this.stateOf[reading];
      const first = firstSlot[reading];
      const count = firstSlot[reading + 1] - first;
      let fall = 0;
      for (let index = 0; index < count; index++) {
        const worth = values[next[placeOf[first + index]].base + state];
        fall += (chances[arrivalOf[first + index]] - resting[first + index]) * worth;
        chances[arrivalOf[first + index]] = resting[first + index];
        let rank = index;
        for (; rank > 0 && worths[rank - 1] > worth; rank--, work += 2) {
          worths[rank] = worths[rank - 1];
          ranking[rank] = ranking[rank - 1];
        }
        worths[rank] = worth;
        ranking[rank] = first + index;
      }
      for (let low = 0, high = count - 1; worths[low] < worths[high];) {
        const taker = arrivalOf[ranking[low]];
        const giver = arrivalOf[ranking[high]];
        const room = upper[ranking[low]] - chances[taker];
        const spare = chances[giver] - lower[ranking[high]];
        const moved = Math.max(Math.min(room, spare), 0);
        chances[taker] += moved;
        chances[giver] -= moved;
        fall += moved * (worths[high] - worths[low]);
        if (room < spare) low++;
        else high--;
      }
      if (fall > gain) gain = fall;
      work += 14 * count;
    }
    this.clock.spend(work);
    return gain;
  }

  private withTrickle(entries: Float64Array): Float64Array {
    const { count, offsets } = this.sensors.rows;
    const spread = new Float64Array(entries.length);
    for (let row = 0; row < count; row++) {
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
        spread[entry] = (1 - TRICKLE) * entries[entry] + TRICKLE / (offsets[row + 1] - offsets[row]);
    }
    return spread;
  }
}
