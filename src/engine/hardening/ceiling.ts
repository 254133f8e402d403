import type { Controller } from '../../model/controller.js';
import { Budget } from '../budget.js';
import { largestMagnitude } from '../values/solver.js';
import { withEveryEdge } from '../solving/merge.js';
import { controllerOf } from '../solving/plans/controllers.js';
import { PointBasedSearch } from '../solving/search.js';
import type { Frontier } from './frontier.js';
import type { Sensors } from './sensors.js';
import { CEILING } from './tuning.js';

const { doublings, firstSteps, mostStretch } = CEILING;

/** A sensor, and what a solve under it found. More is better, in a cost model too. */
interface Response {
  readonly point: Float64Array;
  /** Proved, for every policy. */
  readonly bound: number;
  readonly value: number;
  readonly controller: Controller;
}

/** Seeks the nearest fixed sensor under which no policy at all meets the threshold. */
export class Ceiling {
  /** Its bound misses the threshold, and its sensor lies in the ball of `delta`. */
  proof?: Response & { readonly delta: number };
  /** A controller that does well under a harmful sensor. */
  lastResponse?: Controller;
  /** The sensor that has left least to the best response. */
  private aim?: { readonly point: Float64Array; readonly delta: number };

  constructor(
    private readonly sensors: Sensors,
    private readonly frontier: Frontier,
  ) {}

  /** Never ends. Each round bisects, by ratio, the distance from the best δ, with more work for each solve. */
  *search(): Generator<void> {
    const { frontier } = this;
    let isMild = true;
    for (let round = 0, work = CEILING.work.first; ; round++, work *= CEILING.work.growth) {
      const steps = firstSteps + round;
      if (frontier.delta === undefined) yield* this.tryBall(0, work, steps);
      for (let failed = -1, isLast = false; !isLast; yield) {
        const { proof } = this;
        const best = frontier.delta ?? 0;
        const [near, far] = [Math.max(failed - best, CEILING.nearest * best, 1e-6), (proof?.delta ?? 1) - best];
        // Where one sensor is the worst for the best controller, the ceiling lies right above its δ.
        const isNearFirst = failed <= best && (isMild || (proof !== undefined && failed < 0));
        // Where the bound is what falls short, the whole ball is its best chance.
        isLast = far < near * (1 + 1 / (round + 1)) || (!proof && !isMild);
        // Nor is a loose bound likely to refute a δ right above the best.
        const from = isMild ? near : Math.max(near, Math.min(best, far / 8));
        const delta: number =
          isLast && !proof ? 1 : Math.min(best + (isNearFirst ? near : Math.sqrt(from * Math.max(far, near))), 1);
        if (delta >= (proof?.delta ?? Infinity)) continue;
        const { bound, value }: Response = yield* this.tryBall(delta, work, isLast && proof ? steps : 0);
        if (!this.isMissedBy(bound)) [failed, isMild] = [delta, value >= frontier.threshold];
        else if (!proof) isLast = false;
      }
    }
  }

  /**
   * Tries the likeliest sensors of one ball, and returns the harshest. It goes on downhill from that if there are `steps`
   * to take, or if it is clearly too mild.
   */
  private *tryBall(delta: number, work: number, steps: number): Generator<void, Response> {
    const { sensors, frontier, aim } = this;
    const tried: Response[] = [];
    const harshest = (): Response => tried.reduce((a, b) => (b.bound + b.value < a.bound + a.value ? b : a));
    const isAimed = aim && delta <= mostStretch * aim.delta && aim.delta <= mostStretch * delta;
    const starts = [
      ...(isAimed ? [(): Float64Array => sensors.carried(aim.point, aim.delta, delta)] : []),
      (): Float64Array => sensors.blurred(delta),
      (): Float64Array => sensors.harming(frontier.bestController, delta),
    ];
    let share = 0.5;
    const step = (): Float64Array => {
      const from = harshest();
      if (from !== tried.at(-1) && tried.length > starts.length) share /= 3;
      return sensors.downhill(from.point, from.controller, delta, share);
    };
    for (const [count, next] of [...starts, ...Array.from({ length: steps || firstSteps }, () => step)].entries()) {
      if (steps === 0 && count > 0 && harshest().value < frontier.threshold) break;
      const point = next();
      if (tried.some((other) => other.point.every((value, entry) => Math.abs(value - point[entry]) < 1e-12))) continue;
      tried.push(yield* this.respond(point, work));
      if (this.isMissedBy(tried[tried.length - 1].bound)) break;
    }
    const refuting = tried.find(({ bound }) => this.isMissedBy(bound));
    if (refuting) this.proof = { ...refuting, delta: sensors.distanceOf(refuting.point) };
    const found = refuting ?? harshest();
    this.aim = refuting ? this.proof : { point: found.point, delta };
    frontier.offer((this.lastResponse = found.controller));
    return found;
  }

  /** Solves the model under one sensor, until it is clear on which side of the threshold it lies, or the work is spent. */
  private *respond(point: Float64Array, work: number): Generator<void, Response> {
    const { sensors, frontier } = this;
    const { threshold, problem } = frontier;
    // A solve paces itself by its budget, so it gets a fresh one.
    const budget = new Budget(frontier.budget);
    const search = new PointBasedSearch(
      { ...problem, pomdp: sensors.modelWith(sensors.sensorAt(point)) },
      Infinity,
      budget,
    );
    // On a large model, setting up alone can take more than was meant for it all.
    const planned = Math.max(work, CEILING.boundPerPlans * budget.work);
    const most = planned * 2 ** (this.proof ? doublings.most : doublings.first);
    let owed = CEILING.boundPerPlans * budget.work;
    for (let next = planned / 2, excess = Infinity; ; yield) {
      // While no controller meets the threshold, the bound is what may decide, so it gets most of the work.
      if (owed > 0 && search.ranked[0].incumbent.value < threshold) {
        const step = Math.min(owed, budget.work / 4);
        search.tighten(step);
        owed -= step;
      } else {
        const began = budget.work;
        search.round();
        owed = CEILING.boundPerPlans * (budget.work - began);
      }
      const { bound } = search;
      const { value, graph } = search.ranked[0].incumbent;
      const isDecided = this.isMissedBy(bound) || bound - value <= CEILING.closed * (value - threshold);
      if (!isDecided && (budget.work < next || graph.round === 0)) continue;
      // A bound falls by about as much with each doubling of its work.
      const fall = excess - (bound - threshold);
      const isPromising = value < threshold && next < most && bound - threshold < fall * Math.log2(most / next);
      if (isDecided || (next >= planned && !isPromising))
        return { point, bound, value, controller: withEveryEdge(controllerOf(graph)) };
      [next, excess] = [2 * Math.max(next, budget.work), bound - threshold];
    }
  }

  private isMissedBy(bound: number): boolean {
    const { threshold, problem } = this.frontier;
    return bound < threshold - CEILING.margin * (Math.abs(threshold) || largestMagnitude(problem.pomdp.rewards));
  }
}
