import { InvalidArgumentError, Option, type Command } from 'commander';
import { absolutePath } from '../analysis/files.js';
import type { FileRequest, Target } from '../analysis/requests.js';
import type { Unexpected } from '../model/controller.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import type { Allowance, Settings, Support } from '../model/problem.js';
import { settingProblem, type NumericSetting } from '../model/setting-ranges.js';

export interface CommonFlags {
  readonly json?: boolean;
  readonly limit?: Partial<Limits>;
}

export interface ModelFlags extends CommonFlags {
  readonly set?: Record<string, string>;
  readonly discount?: number;
}

export interface TargetFlags extends ModelFlags {
  readonly name?: string;
  readonly controller?: string;
  readonly start?: number;
  readonly unexpected?: Unexpected;
  readonly nodeBudget?: number;
  readonly loss?: Allowance;
  readonly threshold?: number;
  readonly sticky?: boolean;
  readonly nonsticky?: boolean;
  readonly horizon?: number;
  readonly floor?: number;
  readonly support?: Support;
  readonly perturb?: string[];
  readonly tolerance?: number;
  readonly timeout?: number;
  readonly require?: number;
}

function parseNumber(text: string): number {
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new InvalidArgumentError(/^[-+]?\d*,\d+$/.test(text) ? 'Write decimals with a point.' : 'It must be a number.');
}

export function setting(name: NumericSetting): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    const problem = settingProblem(name, value);
    if (problem) throw new InvalidArgumentError(problem);
    return value;
  };
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      `It must be a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ''}.`,
    );
  };
}

function parseLoss(text: string): Allowance {
  const amount = setting('loss')(text.replace(/%\s*$/, ''));
  return text.includes('%') ? { kind: 'relative', percent: amount } : { kind: 'absolute', amount };
}

function parseAssignment(text: string): [string, string] {
  const [, name, value] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return [name, value];
}

function addConstant(text: string, earlier?: ModelFlags['set']): ModelFlags['set'] {
  const [name, value] = parseAssignment(text);
  return { ...earlier, [name]: value };
}

function addLimit(text: string, earlier?: Partial<Limits>): Partial<Limits> {
  const [name, value] = parseAssignment(text);
  if (!Object.hasOwn(DEFAULT_LIMITS, name))
    throw new InvalidArgumentError(`The limits are ${Object.keys(DEFAULT_LIMITS).join(', ')}.`);
  return { ...earlier, [name]: wholeNumber(1)(value) };
}

export function withCommonFlags(command: Command): Command {
  return command
    .optionsGroup('General:')
    .option('--json', 'print the result as JSON')
    .option('--limit <name=n>', `raise a size limit: ${Object.keys(DEFAULT_LIMITS).join(', ')}`, addLimit)
    .helpOption('-h, --help', 'show this help');
}

export function withModelFlags(command: Command): Command {
  return command
    .option('--discount <factor>', "replace the model's discount", setting('discount'))
    .option('--set <name=value>', 'replace a constant; may be repeated', addConstant);
}

export function withTargetFlags(command: Command): Command {
  command
    .optionsGroup('What to analyse:')
    .option('--name <block>', 'only this robustness block, controller or model')
    .option('--controller <file>', 'a policy from pomdp-solve (.pg, .pgH, .alpha), SARSOP or ZMDP')
    .option('--start <node>', "a .pg file's start node (default: the best)", wholeNumber(0))
    .addOption(new Option('--unexpected <where>', "where a policy's missing edges lead").choices(['stay', 'restart']))
    .option('--node-budget <n>', 'nodes for a controller made from alpha vectors (default: 1000)', wholeNumber(1))
    .optionsGroup("In place of a block's lines:")
    .addOption(
      new Option('--loss <amount>', 'the loss allowed: 5% of the nominal value, or 2.5')
        .argParser(parseLoss)
        .conflicts('threshold'),
    )
    .option('--threshold <value>', 'the least value allowed, or the greatest cost', setting('threshold'))
    .addOption(new Option('--sticky', 'the sensor is wrong in one fixed way').conflicts('nonsticky'))
    .option('--nonsticky', 'the error may change at every step (the default)')
    .option('--horizon <steps>', 'count this many rewards (default: infinite)', setting('horizon'))
    .option('--floor <p>', 'no probability falls under this (default: 0)', setting('floor'))
    .addOption(
      new Option('--support <kind>', 'open: observations of probability 0 may appear').choices(['open', 'closed']),
    )
    .option(
      '--perturb <actions>',
      "only these actions' rows move; separate them by commas",
      (text: string, earlier: string[] = []) => [...earlier, ...text.split(',').map((name) => name.trim())],
    )
    .option('--tolerance <width>', 'the widest bracket that counts as certified (default: 1e-7)', setting('tolerance'))
    .option('--timeout <seconds>', 'the time limit of each search (default: 60)', setting('timeout'));
  return withCommonFlags(withModelFlags(command));
}

export function parseRequirement(text: string): number {
  return setting('delta')(text.replace(/^\s*(delta|δ)?\s*>=/, ''));
}

export function fileRequestOf(file: string, flags: ModelFlags): FileRequest {
  return {
    file: absolutePath(file),
    limits: flags.limit,
    overrides: { constants: flags.set, discount: flags.discount },
  };
}

export function targetOf(file: string, flags: TargetFlags): Target {
  const { name, start, unexpected, nodeBudget, loss, threshold, horizon, floor, support, perturb, tolerance, timeout } =
    flags;
  const request = fileRequestOf(file, flags);
  const overrides: Settings = {
    ...request.overrides,
    ...{ horizon, floor, support, perturb, tolerance, timeout },
    allowance: threshold === undefined ? loss : { kind: 'threshold', value: threshold },
    variant: flags.sticky ? 'sticky' : flags.nonsticky ? 'nonsticky' : undefined,
    requiredDelta: flags.require,
  };
  const controllerFile = flags.controller === undefined ? undefined : absolutePath(flags.controller);
  return { ...request, name, controllerFile, start, unexpected, nodeBudget, overrides };
}
