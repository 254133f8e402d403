import { Pace } from './pace.js';
import type { Probe } from './threshold.js';

/** The first step up from the start. Small, because nearby values make good warm starts. */
const FIRST_STEP = 0.01;
/** Interpolation closes in on a smooth curve from one side, and is done within this many probes. */
const PROBES_ON_TRUST = 5;

/**
 * Narrows in on the largest δ whose probe is not below the threshold: inverse quadratic interpolation, with bisection
 * whenever the steps or the bracket fail to shrink. So any six probes halve the bracket, whatever the values. It tries
 * δ = 1 only when the values point there.
 */
export class RootFinder {
  /** The highest probe that is not below the threshold. */
  low: Probe;
  /** The lowest that is, or that is blind. */
  high?: Probe;
  private readonly recent: Probe[];
  private readonly steps = [Infinity, Infinity];
  private readonly pace = new Pace(PROBES_ON_TRUST);

  constructor(start: Probe, high?: Probe) {
    this.low = start;
    this.high = high;
    this.recent = high ? [start, high] : [start];
  }

  /** Probes until the bracket is within `tolerance`, or δ = 1 is not below. */
  narrow(tolerance: number, probeAt: (delta: number, last: Probe) => Probe): void {
    for (let delta = this.next(tolerance); delta !== undefined; delta = this.next(tolerance)) {
      const probe = probeAt(delta, this.last);
      if (probe.standing === 'below' || probe.standing === 'blind') this.high = probe;
      else this.low = probe;
      if (this.recent.push(probe) > 3) this.recent.shift();
    }
  }

  private get last(): Probe {
    return this.recent[this.recent.length - 1];
  }

  private next(tolerance: number): number | undefined {
    const low = this.low.delta;
    const high = this.high?.delta;
    if (high === undefined ? low === 1 : high - low <= tolerance) return undefined;
    const top = high ?? 1;
    if (this.pace.lags(top - low)) return this.take(top - low <= tolerance ? 1 : (low + top) / 2);
    if (this.recent.length === 1) return Math.min(low + FIRST_STEP, 1);
    const estimate = this.estimateRoot(low, top, 0.1 * tolerance);
    // A probe on the root itself would need endless precision. Aim just beside it, to pull in the farther end.
    const aside = (top - estimate > estimate - low || high === undefined ? 0.3 : -0.3) * tolerance;
    const aim = Math.min(estimate + aside, 1);
    if (Math.abs(aim - this.last.delta) < this.steps[0] / 2) return this.take(aim);
    return this.take(high === undefined ? 1 : (low + high) / 2);
  }

  private take(delta: number): number {
    this.steps.push(Math.abs(delta - this.last.delta));
    this.steps.shift();
    return delta;
  }

  /** NaN when no interpolation lands within `slack` of the bracket. */
  private estimateRoot(low: number, high: number, slack: number): number {
    const candidates = [this.recent, this.recent.slice(-2), ...(this.high ? [[this.low, this.high]] : [])];
    const root = candidates.map(inverseInterpolation).find((delta) => delta >= low - slack && delta <= high + slack);
    return root === undefined ? NaN : Math.min(Math.max(root, low), high);
  }
}

/** Where the polynomial through the probes, taken as δ against gap, has a gap of 0. */
function inverseInterpolation(probes: readonly Probe[]): number {
  const origin = probes[probes.length - 1].delta;
  let root = origin;
  for (const probe of probes) {
    let term = probe.delta - origin;
    for (const other of probes) if (other !== probe) term *= other.gap / (other.gap - probe.gap);
    root += term;
  }
  return root;
}
