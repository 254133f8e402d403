import type { BlockDeclaration, ModelDeclaration } from '../../language/program.js';
import { NO_LOSS } from '../../language/rules.js';
import { diagnose, InputError, refuse, type Fix, type Place, type Rule } from '../../model/diagnostic.js';
import { hasGoal } from '../../model/goal.js';
import { enforceLimit, type Limits } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import type { Allowance, Problem, Settings } from '../../model/problem.js';
import { settingProblem, wordProblem, type NumericSetting } from '../../model/setting-ranges.js';
import { ALL_SETTINGS, SETTINGS } from '../../model/settings.js';
import { quote } from '../../model/quote.js';
import { sweepUnder } from '../../model/sweep.js';
import { BAD_REQUEST, NO_DISCOUNT } from '../rules.js';
import { withPlainThreshold } from './percent-threshold.js';
import { advice, worded, type Words } from '../../model/audience.js';
import { CERTAIN } from '../../model/uncertainty.js';

/** Stands in for a discount of 1 where the horizon is endless. */
export const NEARLY_UNDISCOUNTED = 1 - 1e-6;

/** All of a problem but its controller. */
export type Setting = Omit<Problem, 'controller'>;

/** What a solver knows of a setting: the model and the discount, wherever that was given. */
export function nominalSetting({ pomdp, discount }: Pick<Setting, 'pomdp' | 'discount'>, horizon = Infinity): Setting {
  const finite = horizon < Infinity ? discount : Math.min(discount, NEARLY_UNDISCOUNTED);
  return { pomdp, horizon, discount: finite, uncertainty: CERTAIN };
}

/** A model's lines, a block's over them and a request's overrides over both; and where to point when one of them is at fault. */
export class AppliedSettings {
  readonly values: Settings;
  /** The model's own lines, and those of them that nothing overrides. */
  readonly own: Settings;
  readonly inherited: Settings;
  private readonly block?: BlockDeclaration;
  private readonly model: ModelDeclaration;

  constructor(
    { block, model }: { readonly block?: BlockDeclaration; readonly model: ModelDeclaration },
    private readonly overrides: Settings,
    private readonly home: Place,
  ) {
    [this.block, this.model] = [block, model];
    this.checkOverrides();
    const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
    const constants = { ...block?.settings.constants, ...overrides.constants };
    // A `perturb` of null undoes the block's, so that every row moves.
    const undone = overrides.perturb === null ? { perturb: undefined } : {};
    const asked: Settings = { ...block?.settings, ...given, ...undone, constants, sweep: undefined };
    this.own = model.question?.settings(constants) ?? {};
    this.inherited = leftOver(this.own, asked);
    this.values = withPlainThreshold({ ...asked, ...this.inherited });
    this.refuseSweep();
  }

  /** Leaves out what the model's own lines give already. */
  withoutInherited(settings: Settings): Settings {
    const isOwn = ([key, value]: [string, unknown]): boolean => value !== this.inherited[key as keyof Settings];
    return Object.fromEntries(Object.entries(settings).filter(isOwn));
  }

  /** Whether a request gives it, and not the block. */
  isOverridden(setting: keyof Settings): boolean {
    return this.overrides[setting] !== undefined;
  }

  placeOf(setting: keyof Settings): Place {
    if (setting in this.inherited) return this.model.question?.places[setting] ?? this.home;
    return (!this.isOverridden(setting) && this.block?.settingPlaces[setting]) || this.home;
  }

  /** Offers to write `line` into the block, if there is one. */
  fix(setting: keyof Settings, line: string, title: string): Fix[] {
    return this.block ? [{ title, edits: [this.block.setLine(setting, line)] }] : [];
  }

  /** Without a bound of its own, a lead must stay at least 0. */
  get hasAllowance(): boolean {
    return (this.values.allowance ?? this.values.beats) !== undefined;
  }

  allowance(): Allowance {
    if (this.hasAllowance) return this.values.allowance ?? { kind: 'threshold', value: 0 };
    const message = !hasGoal(this.values)
      ? worded`Say how much value may be lost: add a line such as "loss 5%" to a robustness block${advice({ command: ', or pass --loss 5% or --threshold V', editor: '' })}.`
      : worded`Say what chance is good enough: add a line such as "value >= 0.95" to a robustness block${advice({ command: ', or pass --threshold 0.95', editor: '' })}.`;
    return this.refuse(NO_LOSS, message, 'allowance', []);
  }

