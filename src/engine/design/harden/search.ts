import type { Controller } from '../../../model/controller.js';
import { attempt } from '../../../model/diagnostic.js';
import type { Problem } from '../../../model/problem.js';
import type { Clock } from '../../clock.js';
import { pointBox } from '../../values/box.js';
import { Dice } from '../dice.js';
import { withEveryEdge } from '../merge.js';
import { stationaryDiscount } from '../shrink.js';
import { hasRoomForStages } from '../synthesis.js';
import { Adversary } from './adversary.js';
import { Ceiling } from './ceiling.js';
import { climb, MOST_CLIMBED, MOST_DRAWN, randomController } from './climb.js';
import { sizeOf, type Judge } from './judge.js';
import { Lane, type Leeway } from './lane.js';
import { Sensors } from './sensors.js';

/** How the work is shared. */
const SHARES = { plans: 0.55, ceiling: 0.33, climbing: 0.12 };
/** The ceiling gets this many times more while δ is stalled. */
const EMPHASIS = 5;
/** A rise of δ by this share counts, and each lane gets this many rounds to bring the next. */
const [NOTABLE, IDLE_ROUNDS] = [1e-3, 6];
/** Climbing from the smallest controllers at the end gets this share of the search's work, or this much. */
const [POLISHING_SHARE, LEAST_POLISHING] = [0.05, 1e8];
/** After this many rounds without a gain, a lane starts anew from another controller. */
const RESTART_AFTER = 2;

/** A line of work that goes on a step at a time. */
interface Strand {
  readonly steps: Generator<void>;
  share(): number;
  /** Its work over its share. The least goes next. */
  turn: number;
}

/** Plans against nature, the ceiling and local search, in turns by counted work. All hand their controllers to the judge. */
export class Search {
  readonly sensors: Sensors;
  readonly ceiling: Ceiling;
  private strands: Strand[];
  private readonly lanes: Lane[] = [];
  private readonly dice = new Dice();
  private readonly climbed = new WeakSet<Controller>();
  /** The last best response to a harmful sensor. */
  private response?: Controller;
  private lastRise = { delta: -1, work: 0, rounds: 0 };
  private rounds = 0;

  /** `start` has the threshold, of which more is better, and the present controller's δ if it has one. */
  constructor(
    private readonly problem: Problem,
    private readonly start: { readonly threshold: number; readonly delta?: number },
    private readonly cap: number,
    private readonly judge: Judge,
    private readonly clock: Clock,
  ) {
    const sensors = (this.sensors = new Sensors(problem, clock));
    const consider = (controller: Controller): void => {
      this.response = controller;
      judge.offer(controller);
    };
    const rival = { delta: () => this.delta, controller: () => this.champion, consider };
    const ceiling = (this.ceiling = new Ceiling(sensors, start.threshold, rival, clock));
    const anew: Leeway = (delta) => ({ box: sensors.boxAt(delta), resting: sensors.sensorAt(sensors.blurred(delta)) });
    // Sticky nature can do less, so plans that fear only the champion's worst sensor may do better.
    const fixed: Leeway = (delta) => {
      const resting = sensors.sensorAt(ceiling.harming(this.champion, delta));
      return { box: pointBox(resting), resting };
    };
    const leeways = problem.variant === 'sticky' ? [anew, fixed] : [anew];
    const stagings = problem.horizon < Infinity ? [false, true] : [false];
    const share = SHARES.plans / (leeways.length * stagings.length);
    this.strands = [
      ...leeways.flatMap((leeway) =>
        stagings.map((isStaged) => ({ steps: this.plan(leeway, isStaged), share: () => share })),
      ),
      { steps: ceiling.search(), share: () => SHARES.ceiling * (this.isStalled ? EMPHASIS : 1) },
      { steps: this.climbAbout(), share: () => SHARES.climbing },
    ].map((strand) => ({ ...strand, turn: 0 }));
  }

  /** Neither the latter half of the work nor the last few rounds of plans have raised δ, or given one. */
  get isStalled(): boolean {
    const { lastRise, lanes } = this;
    return this.clock.work > 2 * lastRise.work && this.rounds >= lastRise.rounds + IDLE_ROUNDS * lanes.length;
  }

