import type { AstNode, LangiumDocument } from 'langium';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { staleAnnotation } from '../src/analysis/annotation.js';
import { fingerprint } from '../src/analysis/fingerprint.js';
import type { FileRequest } from '../src/analysis/requests.js';
import type { FileReader } from '../src/formats/file-reader.js';
import type { Block, SourceFile } from '../src/language/generated/ast.js';
import { ownersOf } from '../src/language/names/lookup.js';
import { programOf } from '../src/language/open-program.js';
import type { BlockDeclaration, Program } from '../src/language/program.js';
import { headPlace, namePlace, syntaxOf } from '../src/language/syntax/places.js';
import { attempt, sourcesOf } from '../src/language/workspace/sources.js';
import { hasErrors, InputError, type Diagnostic, type Place } from '../src/model/diagnostic.js';
import type { Limits } from '../src/model/limits.js';
import { fileOf } from './places.js';
import type { Texts } from './texts.js';

/** An open document, with all that it depends on, at one moment. Whatever is filed under it lasts as long as that text. */
export interface Snapshot {
  readonly uri: string;
  readonly file: string;
  readonly version: number;
  /** Aborted when the document, or anything that it depends on, changes. */
  readonly outdated: AbortSignal;
  readonly request: FileRequest;
  /** Files, itself included, and folders. */
  readonly dependencies: ReadonlySet<string>;
  /** Absent for another tool's model. */
  readonly program?: Program;
  readonly hasErrors: boolean;
  /** None while there are errors. */
  readonly blocks: readonly OpenBlock[];
  /** What can be made out even through a syntax error. */
  readonly outline: Record<'models' | 'controllers' | 'blocks', readonly Heading[]>;
}

export interface Heading {
  readonly name: string;
  readonly place: Place;
}

export interface OpenBlock {
  readonly declaration: BlockDeclaration;
  /** Absent when a file that it needs cannot be read. */
  readonly fingerprint?: string;
  readonly staleAnnotation?: Diagnostic;
  /** Where its model's `observe` rules stand. */
  readonly sensorRules: readonly Place[];
  /** Its model and controller as they are laid out. While this is the same, so is every place in a result. */
  readonly layout: string;
}

export interface SnapshotSources {
  readonly text: TextDocument;
  /** Absent for another tool's model. */
  readonly parsed?: LangiumDocument;
  readonly texts: Texts;
  readonly limits: Limits;
  readonly outdated: AbortSignal;
}

export function takeSnapshot({ text: { uri, version }, parsed, texts, limits, outdated }: SnapshotSources): Snapshot {
  const file = fileOf(uri);
  const root = parsed?.parseResult.value as SourceFile | undefined;
  const program = parsed && programOf(parsed);
  const dependencies = new Set([file, ...(parsed && root ? sourcesOf(root).dependenciesOf(parsed) : [])]);
  for (const dependency of dependencies) texts.watch(dependency);

  const reader = recording(texts, dependencies);
  const isSound = root && program && !hasErrors(program.diagnostics);
  const blocks = isSound ? program.blocks.map((block, index) => openBlock(block, root.blocks[index], reader)) : [];
  return {
    uri,
    file,
    version,
    outdated,
    request: { file, unsaved: texts.unsaved(dependencies), limits },
    dependencies,
    program,
    hasErrors: program !== undefined && !isSound,
    blocks,
    outline: {
      models: headings(root?.models),
      controllers: headings(root?.controllers),
      blocks: headings(root?.blocks),
    },
  };
}

function openBlock(declaration: BlockDeclaration, node: Block, files: FileReader): OpenBlock {
  const owners = ownersOf(node);
  const layout = owners.map((owner) => JSON.stringify(namePlace(owner)) + syntaxOf(owner).text).join();
  const rules = owners.flatMap((owner) => (owner.$type === 'Model' ? owner.rules : []));
  const sensorRules = rules.filter(({ kind }) => kind === 'observe').map(headPlace);
  const inputs = attempt(() => fingerprint(declaration, files));
  if (inputs instanceof InputError) return { declaration, sensorRules, layout };
  const isFresh = (declaration.annotation?.inputs ?? inputs) === inputs;
  const stale = isFresh ? undefined : staleAnnotation(declaration, files);
  return { declaration, sensorRules, layout, fingerprint: inputs, staleAnnotation: stale };
}

/** A policy may come in several files, and only reading it tells which. */
function recording(files: FileReader, read: Set<string>): FileReader {
  return {
    readText(file) {
      read.add(file);
      return files.readText(file);
    },
    list(folder) {
      read.add(folder);
      return files.list(folder);
    },
  };
}

function headings(nodes: readonly (AstNode & { name?: string })[] = []): Heading[] {
  return nodes.flatMap((node) => (node.name === undefined ? [] : { name: node.name, place: namePlace(node) }));
}
