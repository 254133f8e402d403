import { basename, extname, parse } from 'node:path';
import { detectFormat, isModelFormat } from '../../formats/detect.js';
import { quote } from '../../model/quote.js';
import { readModel, type ModelFile } from '../../formats/read-model.js';
import type { CompiledModel, ModelDeclaration, Program } from '../../language/program.js';
import { hasErrors, InputError, refuse } from '../../model/diagnostic.js';
import { TooManyStates, type Extent, type Guide } from '../../model/extent.js';
import { DEFAULT_LIMITS, type WorkContext } from '../../model/limits.js';
import { ENDINGS } from '../../model/goal.js';
import type { Settings } from '../../model/problem.js';
import { Files } from './files.js';
import type { FileRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import { requireOneOf } from '../study/settings.js';
import { advice, optionName, worded, type Audience } from '../../model/audience.js';

/** What the caller of long work provides. */
export interface Observer<Progress> {
  /** Whom notes are worded for. Absent: the user of the command. */
  readonly audience?: Audience;
  isCancelled?(): boolean;
  onActivity?: WorkContext['onActivity'];
  /** `sofar` is worked out only if called. A milestone should not be skipped to save time. */
  onProgress?(sofar: () => Progress, isMilestone?: boolean): void;
}

interface Kept {
  readonly key: string;
  readonly files: Files;
  readonly program: Program;
  /** Only the last, as one may take gigabytes. */
  compiled?: { readonly model: ModelDeclaration; readonly key: string; readonly result: CompiledModel };
  /** The last model that had too many states, and how many it has at least. */
  large?: { readonly model: ModelDeclaration; readonly key: string; readonly states: number };
}

/** A file's blocks, and an editor's check and runs, come one after another, so the last file is kept while it is unchanged. */
let lastKept: Kept | undefined;

/** One request's view of a file: a `.leeway` program, or another tool's model dressed as one. */
export class OpenFile implements WorkContext {
  readonly files: Files;
  readonly program: Program;

  private constructor(
    private readonly kept: Kept,
    readonly limits: WorkContext['limits'],
    readonly isCancelled: () => boolean,
    readonly onActivity: WorkContext['onActivity'],
    readonly audience?: Audience,
  ) {
    this.files = kept.files;
    this.program = kept.program;
  }

  static async open(
    request: FileRequest,
    { isCancelled, onActivity, audience }: Omit<Observer<never>, 'onProgress'>,
  ): Promise<OpenFile> {
    for (const name of Object.keys(request.limits ?? {}))
      requireOneOf('name of a limit', name, Object.keys(DEFAULT_LIMITS));
    const limits = { ...DEFAULT_LIMITS, ...request.limits };
    const hasCondition = mayHoldCondition(request.overrides ?? {});
    const key = JSON.stringify([request.file, limits, request.unsaved, hasCondition]);
    const files = new Files(request.unsaved, limits);
    let kept = lastKept;
    if (kept?.key !== key || !kept.files.agreesWith(files)) {
      lastKept = undefined;
      kept = { key, files, program: await readProgram(request.file, files, limits, hasCondition) };
      // An error may be about a file that is missing, and nothing would notice its arrival.
      if (!hasErrors(kept.program.diagnostics)) lastKept = kept;
    }
    return new OpenFile(kept, limits, isCancelled ?? (() => false), onActivity, audience);
  }

  /** The same file, for work with other limits or another reason to stop. */
  within(context: WorkContext): OpenFile {
    return new OpenFile(this.kept, context.limits, () => context.isCancelled(), this.onActivity, this.audience);
  }

  /** Throws the program's errors, if it has any. */
  requireSound(): void {
    const errors = this.program.diagnostics.filter(({ severity }) => severity === 'error');
    if (errors.length > 0) throw new InputError(errors);
  }

  compile(model: ModelDeclaration, overrides: Settings['constants']): CompiledModel {
    return this.keep(model, keyOf(overrides), overrides);
  }

  /** The whole model, or nothing if it is a written one with more than `mostStates`. */
  compileUpTo(
    mostStates: number,
    model: ModelDeclaration,
    overrides: Settings['constants'],
  ): CompiledModel | undefined {
    const { kept } = this;
    const key = keyOf(overrides);
    if (kept.large?.model === model && kept.large.key === key && kept.large.states > mostStates) return undefined;
    try {
      const whole = this.keep(model, key, overrides, () => ({ kind: 'capped', mostStates }));
      // One that an earlier request left must not change this one's result.
      return whole.pomdp.states.length <= mostStates || !model.isWritten ? whole : undefined;
    } catch (thrown) {
      if (!(thrown instanceof TooManyStates)) throw thrown;
      kept.large = { model, key, states: mostStates + 1 };
      return undefined;
    }
  }

  /** What a guide reaches of a written model. Guides with the same `key` must be alike. */
  compileGuided(
    key: string,
    model: ModelDeclaration,
    overrides: Settings['constants'],
    guide: () => Guide,
  ): CompiledModel {
    return this.keep(model, keyOf(overrides) + key, overrides, () => ({ kind: 'guided', ...guide() }));
  }

  private keep(
    model: ModelDeclaration,
    key: string,
    overrides: Settings['constants'],
    extent?: () => Extent,
  ): CompiledModel {
    const { kept } = this;
    if (kept.compiled?.model !== model || kept.compiled.key !== key) {
      kept.compiled = undefined;
      kept.compiled = { model, key, result: model.compile(overrides, this, extent?.()) };
    }
    return kept.compiled.result;
  }
}

function keyOf(overrides: Settings['constants']): string {
  return JSON.stringify(overrides ?? {});
}

async function readProgram(
  file: string,
  files: Files,
  limits: WorkContext['limits'],
  hasCondition: boolean,
): Promise<Program> {
  // Loaded late, as other tools' files need no parser but for a condition.
  const language = (): Promise<typeof import('../../language/open-program.js')> =>
    import('../../language/open-program.js');
  const format = detectFormat(file, files.readText(file));
  if (isModelFormat(format))
    return programOfModelFile(
      file,
      files,
      hasCondition ? (await language()).conditionsOn(file, files, limits) : undefined,
    );
  if (format) {
    const how = advice({ command: 'with --controller', editor: 'after a controller\'s "from"' });
    const message = worded`${quote(basename(file))} is a policy. Name its model first, and give the policy ${how}.`;
    refuse(BAD_REQUEST, message, { file });
  }
  const isUnsavedDocument = /^[a-z][\w+.-]+:/i.test(file);
  if (!isUnsavedDocument && extname(file).toLowerCase() !== '.leeway') {
    refuse(
      BAD_REQUEST,
      `${quote(basename(file))} is no model in the .pomdp or the POMDPX format. If it is in Leeway's language, it must end in .leeway.`,
      {
        file,
      },
    );
  }
  return (await language()).openProgram(file, files, limits);
}

function programOfModelFile(
  file: string,
  files: Files,
  conditionsOn?: (model: ModelFile) => CompiledModel['statesWhere'],
): Program {
  const model: ModelDeclaration = {
    name: parse(file).name,
    place: { file },
    constants: [],
    isWritten: false,
    takenNames: () => [],
    inputs: () => ({ tokens: [], files: [file] }),
    compile(constants, context) {
      if (Object.keys(constants ?? {}).length > 0) {
        refuse(BAD_REQUEST, worded`${quote(basename(file))} has no constants to set. Leave out ${optionName('set')}.`, {
          file,
        });
      }
      const read = readModel(file, files, context);
      return { ...read, statesWhere: conditionsOn?.(read) ?? withoutCondition };
    },
  };
  return { file, diagnostics: [], models: [model], controllers: [], blocks: [] };
}

function mayHoldCondition(settings: Settings): boolean {
  // The settings are not checked yet, and a program without types can pass anything.
  return ENDINGS.some((key) => settings[key] !== undefined) || /\swhen/.test(String(settings.perturb));
}

function withoutCondition(): never {
  throw new Error('The file was opened for a request without a condition.');
}
