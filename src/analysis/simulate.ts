import { simulate as runEpisodes } from '../engine/explain/simulate.js';
import { WitnessSensor } from '../engine/explain/witness-sensor.js';
import type { SimulationResult } from '../model/result.js';
import type { SimulateRequest } from './requests.js';
import type { Observer } from './project.js';
import { Inquiry } from './study/inquiry.js';
import { unusedAtDelta } from './study/no-effect.js';
import { requireInRange } from './study/settings.js';

/** Seeded episodes on the nominal model and on the witness, beside the computed values. */
export async function simulate(request: SimulateRequest, observer: Observer<never> = {}): Promise<SimulationResult> {
  const { delta, episodes = 10_000, seed = 1 } = request;
  requireInRange({ delta });
  const inquiry = await Inquiry.open(request, observer);
  const { engine, study, subject } = inquiry;
  const witness = study.locating(() => new WitnessSensor(engine, inquiry.witnessAt(delta)));
  const plan = { episodes, seed };
  return {
    ...subject,
    ...plan,
    warnings: [...subject.warnings, ...unusedAtDelta(request, 'a simulation')],
    delta: delta ?? witness.harm.delta,
    nominal: { computed: engine.nominalValue, ...runEpisodes(study.problem, undefined, plan, engine.clock) },
    witness: { computed: witness.value, ...runEpisodes(study.problem, witness, plan, engine.clock) },
  };
}
