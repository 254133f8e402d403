import type { Budget } from '../../budget.js';
import { UnclearValue } from '../../endless.js';
import { Occurrences } from '../../values/occurrences.js';
import type { Product } from '../../product/product.js';
import type { DeltaBracket, Witness, ValueBracket } from '../brackets.js';
import { RootFinder } from '../root-finder.js';
import type { Probe, Threshold } from '../threshold.js';
import { Evaluator } from '../../values/evaluator.js';
import type { Solver } from '../../values/solver.js';
import { BoxJudge, type Bounds } from './box-judge.js';
import type { Family } from './family.js';
import { LocalSearch, type Candidate } from './local-search.js';
import { pursue, type Claim, type Claims } from './proof.js';
import type { Space } from './space.js';

/** The searches in which nature picks one model of a family, once. They go on from whatever is proved already. */
export class BranchAndBound {
  private readonly family: Family;
  private readonly space: Space;
  private readonly localSearch: LocalSearch;
  private readonly judge: BoxJudge;
  /** The last local minimum, from which the next descent starts. */
  private latest: { delta: number; point: Float64Array };
  /** The last witness. Its basin may be another than that of `latest`. */
  private breach?: Float64Array;

  /** `solver` keeps all its stages. */
  constructor(
    product: Product,
    familyOf: (occurrences: Occurrences) => Family,
    solver: Solver,
    private readonly budget: Budget,
    bounds: Bounds,
  ) {
    const occurrences = new Occurrences(product, solver.stages);
    this.family = familyOf(occurrences);
    this.space = this.family.space;
    this.localSearch = new LocalSearch(this.family, occurrences, new Evaluator(solver));
    this.judge = new BoxJudge(product, this.family, occurrences, this.localSearch, budget, bounds);
    this.latest = { delta: 1, point: this.space.nominal() };
  }

  get boxes(): number {
    return this.judge.boxes;
  }

  /** Looks for one fixed model that breaks the threshold just past the bracket's lower end. */
  probeLowerEnd(threshold: Threshold, bracket: DeltaBracket): Probe {
    return this.probe(Math.min(bracket.lower + 0.99 * bracket.tolerance, 1), threshold, bracket);
  }

  /** `start` is a probe that broke nothing. */
  searchDelta(start: Probe, threshold: Threshold, bracket: DeltaBracket): void {
    const lowerWitness = (low: Probe, high?: Probe): void =>
      new RootFinder(low, high).narrow(bracket.tolerance / 4, (delta) => this.probe(delta, threshold, bracket));
    /** How far under the witness the full claim stays. It grows when floating point cannot decide. */
    let setback = 0;
    // As in the non-sticky search, a value that ties with the threshold over the whole ball is admissible.
    const doubt = 8 * (threshold.error + start.error);
    let seeksTie = false;
    const giveWay = (delta: number): void => {
      if (delta === 1 && !seeksTie && threshold.allowsTie(doubt)) seeksTie = true;
      else setback = 4 * Math.max(bracket.upper - delta, bracket.tolerance);
    };
    const claimAt = (delta: number): Claim => {
      const proveAbove = threshold.value + (delta === 1 && seeksTie ? -doubt : threshold.error);
      return {
        box: this.space.ball(delta),
        hint: this.scaledStart(delta),
        proveAbove,
        refuteBelow: threshold.value - threshold.error,
        onProved: () => bracket.admit(delta, proveAbove),
        onUndecided: (centre) => {
          throwIfUnclear(delta, centre);
          giveWay(delta);
        },
        onRefuted: (witness) => {
          this.refute(delta, witness, bracket);
          if (bracket.isClosed) return;
          // The new basin may reach further down than the probes that missed it.
          const low = this.probeLowerEnd(threshold, bracket);
          if (!bracket.isClosed) lowerWitness(low, threshold.compare(delta, witness));
        },
      };
    };
    const ceiling = (): number => bracket.upper - Math.max(setback, bracket.witness ? 0.95 * bracket.tolerance : 0);
    lowerWitness(start);
    pursue(
      {
        full: () => (bracket.isClosed || ceiling() <= bracket.lower ? undefined : claimAt(ceiling())),
        partial: (share) => claimAt(bracket.lower + share * (ceiling() - bracket.lower)),
        width: () => ceiling() - bracket.lower,
      },
      this.judge,
      this.budget,
    );
  }

