import type { CompiledModel } from '../../language/program.js';
import { VALUES_LEFT_OUT } from '../../language/rules.js';
import { diagnose, InputError, refuse, type Diagnostic } from '../../model/diagnostic.js';
import type { WorkContext } from '../../model/limits.js';
import { hasGoal } from '../../model/goal.js';
import type { Settings } from '../../model/problem.js';
import { quote } from '../../model/quote.js';
import { wordOf } from '../../model/settings.js';
import { boundsOver, boundsThroughout } from '../../model/intervals.js';
import { coordinatesOf, inOrder, valuesAt, type VariedParts } from '../../model/varied.js';
import { BAD_REQUEST, NO_EFFECT, RANGES_HELD } from '../rules.js';
import { locating } from './locating.js';
import type { AppliedSettings } from './settings.js';
import { advice, optionName, worded } from '../../model/audience.js';

/** Why a setting makes no sense beside `vary`, for the values that make none. */
function conflictsOf({
  variant,
  floor,
  support,
  drift,
  perturb,
  confidence,
}: Settings): [keyof Settings, unknown, string][] {
  return [
    ['variant', variant === 'nonsticky', 'the constants are fixed for the whole run'],
    ['floor', floor, 'the constants alone say how far a probability falls'],
    ['support', support === 'open', 'the constants alone say which observations can occur'],
    ['drift', drift, 'the constants alone say which probabilities change'],
    ['perturb', perturb, 'the constants alone say which probabilities change'],
    ['confidence', confidence, 'counts are held at their observed proportions'],
  ];
}

/** The model with every state and move that some values of the varied constants allow. */
export function withVariedStates(model: CompiledModel, settings: AppliedSettings, context: WorkContext): CompiledModel {
  const { vary } = settings.values;
  return (vary && locating(() => model.widened?.(vary, context), settings.placeOf('vary'))) ?? model;
}

/** The model as a function of the constants that the settings vary, if they vary any. */
export function variedParts(
  model: CompiledModel,
  settings: AppliedSettings,
  context: WorkContext,
): { parts: VariedParts; warnings: Diagnostic[] } | undefined {
  const { vary } = settings.values;
  if (!vary) return undefined;
  const conflicts = conflictsOf(settings.values).filter(([, isGiven]) => isGiven);
  if (conflicts.length > 0) throw new InputError(conflicts.map(([key, , reason]) => conflict(key, reason, settings)));
  const place = settings.placeOf('vary');
  const foreign = `${quote(model.pomdp.name)} is another tool's model, so it has no constants for 'vary'. Convert it to a .leeway file, and give its rates names there.`;
  const parts = locating(() => model.vary?.(vary, context) ?? refuse(BAD_REQUEST, foreign), place);
  const held =
    "Only the varied constants move, so the model's ranges and counts are held at their nominal values, and δ does not cover them. Without 'vary', δ does cover them.";
  const corner = impossibleCorner(parts);
  const isGoal = hasGoal(settings.values);
  const readers = isGoal ? 'probability' : 'probability or reward';
  const warnings = [
    ...unreadNames(isGoal ? { ...parts, rewards: undefined } : parts).map((name) => {
      const message = `No ${readers} changes with ${quote(name)}, so varying it has no effect${isGoal ? ' on a goal' : ''}. Use it in a rule, or leave it out.`;
      return diagnose(NO_EFFECT, message, place);
    }),
    ...(corner ? [diagnose(VALUES_LEFT_OUT, leftOut(corner), place)] : []),
    ...(model.measurements ? [diagnose(RANGES_HELD, held, place)] : []),
  ];
  return { parts, warnings };
}

/** Said only where some entry may fall under 0, as far as its terms show. */
export function notesOnVaried(varied: VariedParts | undefined): string[] {
  if (!varied) return [];
  const entries = varied.rows.flatMap((row) => row.probabilities);
  const bounds = entries.map(boundsThroughout(entries, varied.names.length));
  if (!bounds.some(([least]) => least < -1e-9)) return [];
  const note = 'Any values of the constants that would give an invalid probability distribution are left out.';
  return [
    varied.ranges
      ? `${note} The stated ranges may hold such values, and no figure here says anything about those.`
      : note,
  ];
}

/** The ends of the ranges at which some probability is negative, if a look along its slopes finds any. */
function impossibleCorner(varied: VariedParts): Record<string, number> | undefined {
  const { names, ranges } = varied;
  const entries = [...new Set(varied.rows.flatMap((row) => row.probabilities))];
  const boundsOf = boundsThroughout(entries, names.length);
  const origin = coordinatesOf(varied);
  for (const entry of ranges ? entries.filter((each) => boundsOf(each)[0] < -1e-9) : []) {
    const mostAt = (point: readonly number[]): number => boundsOver([entry], point)(entry)[1];
    const corner = origin.reduce(
      (best, _, position) =>
        [best.with(position, 0), best.with(position, 1)].reduce(
          (kept, next) => (mostAt(next) < mostAt(kept) ? next : kept),
          best,
        ),
      origin,
    );
    if (mostAt(corner) >= -1e-9) continue;
    const values = valuesAt(varied, corner);
    return Object.fromEntries(names.flatMap((name, at) => (corner[at] === origin[at] ? [] : [[name, values[at]]])));
  }
  return undefined;
}

function leftOut(corner: Record<string, number>): string {
  const values = new Intl.ListFormat('en').format(Object.entries(corner).map(([name, value]) => `${name} = ${value}`));
  return `With ${values} a probability would be negative. Such values are left out, so even δ = 1 covers only a part of the stated ranges. Narrow the ranges, or correct the rule.`;
}

function conflict(key: keyof Settings, reason: string, settings: AppliedSettings): Diagnostic {
  const value = settings.values[key];
  const line = wordOf(key, value) + (key === 'support' ? ' open' : '');
  const option =
    key === 'variant'
      ? advice({ command: `--${line} or --both-variants`, editor: 'a report on both variants' })
      : optionName(line);
  const given = settings.isOverridden(key) ? option : `'${line}'`;
  const message = worded`'vary' does not go with ${given}, because ${reason}. Leave one of them out.`;
  return diagnose(BAD_REQUEST, message, settings.placeOf(settings.isOverridden(key) ? 'vary' : key));
}

function unreadNames({ names, rows, rewards }: VariedParts): string[] {
  const parts = inOrder([
    ...rows.flatMap((row) => row.probabilities),
    ...(rewards?.rows ?? []).map((row) => row.expected),
  ]);
  const read = new Set(parts.flatMap((part) => ('position' in part ? part.position : [])));
  return names.filter((_, position) => !read.has(position));
}
