import { valueAtOutset } from '../../model/goal.js';
import type { Clock } from '../clock.js';
import { LongHorizonBound } from './bounds/long-horizon.js';
import { appraise, nodeCount, type Candidate, type Objective } from './candidate.js';
import { Dynamics } from './dynamics.js';
import { controllerOf } from './plans/controllers.js';
import type { PlanGraph } from './plans/graph.js';
import { findTraffic } from './plans/traffic.js';
import { fitInto, stationaryDiscount } from './shrink.js';
import { Track } from './track.js';

/** Up to these sizes, each step of a horizon gets plans and bounds of its own. */
const MOST_STAGES = 200;
const MOST_STAGED_VALUES = 3e6;

export function hasRoomForStages(dynamics: Dynamics, horizon: number): boolean {
  return horizon <= MOST_STAGES && horizon * dynamics.rewards.length <= MOST_STAGED_VALUES;
}

/** The best controller of one track so far. More is better, in a cost model too. */
export interface Lead {
  readonly graph: PlanGraph;
  readonly value: number;
  readonly nodes: number;
  /** Absent while the value is only the graph's estimate. */
  readonly candidate?: Candidate;
}

interface Lane {
  readonly track: Track;
  /** Whether its plans maximise the objective itself. */
  readonly isFaithful: boolean;
  /** What must be added to its bound for it to bound the objective. */
  readonly excess: number;
  work: number;
  /** What judging its last round cost. */
  overhead: number;
  lead?: Lead;
}

/** The search for a controller and for a bound, one round at a time. A round may be cut short: the last figures hold. */
export class Synthesis {
  /** Proved. More is better, in a cost model too. */
  bound = Infinity;
  readonly dynamics: Dynamics;
  private readonly lanes: Lane[] = [];
  private readonly longHorizon?: LongHorizonBound;
  private readonly outset: number;

  constructor(
    readonly objective: Objective,
    private readonly cap: number,
    private readonly clock: Clock,
  ) {
    const { pomdp, discount } = objective;
    const horizon = discount === 0 ? 1 : objective.horizon;
    const dynamics = (this.dynamics = new Dynamics(pomdp, clock));
    this.outset = valueAtOutset(pomdp);
    const addLane = (track: Track, isFaithful: boolean, excess: number): void => {
      this.lanes.push({ track, isFaithful, excess, work: 0, overhead: 0 });
    };
    if (dynamics.stateCount === 0) {
      this.bound = this.outset;
    } else if (horizon === Infinity) {
      addLane(new Track(dynamics, horizon, discount), discount < 1, 0);
    } else {
      if (hasRoomForStages(dynamics, horizon)) addLane(new Track(dynamics, horizon, discount), true, 0);
      else this.longHorizon = new LongHorizonBound(dynamics, horizon, discount);
      // A controller that does not count steps is smaller, and often about as good.
      const planned = stationaryDiscount({ pomdp, horizon, discount });
      // Past the horizon an endless run could at worst take the least reward at each step.
      const tail = (2 * discount ** horizon * dynamics.largestReward) / (1 - discount);
      if (horizon > 1) addLane(new Track(dynamics, Infinity, planned), false, planned === discount ? tail : Infinity);
    }
    this.noteBound();
    for (const lane of this.lanes) lane.lead = this.leadOf(lane);
  }

  get leads(): Lead[] {
    return this.lanes.flatMap(({ lead }) => lead ?? []).sort((a, b) => b.value - a.value || 0);
  }

  /** The value of the best controller of any size, as far as it is known. */
  get uncappedValue(): number {
    const values = this.lanes.map(({ track, isFaithful }) =>
      isFaithful ? track.improver.graph.value + this.outset : -Infinity,
    );
    return Math.max(...values, this.leads[0]?.value ?? -Infinity);
  }

  get isStaged(): boolean {
    return this.lanes.some(({ track }) => track.horizon < Infinity);
  }

  /** Every run ends before its first step. */
  get isTrivial(): boolean {
    return this.lanes.length === 0;
  }

  advance(): void {
    const { clock } = this;
    const lane = this.lanes.reduce((least, other) => (other.work < least.work ? other : least));
    const began = clock.work;
    // A larger controller than the cap allows is worth having only as something to choose from.
    const work = lane.track.advance(4 * this.cap + 50 * lane.track.improver.graph.arena.groupCount, lane.overhead);
    this.longHorizon?.tighten(work);
    this.noteBound();
    const judging = clock.work;
    const lead = this.leadOf(lane);
    const isEstimate = !lead.candidate && !lane.lead?.candidate;
    if (!lane.lead || isEstimate || lead.value > lane.lead.value) lane.lead = lead;
    lane.overhead = clock.work - judging;
    lane.work += clock.work - began;
  }

  /** Puts the true value in the place of the best lead's estimate, and returns it. */
  confirm(): number {
    const [best] = this.leads;
    const lane = this.lanes.find(({ lead }) => lead === best) as Lane;
    if (!best.candidate) lane.lead = this.judged(best.graph);
    return (lane.lead as Lead).value;
  }

  /** Makes the estimates as close as they can be, which a search that is still gaining does not. */
  refine(): void {
    for (const lane of this.lanes) {
      if (!lane.lead || lane.lead.candidate) continue;
      const graph = lane.lead.graph.copy();
      graph.evaluate(graph.starts);
      lane.lead = { ...lane.lead, graph, value: graph.value + this.outset };
    }
  }

  private leadOf({ track, isFaithful }: Lane): Lead {
    const { graph: working, nodes } = track.improver;
    if (this.cap < Infinity) {
      const { graph, candidate } = fitInto(this.cap, working, this.objective);
      return { graph, candidate, value: candidate.value, nodes: nodeCount(candidate) };
    }
    const graph = working.copy();
    return isFaithful ? { graph, nodes, value: graph.value + this.outset } : this.judged(graph);
  }

  private judged(graph: PlanGraph): Lead {
    const candidate = appraise(controllerOf(graph, findTraffic(graph)), this.objective, this.clock);
    return { graph, candidate, value: candidate.value, nodes: nodeCount(candidate) };
  }

  private noteBound(): void {
    const { outset, dynamics } = this;
    const bounds = this.lanes.map(({ track, excess }) => track.bound + excess);
    const lowest = Math.min(...bounds, this.longHorizon?.value ?? Infinity) + outset * (1 + dynamics.roundingUnit);
    if (lowest < this.bound) this.bound = lowest;
    if (dynamics.pomdp.success) this.bound = Math.min(this.bound, 1);
  }
}
