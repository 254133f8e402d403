import { simulate as runEpisodes } from '../../engine/explain/simulate.js';
import { WitnessSensor } from '../../engine/explain/witness-sensor.js';
import type { SimulationResult } from '../../model/result.js';
import type { SimulateRequest } from '../requests.js';
import type { Observer } from '../files/open-file.js';
import { headerOf } from '../study/header.js';
import { Study } from '../study/study.js';
import { unusedAtDelta } from '../study/no-effect.js';
import { requireInRange } from '../study/settings.js';

/** Seeded episodes on the nominal model and on the witness, beside the computed values. */
export async function simulate(request: SimulateRequest, observer: Observer<never> = {}): Promise<SimulationResult> {
  const { delta, episodes = 10_000, seed = 1 } = request;
  requireInRange({ delta });
  const study = await Study.open(request, observer);
  const { engine } = study;
  const header = headerOf(study);
  const witness = study.locating(() => new WitnessSensor(engine, study.witnessAt(delta)));
  const plan = { episodes, seed };
  return {
    ...header,
    ...plan,
    warnings: [...header.warnings, ...unusedAtDelta(request, 'a simulation')],
    delta: delta ?? witness.found.delta,
    nominal: { computed: engine.nominalValue, ...runEpisodes(study.problem, undefined, plan, engine.clock) },
    witness: { computed: witness.value, ...runEpisodes(study.problem, witness, plan, engine.clock) },
  };
}
