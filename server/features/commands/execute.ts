import { ErrorCodes, ResponseError, type ExecuteCommandParams } from 'vscode-languageserver';
import { addressedTo, InputError } from '../../../src/model/diagnostic.js';
import { COMMANDS, type Selection } from '../../protocol.js';
import type { Services } from '../../services.js';
import { applyFix, readFixArguments } from './apply-fix.js';
import { evaluate, readDeltaArguments, simulate } from './at-delta.js';
import { BlockCommands } from './blocks.js';
import { ConvertCommand, readConvertArguments } from './convert.js';
import { harden, readHardenArguments } from './harden.js';
import { importModel } from './import-model.js';
import { saveReport } from './save-report.js';
import { CommandFailure, readSelection } from './selection.js';
import { solve } from './solve.js';

type Handlers = Record<(typeof COMMANDS)[keyof typeof COMMANDS], (argument: unknown) => unknown>;

/** The handler of `workspace/executeCommand`. A command that fails tells the user why, and gives `null`. */
export function commandExecutor(services: Services): (params: ExecuteCommandParams) => Promise<unknown> {
  const handlers = new Map(Object.entries(handlersOf(services)));
  return async ({ command, arguments: [argument] = [] }) => {
    const handler = handlers.get(command);
    if (!handler) throw new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}.`);
    try {
      return (await handler(argument)) ?? null;
    } catch (error) {
      if (!(error instanceof CommandFailure || error instanceof InputError)) throw error;
      const messages = error instanceof InputError ? addressedTo('editor', error.diagnostics) : [error];
      services.editor.say('error', messages.map(({ message }) => message).join('\n'));
      return null;
    }
  };
}

function handlersOf(services: Services): Handlers {
  const { editor, documents, snapshots, errands, jobs, runs, solves } = services;
  const blocks = new BlockCommands(editor, snapshots, jobs, runs);
  const conversions = new ConvertCommand(editor, snapshots, errands);
  const stop = (selection: Selection): Promise<void> => {
    const { uri, name } = selection;
    if (name === undefined || name === solves.stateOf(uri)?.name) solves.stop(uri);
    return blocks.stop(selection);
  };
  return {
    [COMMANDS.run]: (argument) => blocks.run(readSelection(argument), 'one'),
    [COMMANDS.runAll]: (argument) => blocks.run(readSelection(argument), 'all'),
    [COMMANDS.annotate]: (argument) => blocks.annotate(readSelection(argument), 'one'),
    [COMMANDS.annotateAll]: (argument) => blocks.annotate(readSelection(argument), 'all'),
    [COMMANDS.stop]: (argument) => (argument ? stop(readSelection(argument)) : jobs.stop()),
    [COMMANDS.convert]: (argument) => conversions.convert(readConvertArguments(argument)),
    [COMMANDS.solve]: (argument) => solve(readSelection(argument), services),
    [COMMANDS.harden]: (argument) => harden(readHardenArguments(argument), services),
    [COMMANDS.evaluate]: (argument) => evaluate(readDeltaArguments(argument), services),
    [COMMANDS.simulate]: (argument) => simulate(readDeltaArguments(argument), services),
    [COMMANDS.writeReport]: (argument) => saveReport(readConvertArguments(argument), services),
    [COMMANDS.importModel]: (argument) => importModel(readSelection(argument), editor),
    [COMMANDS.applyFix]: (argument) => applyFix(readFixArguments(argument), documents, editor),
  };
}
