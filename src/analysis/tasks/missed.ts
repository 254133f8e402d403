// What can still be said of a block whose threshold is missed at δ = 0.
import { Engine, type Witnessed } from '../../engine/engine.js';
import { costliestDraw } from '../../engine/explain/costliest-draw.js';
import { explain } from '../../engine/explain/explain.js';
import { tracesOf } from '../../engine/explain/traces.js';
import { WitnessModel } from '../../engine/explain/witness.js';
import { Mirror } from '../../engine/needs/mirror.js';
import { findNeeds } from '../../engine/needs/needs.js';
import type { Witness } from '../../engine/search/brackets.js';
import { worded } from '../../model/audience.js';
import { attempt, InputError, reworded, wordingOf, type Diagnostic } from '../../model/diagnostic.js';
import type { ActionSensitivity } from '../../model/explanation.js';
import { Cancelled } from '../../model/limits.js';
import { describeNeeds, formatNeed } from '../../model/miss-figures.js';
import type { Miss, MissExplanation, Need, Needs } from '../../model/miss.js';
import type { ResultHeader } from '../../model/result.js';
import type { Traces } from '../../model/trace.js';
import { withBalls } from '../../model/uncertainty.js';
import type { RunRequest } from '../requests.js';
import { Deadline } from '../study/deadline.js';
import { sourcesOf } from '../study/sources.js';
import type { Study } from '../study/study.js';

const SEARCHING = 'The threshold is missed. Finding what it would take';

/** A miss, looked into. Its searches all end by `deadline`. */
export class MissedStudy {
  readonly missed: Miss;
  /** The best model found. Where only the ranges fall short, it is the worst one within them. */
  readonly witness: Witness;
  /** Unless only the ranges fall short. */
  private mirror?: Mirror;

  constructor(
    private readonly study: Study,
    miss: Miss,
    question: ResultHeader,
    private readonly deadline: Deadline,
  ) {
    const found = miss.ranged ? undefined : this.search(miss.threshold);
    this.witness = found?.witness ?? study.engine.worstWithinRanges;
    this.missed = { name: question.name, constants: question.constants, ...miss, needs: found?.outcome, question };
  }

  /** Nothing if it is stopped. */
  explanation(hasTraces = false): MissExplanation | undefined {
    const { study, witness, mirror } = this;
    const needs = new Map<string, Need>();
    const ownDelta = (action: number, among: number): ActionSensitivity['own'] => {
      const need = among > 1 ? this.needOf(action, among - needs.size) : this.missed.needs;
      const { status = 'bounded', delta, deltaLower = 0 } = need ?? {};
      if (need) needs.set(study.problem.pomdp.actions[action], { status, delta, deltaLower });
      return { status, delta: deltaLower, deltaUpper: delta ?? 1 };
    };
    study.opened.onActivity?.('Finding which probabilities matter most');
    try {
      const explanation = explain(mirror ?? study.engine, witness, witness.delta, { ...sourcesOf(study), ownDelta });
      const actions = explanation.actions.flatMap(({ action, atZero, atDelta }) => {
        const need = needs.get(action);
        return need ? [{ action, atZero, atDelta, needs: need }] : [];
      });
      // A lead belongs to no single run.
      return { ...explanation, actions, traces: hasTraces && !study.problem.pomdp.lead ? this.traces(1) : undefined };
    } catch (error) {
      if (error instanceof Cancelled) return undefined;
      throw error;
    }
  }

  /** Runs under the model that misses. Without a goal, a run fails by the draw that the witness gains most by making rarer. */
  traces(seed: number): Traces {
    const { study, mirror, witness } = this;
    const { engine } = study;
    if (!mirror) return tracesOf(engine, new WitnessModel(engine, witness), seed, sourcesOf(study));
    const blamed = costliestDraw(mirror, new WitnessModel(mirror, witness), -1);
    return tracesOf(engine, WitnessModel.nominal(engine), seed, sourcesOf(study), blamed);
  }

  private search(threshold: number): Witnessed<Needs> {
    const { opened, engine } = this.study;
    let said = '';
    const say = (text: string): void => void (text !== said && opened.onActivity?.((said = text)));
    say(SEARCHING);
    this.mirror = new Mirror(engine);
    const onProgress = (sofar: Need): void => say(`${SEARCHING}: ${formatNeed(sofar)}`);
    return findNeeds(this.mirror, threshold, { ...this.deadline.options(), onProgress });
  }

  /** With only one action's rows moving. It shares the time that is left with the `waiting` actions, of which it is one. */
  private needOf(action: number, waiting: number): Need | undefined {
    const { problem, opened } = this.study;
    const { needs, threshold } = this.missed;
    // What all rows cannot do together, one action's rows cannot do alone.
    if (!needs || needs.delta === null) return needs;
    const options = this.deadline.options(waiting);
    if (options.timeout <= 0) return { status: 'bounded', deltaLower: needs.deltaLower };
    const alone = new Engine(withBalls(problem, { drift: { actions: [action] } }), opened);
    return findNeeds(new Mirror(alone), threshold, options).outcome;
  }
}

/** The same refusal. Where it is for a missed threshold, it also says what it would take. */
export function withWhatItTakes(
  refusal: InputError,
  study: Study,
  question: ResultHeader,
  { explain: isExplained, trace }: RunRequest,
  deadline: Deadline,
): InputError {
  const [diagnostic] = refusal.diagnostics;
  const miss = diagnostic.missed;
  if (!miss) return refusal;
  return study.locating(() => {
    const looked = new MissedStudy(study, miss, question, deadline);
    const explanation =
      isExplained && looked.missed.needs?.shortfall !== 'stopped' ? looked.explanation(trace) : undefined;
    return new InputError([explained(diagnostic, { ...looked.missed, explanation }, question)]);
  });
}

function explained(diagnostic: Diagnostic, missed: Miss, question: ResultHeader): Diagnostic {
  const message = worded`${wordingOf(diagnostic)} ${describeNeeds(missed, question).join(' ')}`;
  return { ...reworded(diagnostic, message), missed };
}

/** The worst case at `delta`, or at the admissible δ. Where there is none, the witness of the miss. */
export function witnessOrMiss(
  study: Study,
  question: ResultHeader,
  delta: number | undefined,
): { witness: Witness; miss?: MissedStudy; refusal?: Diagnostic } {
  const deadline = new Deadline(study);
  const witness = attempt(() => study.witnessAt(delta));
  if (!(witness instanceof InputError)) return { witness };
  const [diagnostic] = witness.diagnostics;
  const { missed } = diagnostic;
  if (!missed) throw witness;
  const miss = study.locating(() => new MissedStudy(study, missed, question, deadline));
  return { witness: miss.witness, miss, refusal: explained(diagnostic, miss.missed, question) };
}