  /** Takes one step. Says whether there was one to take. */
  advance(): boolean {
    if (this.strands.length === 0) return false;
    const strand = this.strands.reduce((a, b) => (b.turn < a.turn ? b : a));
    const began = this.clock.work;
    // What one strand cannot do, such as hold a table or give a value to endless gains, the others yet may.
    if (attempt(() => strand.steps.next().done) !== false)
      this.strands = this.strands.filter((other) => other !== strand);
    this.clock.spend(1000);
    const { delta = -1, clock } = this;
    if (delta > Math.max(this.lastRise.delta * (1 + NOTABLE), -1))
      this.lastRise = { delta, work: clock.work, rounds: this.rounds };
    strand.turn += (clock.work - began) / strand.share();
    return true;
  }

  /** Seeks the best controller of each smaller size, beginning with the smallest that tolerates `enough`. */
  shrink(enough: number): void {
    const { judge, clock, problem } = this;
    const polishing = Math.max(POLISHING_SHARE * clock.work, LEAST_POLISHING);
    for (const lane of this.lanes) {
      attempt(() => {
        lane.aimAt(this.delta ?? 0);
        lane.learn(this.champion);
        lane.descend(enough, (controller) => judge.offer(controller)?.outcome.delta);
      });
    }
    const end = clock.work + polishing;
    for (let from = this.unclimbed(); from && clock.work < end; from = this.unclimbed()) {
      for (const steps = climb(from, problem.pomdp, judge); clock.work < end && !steps.next().done;);
    }
  }

  private get delta(): number | undefined {
    return this.judge.best?.outcome.delta ?? this.start.delta;
  }

  private get champion(): Controller {
    return this.judge.best?.controller ?? withEveryEdge(this.problem.controller);
  }

  private *plan(leeway: Leeway, isStaged: boolean): Generator<void> {
    const { problem, judge } = this;
    const adversary = new Adversary(this.sensors, this.clock);
    if (isStaged && !hasRoomForStages(adversary.dynamics, problem.horizon)) return;
    const planned = isStaged ? problem : { horizon: Infinity, discount: stationaryDiscount(problem) };
    const lane = new Lane(adversary, problem, planned, leeway, this.dice);
    const known = new WeakSet<Controller>();
    this.lanes.push(lane);
    const offer = (draft: Controller): number | undefined => {
      const proved = judge.offer(draft);
      if (proved) known.add(proved.controller);
      return proved?.outcome.delta;
    };
    for (let idle = 0; ; yield) {
      if (idle === RESTART_AFTER) {
        // Gains that came by unrolling may hold in every cycle of a smaller controller.
        lane.descend(this.delta ?? 0, offer);
        lane.restart();
        const seeds = [...judge.frontier.slice(0, -1).map(({ controller }) => controller), this.response];
        lane.learn(seeds[Math.floor(this.dice.fraction() * seeds.length)] ?? problem.controller);
        idle = 0;
      }
      lane.aimAt(this.delta ?? 0);
      for (const controller of [problem.controller, judge.best?.controller, this.response]) {
        if (!controller || known.has(controller)) continue;
        known.add(controller);
        lane.learn(controller);
      }
      lane.advance(this.cap, offer);
      idle = lane.isIdle ? idle + 1 : 0;
      this.rounds++;
    }
  }

  private *climbAbout(): Generator<void> {
    const { pomdp } = this.problem;
    for (let count = 0; ; count++) {
      const size = 1 + (count % Math.min(this.cap, MOST_DRAWN));
      const from = (count > 0 && this.unclimbed()) || randomController(size, pomdp, this.dice);
      yield* climb(from, pomdp, this.judge);
    }
  }

  /** The smallest of the best controllers that has not been climbed from yet. */
  private unclimbed(): Controller | undefined {
    const found = this.judge.frontier.find(
      (proved) => sizeOf(proved) <= MOST_CLIMBED && !this.climbed.has(proved.controller),
    );
    if (found) this.climbed.add(found.controller);
    return found?.controller;
  }
}