  /** `ownHorizon` is that of a finite-horizon policy. */
  setting(pomdp: Pomdp, limits: Limits, ownHorizon?: number): Omit<Setting, 'uncertainty'> {
    const { horizon = ownHorizon ?? Infinity } = this.values;
    const discount = (pomdp.success ?? pomdp.target) ? 1 : (this.values.discount ?? pomdp.discount);
    if (discount === undefined) {
      const orFlag = advice({ command: ', or pass --discount', editor: '' });
      const message = worded`The model gives no discount. Add a line such as "discount 0.95"${orFlag}. If runs end by themselves, the discount may be 1.`;
      this.refuse(
        NO_DISCOUNT,
        message,
        'discount',
        this.fix('discount', 'discount 0.95', "Add 'discount 0.95', so that later steps count less"),
      );
    }
    if (ownHorizon !== undefined && pomdp.target) {
      const message = `The policy covers only ${ownHorizon} steps, but 'until' counts every step up to its condition. Use a policy that has no horizon, or ask for a chance with 'reach'.`;
      this.refuse(BAD_REQUEST, message, 'until', []);
    }
    if (ownHorizon !== undefined && horizon > ownHorizon) {
      this.refuse(
        BAD_REQUEST,
        `The policy covers ${ownHorizon} steps, not ${horizon}. Shorten the horizon.`,
        'horizon',
        [],
      );
    }
    if (horizon < Infinity)
      enforceLimit(limits, 'horizon', horizon, `The horizon is ${horizon}`, this.placeOf('horizon'));
    return { pomdp, horizon, discount };
  }

  /** A sweep is taken apart before this, into requests that each give its constants a value. */
  private refuseSweep(): void {
    const swept = Object.keys(sweepUnder(this.block?.settings, this.overrides) ?? {}).at(0);
    if (swept === undefined) return;
    const wayOut = advice({
      command: 'Choose one value with --set, or use run, evaluate, simulate or report. In a program, call sweep().',
      editor: "Use a block that gives it one value, with 'with'.",
    });
    const message = worded`'sweep' asks a question for each value of ${quote(swept)}, but this works on one question only. ${wayOut}`;
    refuse(BAD_REQUEST, message, this.placeOf('sweep'));
  }

  private checkOverrides(): void {
    for (const key of Object.keys(this.overrides)) requireOneOf('name of a setting', key, Object.keys(SETTINGS));
    for (const [key, setting] of ALL_SETTINGS) {
      const value = this.overrides[key];
      const isNone = value === undefined || (value === null && (key === 'perturb' || key === 'constants'));
      const problem = isNone ? undefined : setting.problem(value);
      if (problem) refuse(BAD_REQUEST, problem);
    }
  }

  private refuse(rule: Rule, message: Words, setting: keyof Settings, fixes: readonly Fix[]): never {
    throw new InputError([diagnose({ ...rule, severity: 'error' }, message, this.placeOf(setting), fixes)]);
  }
}

/** The lines of a model that are not asked anew. `until` goes with none of the others, so either side sets the other aside. */
function leftOver(own: Settings, asked: Settings): Settings {
  const isAside = (key: keyof Settings): boolean =>
    key === 'until' ? hasGoal(asked) || asked.horizon !== undefined : asked.until !== undefined;
  const keys = (Object.keys(own) as (keyof Settings)[]).filter(
    (key) => own[key] !== undefined && asked[key] === undefined && !isAside(key),
  );
  return Object.fromEntries(keys.map((key) => [key, own[key]]));
}

/** Programs without types can pass anything, and a misspelt word must not pass for the default. */
export function requireOneOf(name: string, value: string | undefined, words: readonly string[]): void {
  const problem = value === undefined ? undefined : wordProblem(name, value, words);
  if (problem) refuse(BAD_REQUEST, problem);
}

export function requireInRange(values: Partial<Record<NumericSetting, number>>): void {
  for (const [name, value] of Object.entries(values)) {
    const problem = value === undefined ? undefined : settingProblem(name as NumericSetting, value);
    if (problem) refuse(BAD_REQUEST, problem);
  }
}
