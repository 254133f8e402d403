import { percentOf, shareOf } from './percent.js';
import { itemText, listText, readList, splitItem } from './perturbed.js';
import { DEFAULT_CONFIDENCE, DEFAULT_TIMEOUT, DEFAULT_TOLERANCE, type Allowance, type Settings } from './problem.js';
import { BadArgument, readAssignment, readNumber } from './read-argument.js';
import { settingProblem, wordProblem, type NumericSetting } from './setting-ranges.js';
import { advice, optionName, type Wording } from './audience.js';
import { readRival, rivalText } from './rival.js';
import { readSweep, sweepProblem, sweptText, valuesOf } from './sweep.js';
import { variedItems, variedProblem, variedText } from './varied-items.js';

/** One way to give a setting: a line of a block, and the flag that stands for it. */
export interface Form<Value> {
  /** The line's first word. */
  readonly word: string;
  /** Without its dashes. Absent: the same as the word. */
  readonly flag?: string;
  /** What follows the flag, for the help. Absent: nothing does. */
  readonly argument?: string;
  /** What may follow the word, for completion. */
  readonly sample?: string;
  /** For the command's help and the editor's hover. */
  readonly help: string;
  /** Reads what follows the flag. `earlier` is from the same flag, given before. */
  read(text: string, earlier?: Value): Value;
}

/** What a line needs to know of the model that it is written for. */
export interface Spelling {
  readonly isCost: boolean;
  name(name: string): string;
  isAction?(name: string): boolean;
}

export interface Setting<Value> {
  readonly forms: readonly Form<Value>[];
  /** What it bears on: the model itself, the question put to it, or only how the answer is sought or judged. */
  readonly scope: 'model' | 'question' | 'search' | 'verdict';
  readonly default?: Value;
  /** What is wrong with a value, as a sentence. Programs without types can pass anything. */
  problem(value: Value): string | undefined;
  /** The same for values that mean the same. Absent: no true result depends on it. */
  fingerprint?(value: Value): unknown;
  write(value: Value, spelling: Spelling): string;
}

/** A flag is read before it is known whether there is a goal, which a percentage needs. */
export type GivenAllowance = Allowance & { readonly isPercentage?: true };

type Table = { readonly [Key in keyof Settings]-?: Setting<NonNullable<Settings[Key]>> };

const itself = <Value>(value: Value): Value => value;

function numeric(
  word: NumericSetting,
  form: Pick<Form<number>, 'argument' | 'sample' | 'help'>,
): Omit<Setting<number>, 'scope'> {
  return {
    forms: [{ word, ...form, read: readNumber }],
    problem: (value) => settingProblem(word, value),
    fingerprint: itself,
    write: (value) => `${word} ${value}`,
  };
}

function condition(word: string, help: string): Setting<string> {
  return {
    forms: [{ word, argument: 'condition', help, read: (text, earlier) => (earlier ? refuseRepeat(word) : text) }],
    scope: 'question',
    problem: (text) => textsProblem(word, [text]),
    fingerprint: withoutLayout,
    write: (text) => `${word} ${withoutComments(text)}`,
  };
}

function refuseRepeat(word: string): never {
  throw new BadArgument(`Give ${optionName(word).command} once, and join its conditions with 'or' or 'and'.`);
}

function textsProblem(word: string, texts: unknown): string | undefined {
  const isFine = Array.isArray(texts) && texts.every((text) => typeof text === 'string');
  return isFine ? undefined : `The setting ${word} takes text.`;
}

