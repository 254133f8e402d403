import { simulate as runEpisodes } from '../../engine/explain/simulate.js';
import { tracesOf } from '../../engine/explain/traces.js';
import { WitnessModel } from '../../engine/explain/witness.js';
import { isOpenEnded } from '../../engine/product/product.js';
import { RUNS_TOO_LONG } from '../../engine/rules.js';
import { counted } from '../../model/counts.js';
import { refuse } from '../../model/diagnostic.js';
import type { SimulationResult } from '../../model/result.js';
import type { SimulateRequest } from '../requests.js';
import type { Observer } from '../files/open-file.js';
import { headerOf } from '../study/header.js';
import { refuseRival } from '../study/rival.js';
import { sourcesOf } from '../study/sources.js';
import { Study } from '../study/study.js';
import { unusedAtDelta } from '../study/no-effect.js';
import { requireInRange } from '../study/settings.js';
import { advice, worded } from '../../model/audience.js';
import { witnessOrMiss } from './missed.js';

const DEFAULT_EPISODES = 10_000;
const FEWEST_EPISODES = 30;
/** Some seconds' worth by default, and some minutes' where the episodes are asked for. */
const USUAL_STEPS = 5e7;
const MOST_STEPS = 5e9;

/** Without a horizon or a discount, a run may take any number of `steps`. */
function episodesFor(asked: number | undefined, steps: number): number {
  const episodes = asked ?? Math.max(Math.min(Math.floor(USUAL_STEPS / steps), DEFAULT_EPISODES), FEWEST_EPISODES);
  if (episodes * steps <= MOST_STEPS) return episodes;
  const length = `A run takes about ${counted(Math.round(steps), 'step')}, too many for ${counted(episodes, 'episode')}.`;
  const less = advice({ command: ', a smaller --delta or fewer --episodes', editor: ' or a smaller δ' });
  return refuse(RUNS_TOO_LONG, worded`${length} Give a horizon${less}.`);
}

/** Seeded episodes on the nominal model and on the witness, beside the computed values. */
export async function simulate(request: SimulateRequest, observer: Observer<never> = {}): Promise<SimulationResult> {
  const { delta, seed = 1 } = request;
  requireInRange({ delta });
  const study = await Study.open(request, observer);
  refuseRival(study.declarations, request, 'a simulation or a trace follows the runs of only one');
  const { engine } = study;
  const header = headerOf(study);
  const { witness: found, miss, refusal } = witnessOrMiss(study, header, delta);
  const witness = study.locating(() => new WitnessModel(engine, found));
  const nominal = isOpenEnded(study.problem) ? WitnessModel.nominal(engine) : undefined;
  const steps = nominal ? Math.max(nominal.expectedSteps(), witness.expectedSteps()) : 0;
  const episodes = study.locating(() => episodesFor(request.episodes, steps));
  const plan = { episodes, seed };
  const fewer = `A run takes about ${counted(Math.round(steps), 'step')}, so there are fewer episodes than usual.`;
  return {
    ...header,
    ...plan,
    notes: [...header.notes, ...(episodes < (request.episodes ?? DEFAULT_EPISODES) ? [fewer] : [])],
    // A miss is still an error, though there are runs to show.
    warnings: [...(refusal ? [refusal] : []), ...header.warnings, ...unusedAtDelta(request, 'a simulation')],
    traces: request.trace ? (miss?.traces(seed) ?? tracesOf(engine, witness, seed, sourcesOf(study))) : undefined,
    missed: miss?.missed,
    delta: delta ?? witness.found.delta,
    nominal: { computed: engine.nominalValue, ...runEpisodes(study.problem, nominal, plan, engine.budget) },
    witness: { computed: witness.value, ...runEpisodes(study.problem, witness, plan, engine.budget) },
  };
}
