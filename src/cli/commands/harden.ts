import { absolutePath } from '../../analysis/files/files.js';
import { roundDown } from '../../model/figures.js';
import { formatCeiling, formatHardened, describeCeiling, type HardenResult } from '../../model/hardening.js';
import { counted } from '../../model/counts.js';
import { Scale } from '../../model/scale.js';
import { EXIT, type Invocation } from '../invocation.js';
import { studyRequestOf, type StudyFlags } from '../options.js';
import { Outputs } from '../outputs.js';
import { indent } from '../print/table.js';
import { deliver, type MakingFlags } from './made.js';
import { describeProgress, pageAt, writePage } from './report.js';
import { planStudies } from './studies.js';

const ROWS_SHOWN = 4;

interface HardenFlags extends StudyFlags, MakingFlags {
  readonly untilRequired?: boolean;
  readonly report?: string;
}

export async function hardenCommand(file: string, flags: HardenFlags, invocation: Invocation): Promise<void> {
  const { nodes, untilRequired, report } = flags;
  const outputs = new Outputs(invocation);
  const out = flags.out === undefined ? undefined : outputs.reserve(flags.out, flags.limit);
  const page = report === undefined ? undefined : pageAt(report, '--report', outputs, invocation);
  // This refuses a page that would replace an input.
  if (page && invocation.status === EXIT.done) await planStudies([file], flags, invocation, page);
  invocation.terminal.progress(`Reading ${file}`);
  const request = { ...studyRequestOf(file, flags), nodes, untilRequired, out, folder: absolutePath('.') };
  const hardening =
    invocation.status === EXIT.done
      ? await invocation.job('harden', { ...request, forReport: page !== undefined }, ({ result }) => headline(result))
      : undefined;
  const result = hardening?.result;
  const delivered = deliver(result, { out, outputs }, summary, flags, invocation);
  if (result?.requirement && result.requirement.verdict !== 'holds') invocation.raise(EXIT.unmet);
  if (report !== undefined && hardening?.report && invocation.status !== EXIT.interrupted) {
    const data = await invocation.job('report', hardening.report, describeProgress);
    if (data) writePage(report, data, outputs, invocation);
  }
  if (flags.json) invocation.terminal.json({ ...delivered, kept: outputs.kept, diagnostics: invocation.diagnostics });
}

function headline(result: HardenResult): string {
  return `${result.name}: ${formatHardened(result)}`;
}

function summary(result: HardenResult): string[] {
  const { threshold, tradeOff, requirement, notes } = result;
  const scale = new Scale(result, [result.nominalValue, threshold]);
  const smaller = tradeOff
    .slice(0, -1)
    .map(({ nodes, delta }) => `δ = ${roundDown(delta, 4)} with ${counted(nodes, 'node')}`);
  const [ceiling, ...rows] = describeCeiling(result, ROWS_SHOWN);
  return [
    `${headline(result)}${result.ceilingSensor ? ` · ${formatCeiling(result)}` : ''}`,
    `The threshold is a ${scale.noun} of ${scale.bound(threshold, 8)}, as before.`,
    ...(result.delta === 1 ? [] : [ceiling, ...indent(rows)]),
    ...(smaller.length > 0 ? [`Smaller controllers are available with --nodes: ${smaller.join(', ')}.`] : []),
    ...notes,
    ...(requirement ? [`require delta >= ${requirement.delta} ${VERDICTS[requirement.verdict]}.`] : []),
  ];
}

const VERDICTS = { holds: 'holds', fails: 'still fails', unproved: 'could not be proved' };