function commaSeparated(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

function driftProblem(tables: readonly string[]): string | undefined {
  if (!Array.isArray(tables) || tables.length === 0)
    return 'The setting drift takes a list of sensor, transitions or both.';
  return tables.map((table: string) => wordProblem('drift', table, ['sensor', 'transitions'])).find(Boolean);
}

/** Every setting, once. A new one needs a line in the grammar, a key in `Settings`, a row here, and its meaning. */
export const SETTINGS: Table = {
  variant: {
    forms: [
      { word: 'sticky', help: 'the sensor is wrong in one fixed way for the whole run', read: () => 'sticky' },
      { word: 'nonsticky', help: 'the error may change at every step (the default)', read: () => 'nonsticky' },
    ],
    scope: 'question',
    default: 'nonsticky',
    problem: (variant) => wordProblem('variant', variant, ['nonsticky', 'sticky']),
    fingerprint: itself,
    write: itself,
  },
  reach: condition('reach', 'ask for the chance of entering a state that meets this condition'),
  avoid: condition(
    'avoid',
    "ask for the chance of never entering a state that meets this condition; with 'reach', of not entering one first",
  ),
  until: condition(
    'until',
    'ask for the undiscounted total until this condition is met; a run that never meets it counts as an infinite loss',
  ),
  allowance: {
    forms: [
      {
        word: 'loss',
        argument: 'amount',
        sample: '10%',
        help: 'the loss allowed, as a share of the nominal value (5%) or as an amount (2.5)',
        read: (text) =>
          /%\s*$/.test(text)
            ? { kind: 'relative', percent: readNumber(text.replace(/%\s*$/, '')) }
            : { kind: 'absolute', amount: readNumber(text) },
      },
      {
        word: 'value',
        flag: 'threshold',
        argument: 'value',
        sample: '>= 0',
        help: 'the lowest value or chance that you accept, or the highest cost',
        read: (text): GivenAllowance =>
          /%\s*$/.test(text)
            ? { kind: 'threshold', value: shareOf(readNumber(text.replace(/%\s*$/, ''))), isPercentage: true }
            : { kind: 'threshold', value: readNumber(text) },
      },
    ],
    scope: 'question',
    problem: allowanceProblem,
    fingerprint: (allowance) => Object.entries(allowance).sort(),
    write(allowance, { isCost }) {
      if (allowance.kind === 'threshold') return `value ${isCost ? '<=' : '>='} ${allowance.value}`;
      return `loss ${allowance.kind === 'relative' ? `${allowance.percent}%` : allowance.amount}`;
    },
  },
  horizon: {
    ...numeric('horizon', { argument: 'steps', sample: '20', help: 'count only this many steps (default: all)' }),
    scope: 'question',
  },
  discount: {
    ...numeric('discount', { argument: 'factor', sample: '0.95', help: "replace the model's discount" }),
    scope: 'model',
  },
  floor: {
    ...numeric('floor', {
      argument: 'p',
      sample: '0.01',
      help: 'no probability may drift below this value (default: 0)',
    }),
    scope: 'question',
    default: 0,
  },
  support: {
    forms: [
      {
        word: 'support',
        argument: 'kind',
        sample: 'open',
        help: "with 'open', observations of probability 0 may occur too (default: closed)",
        read: (text) => text as 'open',
      },
    ],
    scope: 'question',
    default: 'closed',
    problem: (support) => wordProblem('support', support, ['closed', 'open']),
    fingerprint: itself,
    write: (support) => `support ${support}`,
  },
  confidence: {
    forms: [
      {
        word: 'confidence',
        argument: 'percent',
        sample: '95%',
        help: `the confidence level at which all the ranges made from counts hold together (default: ${percentOf(DEFAULT_CONFIDENCE)}%)`,
        read(text) {
          const number = readNumber(text.replace(/%\s*$/, ''));
          return text.includes('%') || number > 1 ? shareOf(number) : number;
        },
      },
    ],
    scope: 'question',
    default: DEFAULT_CONFIDENCE,
    problem: confidenceProblem,
    fingerprint: itself,
    write: (share) => `confidence ${percentOf(share)}%`,
  },
  drift: {
    forms: [
      {
        word: 'drift',
        argument: 'tables',
        help: "which probabilities may be off by δ: sensor (the default), transitions, or 'sensor, transitions'",
        read: (text, earlier = []) => [...earlier, ...(commaSeparated(text) as 'sensor'[])],
      },
    ],
    scope: 'question',
    default: ['sensor'],
    problem: driftProblem,
    fingerprint: (tables) => [...new Set(tables)].sort(),
    write: (tables) => `drift ${[...new Set(tables)].join(', ')}`,
  },
  perturb: {
    forms: [
      {
        word: 'perturb',
        argument: 'actions',
        help: "only the probabilities of these actions may drift, as in 'look, test' or 'test when early'",
        read: (text, earlier = []) => [...earlier, ...readList(text)],
      },
    ],
    scope: 'question',
    problem: (actions) => textsProblem('perturb', actions),
    fingerprint(actions) {
      const items = actions.map((text) => splitItem(text));
      const texts = items.map(({ name, condition }) =>
        itemText({ name, condition: condition && withoutLayout(condition) }),
      );
      return [...new Set(texts)].sort();
    },
    write(actions, spelling) {
      const items = actions.map((text) => splitItem(text, spelling.isAction));
      const spelt = items.map(({ name, condition }) => ({
        name: spelling.name(name),
        condition: condition && withoutComments(condition),
      }));
      return `perturb ${listText(spelt)}`;
    },
  },
  vary: {
    forms: [
      {
        word: 'vary',
        argument: 'constants',
        help: "only these constants may be off: 'miss' by up to δ, or 'price in 100..180' by the share δ of the way to each end",
        read: (text, earlier = []) => [...earlier, ...commaSeparated(text)],
      },
    ],
    scope: 'question',
    problem: (items) => textsProblem('vary', items) ?? variedProblem(items),
    fingerprint: (items) => variedItems(items).map(variedText).sort(),
    write: (items, { name }) =>
      `vary ${variedItems(items)
        .map((item) => variedText({ ...item, name: name(item.name) }))
        .join(', ')}`,
  },
  constants: {
    forms: [
      {
        word: 'with',
        flag: 'set',
        argument: 'name=value',
        help: 'give a constant another value; may be repeated',
        read: (text, earlier) => ({ ...earlier, ...Object.fromEntries([readAssignment(text)]) }),
      },
    ],
    scope: 'model',
    default: {},
    problem: (constants) => textsProblem('constants', Object.values(constants)),
    fingerprint: (constants) =>
      Object.entries(constants)
        .map(([name, value]) => [name, withoutLayout(value)])
        .sort(),
    write: (constants, { name }) =>
      `with ${Object.entries(constants)
        .map(([constant, value]) => `${name(constant)} = ${withoutComments(value)}`)
        .join(', ')}`,
  },
  sweep: {
    forms: [
      {
        word: 'sweep',
        argument: 'name=values',
        help: 'ask the question for each value of a constant: v0=1..5 or p=0.8,0.9; may be repeated',
        read: readSweep,
      },
    ],
    scope: 'question',
    problem: sweepProblem,
    fingerprint: (sweep) => Object.entries(sweep).map(([name, values]) => [name, valuesOf(values)]),
    write: (sweep, { name }) =>
      Object.entries(sweep)
        .map(([constant, values]) => `sweep ${name(constant)} in ${sweptText(values)}`)
        .join('\n'),
  },
  beats: {
    forms: [
      {
        word: 'beats',
        argument: 'rival',
        help: "ask by how much the controller is better than a rival on the same fixed model; the rival is a controller, such as 'Name(c = 1)', or a policy file",
        read: itself,
      },
    ],
    scope: 'question',
    problem: (rival) => textsProblem('beats', [rival]),
    fingerprint(text) {
      const { name, constants } = readRival(text);
      return [name, constants.map(([constant, value]) => [constant, withoutLayout(value)]).sort()];
    },
    write: (text, { name }) => `beats ${rivalText(readRival(text), name)}`,
  },
  tolerance: {
    ...numeric('tolerance', {
      argument: 'width',
      help: `how close the lower and upper bounds on δ must be for a certified result (default: ${DEFAULT_TOLERANCE})`,
    }),
    scope: 'search',
    default: DEFAULT_TOLERANCE,
  },
  timeout: {
    ...numeric('timeout', {
      argument: 'seconds',
      help: `the time limit of each search, in seconds (default: ${DEFAULT_TIMEOUT})`,
    }),
    scope: 'search',
    default: DEFAULT_TIMEOUT,
    fingerprint: undefined,
  },
  requiredDelta: {
    forms: [
      {
        word: 'require',
        argument: 'delta',
        sample: 'delta >= 0.01',
        help: 'fail, with exit status 1, unless δ is proved to reach this',
        read: (text) => readNumber(text.replace(/^\s*(delta|δ)?\s*>=/, '')),
      },
    ],
    scope: 'verdict',
    problem: (delta) => settingProblem('delta', delta),
    write: (delta) => `require delta >= ${delta}`,
  },
};

/** The table's rows, for code that treats them all alike. */
export const ALL_SETTINGS = Object.entries(SETTINGS) as [keyof Settings, Setting<unknown>][];

/** The settings on which a controller's nominal value depends. */
export const OF_VALUE = ['reach', 'avoid', 'until', 'horizon', 'discount', 'constants'] as const;

export const ALL_FORMS = ALL_SETTINGS.flatMap(([key, setting]) =>
  setting.forms.map((form) => ({ ...form, flag: form.flag ?? form.word, key, setting })),
);

/** The first word of the line that gives this value. */
export function wordOf(key: keyof Settings, value: unknown): string {
  return (SETTINGS[key] as Setting<unknown>).write(value, { isCost: false, name: itself }).split(' ')[0];
}

/** The flag by which this value is given; in an editor, the word. */
export function flagOf(key: keyof Settings, value: unknown): Wording {
  const word = wordOf(key, value);
  return advice({ command: `--${ALL_FORMS.find((form) => form.word === word)?.flag}`, editor: `'${word}'` });
}

function allowanceProblem(allowance: Allowance): string | undefined {
  if (allowance.kind === 'threshold') return settingProblem('threshold', allowance.value);
  if (allowance.kind === 'relative') return settingProblem('loss', allowance.percent);
  const kinds = ['relative', 'absolute', 'threshold'];
  return (
    wordProblem('kind of allowance', allowance.kind ?? 'missing', kinds) ?? settingProblem('loss', allowance.amount)
  );
}

export function percentageWithoutGoal(share: number): string {
  return (
    "A percentage here means a chance of success, which needs a goal: 'reach' or 'avoid'. Without a goal, the value is a total of rewards or costs. " +
    `Give its bound as a plain number, such as ${share}. To allow the loss of a share of the nominal value, use 'loss'.`
  );
}

function confidenceProblem(share: number): string | undefined {
  if (typeof share === 'number' && share >= 0.01 && share < 1) return undefined;
  return `The confidence must be at least 1% and under 100%, not ${percentOf(share)}%.`;
}

const QUOTED_OR_COMMENT = /(`(?:\\.|[^`])*`)|\/\/.*|\/\*[^]*?\*\//.source;

function withoutComments(expression: string): string {
  return expression.replace(new RegExp(QUOTED_OR_COMMENT, 'g'), (_, name?: string) => name ?? ' ').trim();
}

function withoutLayout(expression: string): string {
  return expression.replace(
    new RegExp(`${QUOTED_OR_COMMENT}|(?<=[\\p{L}\\p{N}_])(\\s)\\s*(?=[\\p{L}\\p{N}_])|\\s`, 'gu'),
    (_, name?: string, gap?: string) => name ?? (gap ? ' ' : ''),
  );
}
