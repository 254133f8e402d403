import { randomUUID } from 'node:crypto';
import type { LangiumDocument } from 'langium';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { FileRequest } from '../../src/analysis/requests.js';
import {
  annotationEditsOf,
  surveyOf,
  type BlockAnnotation,
  type Survey,
  type SurveyedBlock,
} from '../../src/analysis/tasks/survey.js';
import { isModelFile } from '../../src/formats/read-model.js';
import { rivalLineOf } from '../../src/language/checks/rival.js';
import type { Block, SourceFile } from '../../src/language/generated/ast.js';
import { ownersOf, targetOf } from '../../src/language/names/lookup.js';
import { programOf, programOfBlocks } from '../../src/language/open-program.js';
import { headPlace, namePlace, placeOf, syntaxOf } from '../../src/language/syntax/places.js';
import { hasErrors, type Diagnostic, type Place, type TextEdit } from '../../src/model/diagnostic.js';
import type { Limits } from '../../src/model/limits.js';
import type { Background } from '../work/background/background.js';
import type { QueueName } from '../work/background/messages.js';
import { headingsOf, type Outline } from './headings.js';
import { intactBlocks } from './intact-blocks.js';
import { fileOf } from './places.js';
import type { Texts } from './texts.js';

/** An open document, with all that it depends on, at one moment. Whatever is filed under it lasts as long as that text. */
export interface Snapshot {
  readonly uri: string;
  /** What its places call it. */
  readonly file: string;
  /** Aborted when the document, or anything that it depends on, changes. */
  readonly outdated: AbortSignal;
  readonly request: FileRequest;
  /** For the work that starts by itself. */
  readonly queue: QueueName;
  /** Files, itself included, and folders. */
  readonly dependencies: ReadonlySet<string>;
  /** Only those that the server has not found in its own tree. */
  readonly diagnostics: readonly Diagnostic[];
  /** Absent for another tool's model. */
  readonly declared?: Survey['declared'];
  readonly hasErrors: boolean;
  /** None while there are errors. */
  readonly blocks: readonly OpenBlock[];
  /** While there are errors, those that they do not touch. Their results still hold, but none can be run. */
  readonly intactBlocks?: readonly OpenBlock[];
  readonly outline: Outline;
  editsFor(annotations: readonly BlockAnnotation[]): Promise<readonly TextEdit[]>;
}

export interface OpenBlock extends SurveyedBlock {
  /** Where its model's start and rules stand. */
  readonly rulePlaces: readonly Place[];
  /** Its model and controller as they are laid out. While this is the same, so is every place in a result. */
  readonly layout: string;
}

export interface SnapshotSources {
  readonly document: TextDocument;
  readonly texts: Texts;
  readonly limits: Limits;
  readonly outdated: AbortSignal;
}

const NOTHING = { models: [], controllers: [], blocks: [] };

/** Of a document that the server has parsed. */
export function parsedSnapshot(parsed: LangiumDocument<SourceFile>, sources: SnapshotSources): Snapshot {
  const { document, texts, limits, outdated } = sources;
  const file = fileOf(document.uri);
  const root = parsed.parseResult.value;
  const program = programOf(parsed);
  const isBroken = hasErrors(program.diagnostics);
  const nodes = isBroken ? intactBlocks(root) : root.blocks;
  const sound = isBroken ? programOfBlocks(parsed, nodes) : program;
  const survey = surveyOf(sound, texts);
  const blocks = survey.blocks.map((block, index) => ({ ...block, ...layoutOf(nodes[index]) }));
  const dependencies = new Set([file, ...survey.dependencies]);
  for (const dependency of [file, ...(sound.dependencies ?? [])]) texts.watch(dependency);
  return {
    uri: document.uri,
    file,
    outdated,
    request: { file, unsaved: texts.unsaved(dependencies), limits },
    queue: 'automatic',
    dependencies,
    diagnostics: [],
    declared: survey.declared,
    hasErrors: isBroken,
    blocks: isBroken ? [] : blocks,
    intactBlocks: isBroken ? blocks : [],
    outline: headingsOf(root),
    editsFor: async (annotations) => annotationEditsOf(program, annotations),
  };
}

/** Of another tool's model, which only the background process reads. None for any other document. */
export function modelSnapshot({ document, limits, outdated }: SnapshotSources): Snapshot | undefined {
  const own = fileOf(document.uri);
  // A job tells the format by the name, and an untitled document has only its language to show.
  const file = isModelFile(own) ? own : `${own}.${document.languageId}`;
  if (!isModelFile(file)) return undefined;
  return {
    uri: document.uri,
    file,
    outdated,
    request: { file, unsaved: { [file]: document.getText() }, limits },
    queue: 'automatic',
    dependencies: new Set([own]),
    diagnostics: [],
    hasErrors: false,
    blocks: [],
    outline: NOTHING,
    editsFor: async () => [],
  };
}

/**
 * Of a large file, or one that imports it. Any of the `open` files may turn out to be imported.
 * A survey lists nothing after a syntax error, so the server gives its own `outline` if it has parsed the file.
 */
export async function largeSnapshot(
  background: Background,
  open: readonly string[],
  sources: SnapshotSources,
  outline?: Outline,
): Promise<Snapshot> {
  const { document, texts, limits, outdated } = sources;
  const file = fileOf(document.uri);
  const request = { file, unsaved: texts.unsaved(open), limits };
  const end = await background.run('large', 'survey', request, { signal: outdated });
  const survey: Survey =
    end.end === 'done'
      ? end.output
      : { diagnostics: end.end === 'refused' ? end.diagnostics : [], dependencies: [], declared: NOTHING, blocks: [] };
  for (const dependency of [file, ...survey.dependencies]) texts.watch(dependency);
  // With no tree here, the layout is taken to be new.
  const layout = randomUUID();
  return {
    uri: document.uri,
    file,
    outdated,
    request,
    queue: 'large',
    dependencies: new Set([file, ...survey.dependencies]),
    diagnostics: survey.diagnostics,
    declared: survey.declared,
    hasErrors: end.end !== 'done' || hasErrors(survey.diagnostics),
    blocks: survey.blocks.map((block) => ({ ...block, rulePlaces: [], layout })),
    outline: outline ?? survey.declared,
    async editsFor(annotations) {
      const edits = await background.run('large', 'annotationEdits', { ...request, annotations }, { signal: outdated });
      return edits.end === 'done' ? edits.output : [];
    },
  };
}

function layoutOf(block: Block): Pick<OpenBlock, 'layout' | 'rulePlaces'> {
  const line = rivalLineOf(block);
  const rival = line && targetOf(line);
  const owners = [...ownersOf(block), ...(rival ? [rival] : [])];
  const layout = owners.map((owner) => JSON.stringify(namePlace(owner)) + syntaxOf(owner).text).join();
  const rulePlaces = owners.flatMap((owner) =>
    owner.$type === 'Model'
      ? [...owner.initials.map((initial) => placeOf(initial)), ...[...owner.rules, ...owner.rewards].map(headPlace)]
      : [],
  );
  return { layout, rulePlaces };
}
