import { Intervals } from '../../engine/search/varied/intervals.js';
import type { CompiledModel } from '../../language/program.js';
import { diagnose, InputError, refuse, type Diagnostic } from '../../model/diagnostic.js';
import type { WorkContext } from '../../model/limits.js';
import type { Settings } from '../../model/problem.js';
import { quote } from '../../model/quote.js';
import { wordOf } from '../../model/settings.js';
import { inOrder, type VariedSensor } from '../../model/varied.js';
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
    ['drift', drift, 'the rows that move are those that read the constants'],
    ['perturb', perturb, 'the rows that move are those that read the constants'],
    ['confidence', confidence, 'counts are held at their shares'],
  ];
}

/** The sensor as a function of the constants that the settings vary, if they vary any. */
export function variedSensor(
  model: CompiledModel,
  settings: AppliedSettings,
  context: WorkContext,
): { sensor: VariedSensor; warnings: Diagnostic[] } | undefined {
  const { vary } = settings.values;
  if (!vary) return undefined;
  const conflicts = conflictsOf(settings.values).filter(([, isGiven]) => isGiven);
  if (conflicts.length > 0) throw new InputError(conflicts.map(([key, , reason]) => conflict(key, reason, settings)));
  const place = settings.placeOf('vary');
  const foreign = `${quote(model.pomdp.name)} is another tool's model, so it has no constants for 'vary'. Convert it to a .leeway file, and give its rates names there.`;
  const sensor = locating(() => model.vary?.(vary, context) ?? refuse(BAD_REQUEST, foreign), place);
  const held =
    "Only the varied constants move, so the model's ranges and counts are held at their nominal values, and δ does not cover them. Without 'vary' it does.";
  const warnings = [
    ...unreadNames(sensor).map((name) => {
      const message = `No sensor row changes with ${quote(name)}, so varying it has no effect. Let an 'observe' rule read it, or leave it out.`;
      return diagnose(NO_EFFECT, message, place);
    }),
    ...(model.measurements ? [diagnose(RANGES_HELD, held, place)] : []),
  ];
  return { sensor, warnings };
}

/** Said only where some entry may fall under 0, as far as its terms show. */
export function notesOnVaried(sensor: VariedSensor | undefined): string[] {
  if (!sensor) return [];
  const [low, high] = [0, 1].map((end) => sensor.names.map(() => end));
  const entries = sensor.rows.flatMap((row) => row.probabilities);
  const intervals = new Intervals(entries);
  const ranges = intervals.rangesOver(low, high);
  const mayFall = entries.some((entry) => ranges[intervals.placeOf(entry)][0] < -1e-9);
  return mayFall ? ['Any values of the constants at which a row would be no distribution are left out.'] : [];
}

function conflict(key: keyof Settings, reason: string, settings: AppliedSettings): Diagnostic {
  const value = settings.values[key];
  const line = wordOf(key, value) + (key === 'support' ? ' open' : '');
  const option =
    key === 'variant'
      ? advice({ command: `--${line} or --both-variants`, editor: 'a report on both variants' })
      : optionName(line);
  const given = settings.isOverridden(key) ? option : `'${line}'`;
  const message = worded`'vary' does not go with ${given}, as ${reason}. Leave one of them out.`;
  return diagnose(BAD_REQUEST, message, settings.placeOf(settings.isOverridden(key) ? 'vary' : key));
}

function unreadNames({ names, rows }: VariedSensor): string[] {
  const parts = inOrder(rows.flatMap((row) => row.probabilities));
  const read = new Set(parts.flatMap((part) => ('position' in part ? part.position : [])));
  return names.filter((_, position) => !read.has(position));
}
