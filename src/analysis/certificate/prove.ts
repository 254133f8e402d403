// From a result to the claim and the proof of its certificate.
import type { Certificate, Claim, Part } from '../../checker/checker.js';
import type { Engine } from '../../engine/engine.js';
import type { GoalStates } from '../../model/goal.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import type { Allowance } from '../../model/problem.js';
import { SubjectWriter } from './subject.js';
import { VectorMaker, type Bounded } from './vectors.js';

/** An exact proof needs a little more room than the search had. These steps away from the search's δ are tried in turn. */
const STEPS_BACK = [0, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4];
/** The nominal value is bounded to this share of its size, or better. */
const NOMINAL_PRECISION = 1e-10;

export type Proved = Omit<Certificate, 'format' | 'version' | 'source'>;

/** Nothing if the threshold is too close to the worst value to be proved. The engine's problem must be non-sticky. */
export function prove(
  engine: Engine,
  allowance: Allowance,
  outcome: DeltaOutcome,
  goalStates?: GoalStates,
): Proved | undefined {
  const writer = new SubjectWriter(engine.problem, engine.product, goalStates);
  const subject = writer.write();
  const prover = new Prover(engine, new VectorMaker(engine, subject, writer.numberOf));
  const threshold = prover.threshold(allowance, outcome);
  const delta = Number.isFinite(threshold) ? prover.admit(outcome.delta, threshold) : undefined;
  if (delta === undefined) return undefined;
  const deltaUpper = outcome.witnessValue === undefined ? undefined : prover.refute(outcome.deltaUpper, threshold);
  const claim: Claim = {
    delta: String(delta),
    threshold: String(engine.sign * threshold),
    deltaUpper: deltaUpper?.toString(),
    ...lossOf(allowance),
    ...subject.claim,
  };
  return { ...subject, claim, proof: prover.proof };
}

export function lossOf(allowance: Allowance): Pick<Claim, 'loss' | 'lossPercent'> {
  return {
    loss: allowance.kind === 'absolute' ? String(allowance.amount) : undefined,
    lossPercent: allowance.kind === 'relative' ? String(allowance.percent) : undefined,
  };
}

/** Figures are in the engine's sign. */
class Prover {
  readonly proof: Certificate['proof'] = {};

  constructor(
    private readonly engine: Engine,
    private readonly maker: VectorMaker,
  ) {}

  /** For a loss, it is a little stricter than the result's, as it must hold for any nominal value within the bounds. */
  threshold(allowance: Allowance, outcome: DeltaOutcome): number {
    if (allowance.kind === 'threshold') return this.engine.sign * allowance.value;
    const gap = Math.abs(outcome.worstValue - outcome.threshold);
    const bound = (part: Part): number => {
      const found = this.maker.make(part, undefined, (value) => Math.min(gap / 2, NOMINAL_PRECISION * Math.abs(value)));
      return this.keep(part, found, true) && found ? found.bound : NaN;
    };
    const share = allowance.kind === 'relative' ? allowance.percent / 100 : 0;
    let nominal = bound('nominalAtMost');
    if (nominal > 0 && share > 1) nominal = Math.max(bound('nominalAtLeast'), 0);
    const loss = allowance.kind === 'absolute' ? allowance.amount : share * Math.abs(nominal);
    return nominal - loss + roundingOf(Math.abs(nominal) + loss);
  }

  admit(found: number, threshold: number): number | undefined {
    const room = (value: number): number => Math.abs(value - threshold);
    return [...new Set(STEPS_BACK.map((step) => Math.max(found - step, 0)))].find((delta) => {
      const worst = this.maker.make('delta', delta, room);
      if (!this.keep('delta', worst, Number(worst?.bound) >= threshold + roundingOf(threshold))) return false;
      if (!this.engine.problem.pomdp.target) return true;
      const arrival = this.maker.make('arrives', delta, room);
      return this.keep('arrives', arrival, arrival?.bound === 1);
    });
  }

  refute(found: number, threshold: number): number | undefined {
    const room = (value: number): number => Math.abs(value - threshold);
    return [...new Set(STEPS_BACK.map((step) => Math.min(found + step, 1)))].find((delta) => {
      const arrival = this.engine.problem.pomdp.target && this.maker.make('strays', delta, room);
      if (this.keep('strays', arrival, arrival?.bound === 0)) return true;
      const worst = this.maker.make('deltaUpper', delta, room);
      return this.keep('deltaUpper', worst, Number(worst?.bound) < threshold - roundingOf(threshold));
    });
  }

  private keep(part: Part, found: Bounded | undefined, suffices: boolean): boolean {
    if (suffices) this.proof[part] = found?.vector();
    return suffices;
  }
}

/** How far a few operations on doubles of this size, and writing the result as a decimal, can be off. */
function roundingOf(size: number): number {
  return 4 * Number.EPSILON * Math.abs(size);
}
