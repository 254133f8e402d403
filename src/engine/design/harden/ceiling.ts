import type { Controller } from '../../../model/controller.js';
import { Clock } from '../../clock.js';
import { largestMagnitude } from '../../values/solver.js';
import { withEveryEdge } from '../merge.js';
import { controllerOf } from '../plans/controllers.js';
import { findTraffic } from '../plans/traffic.js';
import { Synthesis } from '../synthesis.js';
import type { Sensors } from './sensors.js';

/** The work for one response in the first round, and its growth from round to round. */
const [FIRST_WORK, GROWTH] = [1e7, 4];
/** A solve gets as much again, up to so many times, while that leaves under this share of what its bound has yet to fall. */
const [MOST_DOUBLINGS, PROMISING] = [4, 0.6];
/** Fewer while there is no ceiling, as a loose one is better than none. */
const FIRST_DOUBLINGS = 2;
/** A bound must miss the threshold by this share of the values at stake, so that no tie is called a miss. */
const MARGIN = 1e-8;
/** A response is the best once its bound is this close, as a share of its distance from the threshold. */
const CLOSED = 0.05;
/** The nearest that the ceiling is sought to the best δ, as a share of it. */
const NEAREST = 1.5e-3;
const FIRST_STEPS = 2;
/** A good sensor of one ball says little of a ball that is over this many times larger or smaller. */
const MOST_STRETCH = 2;

/** A sensor, and what a solve under it found. More is better, in a cost model too. */
export interface Response {
  readonly point: Float64Array;
  /** Proved, for every policy. */
  readonly bound: number;
  readonly value: number;
  readonly controller: Controller;
}

/** The search for a tolerant controller, as the ceiling sees it. */
export interface Rival {
  /** The best δ so far. Absent while no controller meets the threshold. */
  delta(): number | undefined;
  controller(): Controller;
  /** Told of a controller that does well under a harmful sensor. */
  consider(controller: Controller): void;
}

/** Seeks the nearest fixed sensor under which no policy at all meets the threshold. */
export class Ceiling {
  /** Its bound misses the threshold, and its sensor lies in the ball of `delta`. */
  proof?: Response & { readonly delta: number };
  /** The sensor that has left least to the best response. */
  private aim?: { readonly point: Float64Array; readonly delta: number };

  /** More of `threshold` is better. */
  constructor(
    private readonly sensors: Sensors,
    private readonly threshold: number,
    private readonly rival: Rival,
    private readonly clock: Clock,
  ) {}

  /** Never ends. Each round bisects, by ratio, the distance from the best δ, with more work for each solve. */
  *search(): Generator<void> {
    let isMild = true;
    for (let round = 0, work = FIRST_WORK; ; round++, work *= GROWTH) {
      const steps = FIRST_STEPS + round;
      if (this.rival.delta() === undefined) yield* this.attempt(0, work, steps);
      for (let failed = -1, isLast = false; !isLast; yield) {
        const { proof } = this;
        const best = this.rival.delta() ?? 0;
        const [near, far] = [Math.max(failed - best, NEAREST * best, 1e-6), (proof?.delta ?? 1) - best];
        // Where one sensor is the worst for the best controller, the ceiling lies right above its δ.
        const isNearFirst = failed <= best && (isMild || (proof !== undefined && failed < 0));
        // Where the bound is what falls short, the whole ball is its best chance.
        isLast = far < near * (1 + 1 / (round + 1)) || (!proof && !isMild);
        const delta: number =
          isLast && !proof ? 1 : Math.min(best + (isNearFirst ? near : Math.sqrt(near * Math.max(far, near))), 1);
        if (delta >= (proof?.delta ?? Infinity)) continue;
        const { bound, value }: Response = yield* this.attempt(delta, work, isLast && proof ? steps : 0);
        if (!this.isMissedBy(bound)) [failed, isMild] = [delta, value >= this.threshold];
        else if (!proof) isLast = false;
      }
    }
  }

  /** A sensor of the ball that tells little, and misleads this controller. */
  harming(controller: Controller, delta: number): Float64Array {
    const { sensors } = this;
    const blurred = sensors.blurred(delta);
    return sensors.downhill(blurred, sensors.slopeAt(blurred, controller), delta, 1);
  }

  /**
   * Tries the likeliest sensors of one ball, and returns the harshest. It goes on downhill from that if there are `steps`
   * to take, or if it is clearly too mild.
   */
  private *attempt(delta: number, work: number, steps: number): Generator<void, Response> {
    const { sensors, aim } = this;
    const tried: Response[] = [];
    const harshest = (): Response => tried.reduce((a, b) => (b.bound + b.value < a.bound + a.value ? b : a));
    const isAimed = aim && delta <= MOST_STRETCH * aim.delta && aim.delta <= MOST_STRETCH * delta;
    const starts = [
      ...(isAimed ? [(): Float64Array => sensors.carried(aim.point, aim.delta, delta)] : []),
      (): Float64Array => sensors.blurred(delta),
      (): Float64Array => this.harming(this.rival.controller(), delta),
    ];
    let share = 0.5;
    const step = (): Float64Array => {
      const from = harshest();
      if (from !== tried.at(-1) && tried.length > starts.length) share /= 3;
      return sensors.downhill(from.point, sensors.slopeAt(from.point, from.controller), delta, share);
    };
    for (const [count, next] of [...starts, ...Array.from({ length: steps || FIRST_STEPS }, () => step)].entries()) {
      if (steps === 0 && count >= (isAimed || delta === 1 ? 1 : starts.length) && harshest().value < this.threshold)
        break;
      const point = next();
      if (tried.some((other) => other.point.every((value, entry) => Math.abs(value - point[entry]) < 1e-12))) continue;
      const response = yield* this.respond(point, work);
      tried.push(response);
      if (!this.isMissedBy(response.bound)) continue;
      this.aim = this.proof = { ...response, delta: sensors.distanceOf(point) };
      this.rival.consider(response.controller);
      return response;
    }
    this.aim = { point: harshest().point, delta };
    this.rival.consider(harshest().controller);
    return harshest();
  }

  private *respond(point: Float64Array, work: number): Generator<void, Response> {
    const { sensors, threshold } = this;
    // A solve paces itself by its clock, so it gets a fresh one.
    const clock = new Clock(this.clock);
    const { horizon, discount } = sensors.problem;
    const synthesis = new Synthesis(
      { pomdp: sensors.modelWith(sensors.sensorAt(point)), horizon, discount },
      Infinity,
      clock,
    );
    for (let next = work / 2, excess = Infinity; ; yield) {
      synthesis.advance();
      const spent = clock.work;
      const { bound } = synthesis;
      const [{ value, graph }] = synthesis.leads;
      const isDecided = this.isMissedBy(bound) || bound - value <= CLOSED * (value - threshold);
      if (!isDecided && spent < next) continue;
      const isPromising =
        value < threshold &&
        bound - threshold < PROMISING * excess &&
        next < work * 2 ** (this.proof ? MOST_DOUBLINGS : FIRST_DOUBLINGS);
      if (!isDecided && (next < work || isPromising)) {
        [next, excess] = [2 * Math.max(next, spent), bound - threshold];
        continue;
      }
      return { point, bound, value, controller: withEveryEdge(controllerOf(graph, findTraffic(graph))) };
    }
  }

  private isMissedBy(bound: number): boolean {
    const { rewards } = this.sensors.problem.pomdp;
    const scale = Math.abs(this.threshold) || largestMagnitude(rewards);
    return bound < this.threshold - MARGIN * scale;
  }
}