  /** Narrows the bracket on the worst value at `delta`, with about `mostWork` for the proof. */
  searchValue(delta: number, bracket: ValueBracket, mostWork = Infinity): void {
    const descend = (): void => bracket.attain(this.worstFound(delta));
    let setback = 0;
    const allowedGap = (): number => bracket.allowedGap(bracket.witness.value);
    const ceiling = (): number => bracket.witness.value - Math.max(setback, 0.95 * allowedGap());
    const claimOf = (bound: number): Claim => ({
      box: this.space.ball(delta),
      hint: this.latest.point,
      proveAbove: bound,
      refuteBelow: bracket.witness.value - 0.25 * Math.max(setback, allowedGap()),
      onProved: () => bracket.prove(bound),
      onUndecided: (centre) => {
        throwIfUnclear(delta, centre);
        setback = 4 * Math.max(bracket.witness.value - bound, Number.MIN_VALUE);
      },
      onRefuted: (witness) => {
        bracket.attain(this.witnessOf(delta, witness));
        this.latest = { delta, point: witness.point };
        descend();
      },
    });
    // Where non-sticky nature can make the loss endless, there is no bound yet to go from.
    const from = (): number => Math.max(bracket.lower, ceiling() - 1e6 * allowedGap() - 2 * Math.abs(ceiling()));
    const claims: Claims = {
      full: () => (bracket.isClosed || ceiling() <= bracket.lower ? undefined : claimOf(ceiling())),
      partial: (share) => claimOf(from() + share * (ceiling() - from())),
      width: () => ceiling() - from(),
    };
    descend();
    this.budget.ration(mostWork, () => pursue(claims, this.judge, this.budget));
  }

  worstFound(delta: number): Witness {
    return this.witnessOf(delta, this.descend(delta));
  }

  /** A probe that is not `below` proves nothing: the search is local. */
  private probe(delta: number, threshold: Threshold, bracket: DeltaBracket): Probe {
    let candidate = this.descend(delta);
    if (this.breach && threshold.compare(delta, candidate).standing !== 'below') {
      const nearWitness = this.localSearch.descend(this.space.ball(delta), this.breach);
      if (nearWitness.value < candidate.value) candidate = nearWitness;
    }
    const probe = threshold.compare(delta, candidate);
    if (probe.standing === 'below') this.refute(delta, candidate, bracket);
    return probe;
  }

  private refute(delta: number, witness: Candidate, bracket: DeltaBracket): void {
    bracket.refute(this.witnessOf(delta, witness));
    this.latest = { delta, point: witness.point };
    this.breach = witness.point;
  }

  private descend(delta: number): Candidate {
    const candidate = this.localSearch.descend(this.space.ball(delta), this.scaledStart(delta));
    if (delta > 0) this.latest = { delta, point: candidate.point };
    return candidate;
  }

  /** The last minimum, stretched so that what lay on its ball's edge lies on the edge of this one. */
  private scaledStart(delta: number): Float64Array {
    const { point } = this.latest;
    const stretch = delta / this.latest.delta;
    return this.space.nominal().map((nominal, entry) => nominal + stretch * (point[entry] - nominal));
  }

  private witnessOf(delta: number, { point, value, error }: Candidate): Witness {
    return { delta, value: value + error, ...this.family.describe(point, delta) };
  }
}

function throwIfUnclear(delta: number, { value, cycle }: Candidate): void {
  if (cycle && Number.isNaN(value)) throw new UnclearValue(delta, cycle);
}
