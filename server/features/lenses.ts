import { isDeepStrictEqual } from 'node:util';
import type { CodeLens, Command } from 'vscode-languageserver';
import { annotationOf } from '../../src/analysis/tasks/annotation.js';
import type { CheckResult } from '../../src/analysis/requests.js';
import { THRESHOLD_OUT_OF_REACH } from '../../src/analysis/tasks/requirement.js';
import { counted } from '../../src/model/counts.js';
import type { Place } from '../../src/model/diagnostic.js';
import { explainAllowance } from '../../src/model/figures.js';
import { joinPhrases, type Phrase } from '../../src/model/phrases.js';
import { explainSupport } from '../../src/model/range-figures.js';
import type { RunResult } from '../../src/model/result.js';
import { LIMIT_EXCEEDED } from '../../src/model/rules.js';
import { describeRun, describeSweepProgress, phrasesOfSweep } from '../../src/model/sweep-figures.js';
import { describePoint, leastOf, resultsOf, type Recordable, type SweepResult } from '../../src/model/sweep-result.js';
import { sizeOf, type Sweep } from '../../src/model/sweep.js';
import { describeVaried } from '../../src/model/varied-figures.js';
import type { Editor } from '../editor/editor.js';
import { FILE_START } from '../documents/places.js';
import { COMMANDS, SHOW_REPORT, type Selection } from '../protocol.js';
import type { BlockState } from '../work/runs.js';
import type { SolveState } from '../work/jobs.js';
import type { Heading, Outline } from '../documents/headings.js';
import type { OpenBlock, Snapshot } from '../documents/snapshot.js';
import { canHarden } from './commands/harden.js';
import { caveatOnTables, describeController, describeModel, phrasesOfMiss, phrasesOfRun } from './headlines.js';

/** Holds a lens's line while its figures are unknown, so that the text does not jump as the user types. */
const PENDING = '…';
const CHECKING = 'Checking…';
const BEING_READ = 'Reading a large file in the background…';

const MOST_POINTS_IN_TOOLTIP = 20;

/** An editor neither wraps nor scrolls to a lens, so a line of them must fit its width. */
const LINE_WIDTH = 100;
const SEPARATOR = ' | ';

const HARDEN_TOOLTIP =
  'Find a controller that has a larger δ at the same threshold, and add it with a block of its own.';

export interface LensSources {
  readonly editor: Pick<Editor, 'abilities' | 'hasReportPanel' | 'trusted'>;
  readonly check?: CheckResult;
  readonly isChecking?: boolean;
  /** What the check is doing, while it is making a controller of a policy. */
  readonly activity?: string;
  readonly solve?: SolveState;
  stateOf(block: OpenBlock): BlockState;
}

/** No title quotes the user's text, as editors read `$(name)` in one as an icon. */
export function lensesOf(snapshot: Snapshot, sources: LensSources): CodeLens[] {
  const { models = [], controllers = [] } = sources.check ?? {};
  if (!snapshot.declared) {
    const start = action('Start a .leeway file from this model', COMMANDS.importModel, { uri: snapshot.uri });
    return at({ file: snapshot.file }, [
      ...solveCommands(snapshot, undefined, sources),
      start,
      ...(sources.isChecking ? [CHECKING] : models.map(describeModel)).map(label),
    ]);
  }
  const { outline, blocks, hasErrors } = snapshot;
  const { activity } = sources;
  const pending = [label(sources.isChecking ? CHECKING : PENDING)];
  const making = activity ? [label(activity), action('Stop', COMMANDS.stop, { uri: snapshot.uri })] : pending;
  const summaries = [
    ...summarise(outline.models, models, describeModel, (place) =>
      isTooLarge(place, sources) ? [label('Too large to check whole')] : pending,
    ),
    ...summarise(outline.controllers, controllers, describeController, () => making),
  ];
  return [
    ...outline.models.flatMap(({ name, place }) => at(place, solveCommands(snapshot, name, sources))),
    ...(sources.editor.trusted ? summaries : []),
    ...(hasErrors ? outline.blocks : []).flatMap(({ name, place }) =>
      at(place, commandsBesideErrors(snapshot, name, sources)),
    ),
    ...blocks.flatMap((block) => at(block.declaration.place, blockCommands(snapshot, block, sources))),
  ];
}

export function lensesWhileRead(outline?: Outline): CodeLens[] {
  const [first, ...others] = Object.values(outline ?? {}).flat();
  return [
    { range: first?.place.range ?? FILE_START, command: label(BEING_READ) },
    ...others.flatMap(({ place }) => at(place, [label(PENDING)])),
  ];
}

function isTooLarge(model: Place, { check }: LensSources): boolean {
  return (
    check?.diagnostics.some(({ code, place }) => code === LIMIT_EXCEEDED.code && isDeepStrictEqual(place, model)) ??
    false
  );
}

function summarise<Summary extends Heading>(
  headings: readonly Heading[],
  summaries: readonly Summary[],
  describe: (summary: Summary) => string,
  pending: (place: Place) => readonly Command[],
): CodeLens[] {
  return headings.flatMap(({ name, place }) => {
    const summary = summaries.find((candidate) => candidate.name === name && candidate.place.file === place.file);
    return at(place, summary ? [label(describe(summary))] : pending(place));
  });
}

function at({ range = FILE_START }: Place, commands: readonly Command[]): CodeLens[] {
  return commands.map((command) => ({ range, command }));
}

function commandsBesideErrors(snapshot: Snapshot, name: string, sources: LensSources): Command[] {
  const block = snapshot.intactBlocks?.find(({ declaration }) => declaration.name === name);
  const { known, swept, search } = block ? sources.stateOf(block) : {};
  return block && (known ?? swept) && !search
    ? blockCommands(snapshot, block, sources)
    : [label('Correct the errors to run')];
}

