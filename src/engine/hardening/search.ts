import { Dynamics } from '../beliefs/dynamics.js';
import { stationaryDiscount } from '../solving/plans/node-cap.js';
import { Random } from '../solving/random.js';
import { hasRoomForStages } from '../solving/search.js';
import { Tolls } from '../solving/tolls.js';
import { pointBox } from '../values/box.js';
import { Ceiling } from './ceiling.js';
import { unlessRefused, type Frontier } from './frontier.js';
import { LocalSearch } from './local-search.js';
import { RobustPlans, type FreedomAt } from './robust-plans.js';
import { Sensors } from './sensors.js';
import { HARDENING } from './tuning.js';
import { variantOf } from '../../model/uncertainty.js';

const { shares, stalled, worthwhile } = HARDENING;

/** A search that goes on a step at a time. */
interface Task {
  readonly steps: Generator<void>;
  share(): number;
  /** Its work over its share. The least goes next. */
  turn: number;
}

/** Plans against nature, the ceiling and local search, in turns by counted work. All offer controllers to the frontier. */
export class Searches {
  readonly sensors: Sensors;
  readonly ceiling: Ceiling;
  private readonly local: LocalSearch;
  private readonly planners: RobustPlans[] = [];
  private readonly random = new Random();
  private tasks: Task[];
  private rounds = 0;
  private lastRise = { delta: -1, work: 0, rounds: 0 };

  constructor(private readonly frontier: Frontier) {
    const { problem, budget } = frontier;
    const sensors = (this.sensors = new Sensors(problem, budget));
    this.ceiling = new Ceiling(sensors, frontier);
    this.local = new LocalSearch(frontier, this.random);
    const ball: FreedomAt = (delta) => ({
      box: sensors.boxAt(delta),
      resting: sensors.sensorAt(sensors.blurred(delta)),
    });
    // Sticky nature can do less, so plans that fear only the best controller's worst sensor may do better.
    const worstSensor: FreedomAt = (delta) => {
      const resting = sensors.sensorAt(sensors.harming(frontier.bestController, delta));
      return { box: pointBox(resting), resting };
    };
    const plans = (variantOf(problem.uncertainty) === 'sticky' ? [ball, worstSensor] : [ball]).flatMap((freedomAt) =>
      (problem.horizon < Infinity ? [false, true] : [false]).map((isStaged) => this.plan(freedomAt, isStaged)),
    );
    this.tasks = [
      ...plans.map((steps) => ({ steps, share: () => shares.plans / plans.length })),
      { steps: this.ceiling.search(), share: () => shares.ceiling * (this.isStalled ? stalled.emphasis : 1) },
      { steps: this.local.search(), share: () => shares.local },
    ].map((task) => ({ ...task, turn: 0 }));
  }

  /** Neither the latter half of the work nor the last few rounds of plans have raised δ, or given one. */
  get isStalled(): boolean {
    const { work, rounds } = this.lastRise;
    return this.frontier.budget.work > 2 * work && this.rounds >= rounds + stalled.rounds * this.planners.length;
  }

  /** Says whether there was a step to take. */
  step(): boolean {
    const { budget } = this.frontier;
    if (this.tasks.length === 0) return false;
    const task = this.tasks.reduce((a, b) => (b.turn < a.turn ? b : a));
    const began = budget.work;
    // What one cannot do, such as hold a table or give a value to endless gains, the others yet may.
    if (unlessRefused(() => task.steps.next().done) !== false)
      this.tasks = this.tasks.filter((other) => other !== task);
    budget.spend(1000);
    const { delta = -1 } = this.frontier;
    if (delta > Math.max(this.lastRise.delta * (1 + worthwhile), -1))
      this.lastRise = { delta, work: budget.work, rounds: this.rounds };
    task.turn += (budget.work - began) / task.share();
    return true;
  }

  /** Seeks the best controller of each smaller size, beginning with the smallest that tolerates `enough`. */
  shrink(enough: number): void {
    const searched = this.frontier.budget.work;
    for (const planner of this.planners) unlessRefused(() => planner.shrinkBest(enough));
    this.local.finish(searched);
  }

  private *plan(freedomAt: FreedomAt, isStaged: boolean): Generator<void> {
    const { sensors, frontier } = this;
    const untolled = new Dynamics(sensors.modelWith(sensors.smoothed(sensors.rows.nominal)), frontier.budget);
    const tolls = Tolls.on(untolled);
    tolls?.adjustTo(frontier.threshold);
    const dynamics = tolls?.forPlans(stationaryDiscount(frontier.problem)).dynamics ?? untolled;
    if (isStaged && !hasRoomForStages(dynamics, frontier.problem.horizon)) return;
    const planner = new RobustPlans(dynamics, isStaged, freedomAt, sensors, frontier, this.random);
    for (this.planners.push(planner); ; yield) {
      planner.round(this.ceiling.lastResponse);
      this.rounds++;
    }
  }
}
