import type { FileReader } from '../../formats/file-reader.js';
import type { Annotation, BlockDeclaration, ModelDeclaration, Program } from '../../language/program.js';
import { hasErrors, InputError, type Diagnostic, type TextEdit } from '../../model/diagnostic.js';
import { staleAnnotation } from './annotation.js';
import { fingerprint } from '../study/fingerprint.js';
import { OpenFile } from '../files/open-file.js';
import type { FileRequest } from '../requests.js';

export type Declared = Pick<BlockDeclaration, 'name' | 'place' | 'annotation'> & Pick<ModelDeclaration, 'endings'>;

/** What an editor needs to know of a file before any state is explored, as plain data. */
export interface Survey {
  readonly diagnostics: readonly Diagnostic[];
  /** The other files, and the folders, that it rests on. Some may be missing. */
  readonly dependencies: readonly string[];
  readonly declared: Record<'models' | 'controllers' | 'blocks', readonly Declared[]>;
  /** None while there are errors. */
  readonly blocks: readonly SurveyedBlock[];
}

export interface SurveyedBlock {
  readonly declaration: Declared & Pick<BlockDeclaration, 'settings' | 'settingPlaces'>;
  /** The name of its model. */
  readonly model: string;
  /** Absent when a file that it needs cannot be read. */
  readonly fingerprint?: string;
  readonly staleAnnotation?: Diagnostic;
}

export interface BlockAnnotation {
  readonly block: string;
  readonly annotation: Annotation;
}

export interface EditsRequest extends FileRequest {
  readonly annotations: readonly BlockAnnotation[];
}

export async function survey(request: FileRequest): Promise<Survey> {
  const { program, files } = await OpenFile.open(request, {});
  return surveyOf(program, files);
}

export function surveyOf(program: Program, files: FileReader): Survey {
  const dependencies = new Set(program.dependencies);
  const reader = recording(files, dependencies);
  const blocks = hasErrors(program.diagnostics) ? [] : program.blocks.map((block) => surveyBlock(block, reader));
  const plain = ({ name, place, annotation, endings }: Declared): Declared => ({ name, place, annotation, endings });
  return {
    diagnostics: program.diagnostics,
    dependencies: [...dependencies],
    declared: {
      models: program.models.map(plain),
      controllers: program.controllers.map(plain),
      blocks: program.blocks.map(plain),
    },
    blocks,
  };
}

export async function annotationEdits(request: EditsRequest): Promise<TextEdit[]> {
  return annotationEditsOf((await OpenFile.open(request, {})).program, request.annotations);
}

export function annotationEditsOf({ blocks }: Program, annotations: readonly BlockAnnotation[]): TextEdit[] {
  return annotations.flatMap(
    ({ block, annotation }) => blocks.find(({ name }) => name === block)?.annotate(annotation) ?? [],
  );
}

function surveyBlock(block: BlockDeclaration, files: FileReader): SurveyedBlock {
  const { name, place, annotation, settings, settingPlaces } = block;
  const declaration = { name, place, annotation, settings, settingPlaces };
  const model = block.controller.model.name;
  try {
    const inputs = fingerprint(block, files);
    const isFresh = (annotation?.inputs ?? inputs) === inputs;
    return {
      declaration,
      model,
      fingerprint: inputs,
      staleAnnotation: isFresh ? undefined : staleAnnotation(block, files),
    };
  } catch (error) {
    if (error instanceof InputError) return { declaration, model };
    throw error;
  }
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
