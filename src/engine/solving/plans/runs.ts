import type { BeliefMdp, Point } from '../../beliefs/belief-mdp.js';
import { Belief } from '../../beliefs/belief.js';
import type { InformedBound } from '../bounds/informed.js';
import type { Random } from '../random.js';
import type { PlanGraph } from './graph.js';
import { POLICY_ITERATION } from './tuning.js';

/** Samples the beliefs that plans are made for. `guide` tells which actions are worth a try. */
export class Runs {
  private readonly byAction: Float64Array;

  constructor(
    private readonly guide: InformedBound,
    private readonly random: Random,
    actionCount: number,
  ) {
    this.byAction = new Float64Array(actionCount);
  }

  /** Mixes the controller's actions with bolder ones: at random, the guide's, or the guide's for a known state. */
  mixed(graph: PlanGraph): Point[] {
    const { random } = this;
    const [boldness, clairvoyance] = [random.fraction() ** 2, random.fraction()];
    if (random.fraction() < POLICY_ITERATION.guidedRuns) return this.guided(graph.mdp, clairvoyance);
    return this.sample(graph.mdp, (point) => {
      if (random.fraction() > boldness) {
        const plan = graph.best(point.group, point.belief);
        graph.nature?.recall(plan);
        return plan.action;
      }
      return random.fraction() < 0.2 ? random.below(this.byAction.length) : this.guidedAction(point, clairvoyance);
    });
  }

  /** Takes only the guide's actions, so it finds a reward however far away that is. The share `clairvoyance` are for a known state. */
  guided(mdp: BeliefMdp, clairvoyance: number): Point[] {
    return this.sample(mdp, (point) => this.guidedAction(point, clairvoyance));
  }

  /** Nothing if every run ends there. */
  step(mdp: BeliefMdp, point: Point, action: number): Point | undefined {
    const chances: number[] = [];
    mdp.forEachOutcome(point, action, ({ mass }, _, place) => (chances[place] = mass));
    const place = this.random.pick(chances);
    return place < 0 ? undefined : mdp.step(point, action, place);
  }

  private guidedAction({ group, belief }: Point, clairvoyance: number): number {
    const { random } = this;
    const isSeen = random.fraction() <= clairvoyance;
    const assumed = isSeen ? Belief.of([belief.states[random.pick(belief.weights)]], 1) : belief;
    return this.guide.actionValues(group, assumed, this.byAction);
  }

  /** A run goes on past its usual length while the guide promises ever more, as it is then on its way to something. */
  private sample(mdp: BeliefMdp, actionAt: (point: Point) => number): Point[] {
    const { byAction, guide, random } = this;
    const { starts, stateCount } = mdp.dynamics;
    const { usual, patience, mostPerState } = POLICY_ITERATION.runLength;
    const start = starts[random.pick(starts.map(({ belief }) => belief.mass))];
    const least = Math.min(usual, 2 / (1 - mdp.discount));
    const run: Point[] = [];
    let [end, highest] = [least, -Infinity];
    for (let point: Point | undefined = { group: start.part, belief: start.belief.copy(1) }; point;) {
      run.push(point);
      const promise = byAction[guide.actionValues(point.group, point.belief, byAction)];
      if (promise > highest + 1e-3 * Math.abs(promise)) {
        highest = promise;
        end = Math.max(least, Math.min(run.length + patience * least, mostPerState * stateCount));
      }
      point = run.length < end ? this.step(mdp, point, actionAt(point)) : undefined;
    }
    return run;
  }
}
