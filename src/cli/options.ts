import { InvalidArgumentError, Option, type Command } from 'commander';
import { absolutePath } from '../analysis/files/files.js';
import type { FileRequest, StudyRequest } from '../analysis/requests.js';
import type { Unexpected } from '../model/controller.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import type { Settings } from '../model/problem.js';
import { BadArgument, readAssignment, readNumber } from '../model/read-argument.js';
import { settingProblem, type NumericSetting } from '../model/setting-ranges.js';
import { ALL_FORMS, type Setting } from '../model/settings.js';

export interface CommonFlags {
  readonly json?: boolean;
  readonly limit?: Partial<Limits>;
}

/** The flags of the settings are here too, under their own names. */
export interface StudyFlags extends CommonFlags {
  readonly name?: string;
  readonly controller?: string;
  readonly start?: number;
  readonly unexpected?: Unexpected;
  readonly nodeBudget?: number;
  readonly csv?: boolean;
}

type Scope = Setting<unknown>['scope'];

/** A parser of a flag's argument, as Commander wants it. */
function checked<T>(
  read: (text: string, earlier?: T) => T,
  problemOf: (value: T) => string | undefined = () => undefined,
): (text: string, earlier?: T) => T {
  return (text, earlier) => {
    try {
      const value = read(text, earlier);
      const problem = problemOf(value);
      if (problem) throw new BadArgument(problem);
      return value;
    } catch (error) {
      throw error instanceof BadArgument ? new InvalidArgumentError(error.message) : error;
    }
  };
}

export function numberFor(name: NumericSetting): (text: string) => number {
  return checked(readNumber, (value) => settingProblem(name, value));
}

/** A fraction, or a percentage. */
export function shareFor(name: NumericSetting): (text: string) => number {
  const read = (text: string): number =>
    /%\s*$/.test(text) ? readNumber(text.replace(/%\s*$/, '')) / 100 : readNumber(text);
  return checked(read, (value) => settingProblem(name, value));
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const wanted = `It must be a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}.`;
  return checked(readNumber, (value) =>
    Number.isInteger(value) && value >= least && value <= most ? undefined : wanted,
  );
}

function addLimit(text: string, earlier?: Partial<Limits>): Partial<Limits> {
  const [name, value] = readAssignment(text);
  if (!Object.hasOwn(DEFAULT_LIMITS, name))
    throw new BadArgument(`The limits are ${Object.keys(DEFAULT_LIMITS).join(', ')}.`);
  return { ...earlier, [name]: wholeNumber(1)(value) };
}

export function withCommonFlags(command: Command): Command {
  return command
    .optionsGroup('General:')
    .option('--json', 'print the result as JSON')
    .option('--limit <name=n>', `raise a size limit: ${Object.keys(DEFAULT_LIMITS).join(', ')}`, checked(addLimit))
    .helpOption('-h, --help', 'show this help');
}

/** `rivals` ask for what no row has room for. */
export function csvOption(...rivals: string[]): Option {
  return new Option('--csv', 'print one row for each result, as CSV').conflicts(['json', ...rivals]);
}

export function withSettingFlags(command: Command, scopes: readonly Scope[]): Command {
  command.optionsGroup("Settings, which override a block's lines:");
  for (const { flag, argument, help, read, setting } of ALL_FORMS.filter((form) =>
    scopes.includes(form.setting.scope),
  )) {
    const rivals = ALL_FORMS.filter((other) => other.setting === setting && other.flag !== flag);
    const option = new Option(argument ? `--${flag} <${argument}>` : `--${flag}`, help);
    if (argument) option.argParser(checked(read, setting.problem));
    command.addOption(option.conflicts(rivals.map((rival) => rival.flag)));
  }
  return withCommonFlags(command);
}

/** A command that `judges` takes a requirement too. */
export function withStudyFlags(command: Command, judges = false): Command {
  command
    .optionsGroup('What to analyse:')
    .option('--name <block>', 'analyse only this robustness block, controller or model')
    .option('--controller <file>', 'a policy from pomdp-solve (.pg, .pgH, .alpha), SARSOP or ZMDP')
    .option('--start <node>', 'the start node of a .pg file (default: the node with the best value)', wholeNumber(0))
    .addOption(
      new Option('--unexpected <where>', 'what a policy does on an observation for which it has no edge').choices([
        'stay',
        'restart',
      ]),
    )
    .option(
      '--node-budget <n>',
      'the maximum number of nodes in a controller made from alpha vectors (default: 1000)',
      wholeNumber(1),
    );
  return withSettingFlags(command, ['model', 'question', 'search', ...(judges ? (['verdict'] as const) : [])]);
}

/** From a key of the flags to the flag as it is typed. */
export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

export function fileRequestOf(file: string, flags: CommonFlags): FileRequest {
  const given = new Map<string, unknown>(Object.entries(flags));
  const settings = ALL_FORMS.filter(({ flag }) => given.has(flag)).map(({ key, flag, argument, read }) => [
    key,
    argument ? given.get(flag) : read(''),
  ]);
  return { file: absolutePath(file), limits: flags.limit, overrides: Object.fromEntries(settings) as Settings };
}

export function studyRequestOf(file: string, flags: StudyFlags): StudyRequest {
  const { name, start, unexpected, nodeBudget } = flags;
  const controllerFile = flags.controller === undefined ? undefined : absolutePath(flags.controller);
  return { ...fileRequestOf(file, flags), name, controllerFile, start, unexpected, nodeBudget };
}