function solveCommands({ uri }: Snapshot, name: string | undefined, { solve }: LensSources): Command[] {
  if (solve?.kind !== 'solve' || solve.name !== name) {
    const tooltip = 'Find a small, good controller for this model, and add it with a robustness block.';
    return [{ ...action('Solve', COMMANDS.solve, { uri, name }), tooltip }];
  }
  return makingCommands(uri, solve, 'Solving…');
}

/** Stop comes first, so that it stays in its place while the figures change. */
function makingCommands(uri: string, { name, isQueued, sofar }: SolveState, doing: string): Command[] {
  return [
    action('Stop', COMMANDS.stop, { uri, name }),
    label(isQueued ? 'Queued…' : sofar ? `${sofar} · ${doing.toLowerCase()}` : doing),
  ];
}

function blockCommands(snapshot: Snapshot, block: OpenBlock, sources: LensSources): Command[] {
  const selection = { uri: snapshot.uri, name: block.declaration.name };
  const { known, search, refusal } = sources.stateOf(block);
  const { solve } = sources;
  if (solve?.kind === 'harden' && solve.name === selection.name)
    return makingCommands(snapshot.uri, solve, 'Hardening…');
  if (search) {
    const stop = action('Stop', COMMANDS.stop, selection);
    const progress = search.sofar ? describeProgress(search.sofar, stop) : (search.activity ?? 'Searching…');
    return [label(search.isQueued ? 'Queued…' : progress), stop];
  }
  const report = sources.editor.hasReportPanel ? [action('Report', SHOW_REPORT, selection)] : [];
  const harden = canHarden(block) ? [{ ...action('Harden', COMMANDS.harden, selection), tooltip: HARDEN_TOOLTIP }] : [];
  if (refusal) {
    const [{ code, missed, message }] = refusal;
    const actions = [...(missed ? report : []), ...(code === THRESHOLD_OUT_OF_REACH.code ? harden : [])];
    const title = missed ? titleBeside(actions, phrasesOfMiss(missed)) : 'Cannot run: see the problems';
    return [{ ...action(title, COMMANDS.run, selection), tooltip: message }, ...actions];
  }
  const { sweep } = block.declaration.settings;
  if (sweep) return sweepCommands(selection, block, sweep, sources, report);

  const isRecorded = known !== undefined && isAnnotated(block, known.result);
  const actions = [
    ...(isRecorded || !sources.editor.abilities.appliesEdits ? [] : [action('Annotate', COMMANDS.annotate, selection)]),
    ...report,
    ...harden,
  ];
  if (!known) return [action('Run', COMMANDS.run, selection), ...actions];
  const title = titleBeside(actions, phrasesOfRun(known.result));
  return [{ ...action(title, COMMANDS.run, selection), tooltip: tooltip(known.result) }, ...actions];
}

function titleBeside(actions: readonly Command[], phrases: readonly Phrase[]): string {
  return joinPhrases(phrases, LINE_WIDTH - actions.map(({ title }) => SEPARATOR + title).join('').length);
}

function describeProgress(sofar: RunResult | SweepResult, stop: Command): string {
  return 'points' in sofar ? `${describeSweepProgress(sofar)} · searching…` : titleBeside([stop], phrasesOfRun(sofar));
}

function sweepCommands(
  selection: Selection,
  block: OpenBlock,
  sweep: Sweep,
  sources: LensSources,
  report: readonly Command[],
): Command[] {
  const { found } = sources.stateOf(block).swept ?? {};
  if (!found) return [action(`Run ${counted(sizeOf(sweep), 'point')}`, COMMANDS.run, selection), ...report];
  // The block's `require` may have changed since, or gone.
  const { requiredDelta = 0 } = block.declaration.settings;
  const lines = found.points
    .slice(0, MOST_POINTS_IN_TOOLTIP)
    .map((point) => `${describePoint(point.at)}: ${describeRun(point, requiredDelta)}`);
  const rest = lines.length < found.points.length ? ['The report shows the other points.'] : [];
  const least = leastOf(found);
  const canAnnotate = least && !isAnnotated(block, least) && sources.editor.abilities.appliesEdits;
  const actions = [...(canAnnotate ? [action('Annotate', COMMANDS.annotate, selection)] : []), ...report];
  const phrases = [...phrasesOfSweep(found, requiredDelta), ...caveatOnTables(resultsOf(found))];
  return [
    {
      ...action(titleBeside(actions, phrases), COMMANDS.run, selection),
      tooltip: [
        joinPhrases(phrases),
        ...lines,
        ...rest,
        "Click to run each point again, with the block's full time limit.",
      ].join('\n'),
    },
    ...actions,
  ];
}

function tooltip(result: RunResult): string {
  const { notes, warnings, status } = result;
  const click = status === 'certified' ? 'Click to run again.' : "Click to search with the block's full time limit.";
  return [
    joinPhrases(phrasesOfRun(result)),
    explainAllowance(result),
    explainSupport(result) ?? [],
    warnings.map(({ message }) => message),
    describeVaried(result),
    notes,
    click,
  ]
    .flat()
    .join('\n');
}

function isAnnotated({ declaration: { annotation } }: OpenBlock, result: Recordable): boolean {
  const { delta, upper, inputs } = annotationOf(result);
  return annotation?.inputs === inputs && annotation.delta === delta && annotation.upper === upper;
}

function action(title: string, command: string, selection: Selection): Command {
  return { title, command, arguments: [selection] };
}

function label(title: string): Command {
  return { title, command: '' };
}
