import { ENDLESS_SUM, NO_CLEAR_VALUE, RUNS_TOO_LONG } from '../../engine/rules.js';
import type { CompiledModel } from '../../language/program.js';
import { TERMINAL_REWARD } from '../../language/rules.js';
import { attempt, InputError, type Diagnostic, type Place } from '../../model/diagnostic.js';
import type { GoalStates } from '../../model/goal.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { Drift, ModelRanges, UncertainRows, Uncertainty } from '../../model/uncertainty.js';
import type { OpenFile } from '../files/open-file.js';
import type { StudyRequest } from '../requests.js';
import { GOAL_NEVER_MET, NO_EFFECT } from '../rules.js';
import { askedModel } from './goal.js';
import { locating } from './locating.js';
import { perturbedActions, perturbedParts, type PerturbedAction } from './perturbed.js';
import { modelRanges } from './ranges.js';
import { AFFORDABLE_STATES, modelFor, type OnDemand } from './reached-model.js';
import { rivalIn, type Rival } from './rival.js';
import type { Declarations } from './select.js';
import { AppliedSettings, type Setting } from './settings.js';
import { variedParts, withVariedStates } from './varied.js';

const NEED_A_HORIZON: readonly string[] = [ENDLESS_SUM.code, NO_CLEAR_VALUE.code, RUNS_TOO_LONG.code];
/** These say that no state or row is of some kind, which a part of the model cannot show. */
const NEED_THE_WHOLE: readonly string[] = [GOAL_NEVER_MET.code, NO_EFFECT.code, TERMINAL_REWARD.code];
const ONLY_REACHED = 'Only the states that this controller reaches were checked.';

/** As much of a study as needs no controller: a model under a request's settings. */
export class ModelStudy {
  readonly settings: AppliedSettings;
  /** As declared; on demand, perhaps only the part that the controller reaches. */
  readonly model: CompiledModel;
  /** Without the states that only varied constants reach, so with the numbers that an imported policy knows. */
  protected readonly declaredPomdp: Pomdp;
  /** Where a fault that has no line of its own is reported. */
  readonly home: Place;
  readonly modelWarnings: readonly Diagnostic[];
  readonly goalStates?: GoalStates;
  readonly rival?: Rival;
  /** What `perturb` names, in the order of the model's actions. */
  readonly perturbed?: readonly PerturbedAction[];
  /** Those of the model's counts and written ranges, whether or not the question heeds them. */
  readonly ranges: ModelRanges;
  private readonly asked: Pomdp;
  private readonly uncertainty: Uncertainty;

  constructor(
    readonly opened: OpenFile,
    readonly request: StudyRequest,
    readonly declarations: Declarations,
    onDemand?: OnDemand,
  ) {
    const { block, controller, model } = declarations;
    this.home = (block ?? controller ?? model).place;
    this.settings = new AppliedSettings(declarations, request.overrides ?? {}, this.home);
    this.rival = rivalIn(opened, declarations, this.settings);
    const declared = modelFor(opened, declarations, this.settings, onDemand, this.rival);
    this.declaredPomdp = declared.pomdp;
    this.model = withVariedStates(declared, this.settings, opened);
    this.ranges = modelRanges(this.model, this.settings.values.confidence);
    const varied = variedParts(this.model, this.settings, opened);
    const perturbed = perturbedActions(this.model, this.settings, opened);
    this.perturbed = perturbed?.actions;
    this.uncertainty = varied ? { kind: 'constants', varied: varied.parts } : this.uncertainRows();
    const { pomdp, goalStates, warnings } = askedModel(this.model, this.settings, opened);
    this.goalStates = goalStates;
    this.asked = pomdp;
    const all = [...this.model.diagnostics, ...warnings, ...((varied ?? perturbed)?.warnings ?? [])];
    this.modelWarnings = this.model.isPartial && !onDemand?.widenedFor ? this.confirmed(all) : all;
  }

  private uncertainRows(): UncertainRows {
    const {
      variant = this.rival ? 'sticky' : 'nonsticky',
      floor = 0,
      support = 'closed',
      drift: tables = ['sensor'],
    } = this.settings.values;
    const drift: Drift = { tables, floor, support, ...perturbedParts(this.model.pomdp, this.perturbed) };
    return { kind: 'rows', variant, ranges: this.ranges, drift };
  }

  /** Asks the whole model about what its part suggests, if that is affordable. If not, keeps what is said of the part alone. */
  private confirmed(warnings: readonly Diagnostic[]): readonly Diagnostic[] {
    const { opened, request, declarations } = this;
    if (!warnings.some(({ code }) => NEED_THE_WHOLE.includes(code))) return warnings;
    const whole = attempt(
      () =>
        opened.compileUpTo(AFFORDABLE_STATES, declarations.model, this.settings.values.constants) &&
        new ModelStudy(opened, request, declarations),
    );
    if (whole && !(whole instanceof InputError)) return whole.modelWarnings;
    return warnings
      .filter(({ code }) => code !== NO_EFFECT.code)
      .map((warning) =>
        warning.code === TERMINAL_REWARD.code ? { ...warning, message: `${warning.message} ${ONLY_REACHED}` } : warning,
      );
  }

  /** With a goal, its model is the one whose value is the chance. `ownHorizon` is that of a finite-horizon policy. */
  setting(ownHorizon?: number): Setting {
    return { ...this.settings.setting(this.asked, this.opened.limits, ownHorizon), uncertainty: this.uncertainty };
  }

  /** Runs engine work, which knows no files, and gives a place to what it refuses. */
  locating<T>(work: () => T, place: Place = this.home): T {
    const { settings } = this;
    return locating(work, place, (diagnostic) =>
      NEED_A_HORIZON.includes(diagnostic.code) && !diagnostic.place
        ? {
            ...diagnostic,
            place: settings.placeOf('discount'),
            fixes: settings.fix('horizon', 'horizon 100', "Ask about the first 100 steps only: add 'horizon 100'"),
          }
        : diagnostic,
    );
  }
}
