import { isAbsolute } from 'node:path';
import { ENDINGS, type Goal } from '../../../src/model/goal.js';
import { OF_VALUE } from '../../../src/model/settings.js';
import type { Allowance } from '../../../src/model/problem.js';
import { formatSolved } from '../../../src/model/solution.js';
import type { OpenBlock, Snapshot } from '../../documents/snapshot.js';
import type { Editor } from '../../editor/editor.js';
import type { Selection } from '../../protocol.js';
import type { Services } from '../../services.js';
import { addController, makeController } from './add-controller.js';
import { CommandFailure, selectedName, selectedSnapshot } from './selection.js';

/** For the new block, unless it takes another's settings. */
const FIRST_ALLOWANCE: Allowance = { kind: 'relative', percent: 5 };
const OWN_SETTINGS = 'The model alone';
const NO_OBJECTIVE =
  "The model has no rewards, and no goal. Add a 'reward' rule, or a 'reach' or an 'avoid' line. Or add a 'terminal when' line for the states to reach or to avoid. A run ends in such a state, even if the controller cannot see that it has.";
const LOSS_OF_CHANCE =
  "The new block allows a loss relative to this chance, even if the chance is already too low for you. Write the chance that you need, as in 'value >= 99%'.";

interface Choice {
  readonly block?: OpenBlock;
  readonly goal?: Goal;
}

/** Finds a controller for a model, and adds it with a robustness block. Gives the URI of the file that holds them. */
export async function solve(selection: Selection, services: Services): Promise<string | undefined> {
  const { editor, snapshots } = services;
  const asked = await selectedSnapshot(selection, snapshots);
  if (!asked.declared && !isAbsolute(asked.file)) throw new CommandFailure('Save the model first.');
  const model = asked.declared && (await selectedName('models', selection, asked, editor));
  if (asked.declared && model === undefined) return undefined;
  const choice = await chooseSettings(asked, model, editor);
  if (!choice) return undefined;

  // The text may have changed while the user was choosing.
  const snapshot = await selectedSnapshot(selection, snapshots);
  const { name = model, settings } = choice.block?.declaration ?? {};
  const overrides = {
    ...choice.goal,
    allowance: settings?.allowance ?? FIRST_ALLOWANCE,
    timeout: editor.settings.solve.timeout,
  };
  const request = { ...snapshot.request, name, overrides };
  const result = await makeController(
    services,
    { kind: 'solve', uri: snapshot.uri, name: model },
    request,
    formatSolved,
  );
  if (!result) return undefined;

  const uri = await addController(services, snapshot, result.text, 'Solve');
  const onLoss = result.goal && !settings?.allowance ? [LOSS_OF_CHANCE] : [];
  editor.answer(`${result.controller}: ${formatSolved(result)}.`, {
    warnings: result.warnings,
    notes: [...onLoss, ...result.notes],
  });
  return uri;
}

/** Asks only where a block gives the model another objective, or it has none. Nothing if the user does not answer. */
async function chooseSettings(
  { blocks, declared }: Snapshot,
  model: string | undefined,
  editor: Editor,
): Promise<Choice | undefined> {
  const endings = declared?.models.find(({ name }) => name === model)?.endings;
  const others = blocks.filter(
    (block) =>
      block.model === model &&
      (endings ? ENDINGS : OF_VALUE).some((key) => block.declaration.settings[key] !== undefined),
  );
  if (others.length === 0) return endings ? chooseGoal(endings, editor) : {};
  if (endings && others.length === 1) return { block: others[0] };
  const names = others.map(({ declaration }) => declaration.name);
  const answer = await editor.ask("Should Solve use a block's goal, horizon, discount and constants?", [
    ...(endings ? [] : [OWN_SETTINGS]),
    ...names,
  ]);
  return answer === undefined ? undefined : { block: others[names.indexOf(answer)] };
}

/** For a model that states no goal, the first one comes from the ways in which a run ends. */
async function chooseGoal(endings: readonly string[], editor: Editor): Promise<Choice | undefined> {
  if (endings.length === 0) throw new CommandFailure(NO_OBJECTIVE);
  const goals = new Map<string, Goal>(
    endings.map((reach) => [
      `reach ${reach}`,
      { reach, avoid: endings.filter((other) => other !== reach).join(' or ') || undefined },
    ]),
  );
  if (endings.length === 1) goals.set(`avoid ${endings[0]}`, { avoid: endings[0] });
  const answer = await editor.ask('The model has no rewards. What is its goal? Any other end of a run is a failure.', [
    ...goals.keys(),
  ]);
  return answer === undefined ? undefined : { goal: goals.get(answer) };
}
