import { describeCeiling, formatCeiling, formatHardened } from '../../../src/model/hardening.js';
import { member } from '../../editor/settings.js';
import { fileOf } from '../../documents/places.js';
import type { OpenBlock } from '../../documents/snapshot.js';
import type { HardenArguments } from '../../protocol.js';
import type { Services } from '../../services.js';
import { addController, makeController } from './add-controller.js';
import { readSelection, selectedName, selectedSnapshot } from './selection.js';

export function canHarden({ declaration: { settings } }: OpenBlock): boolean {
  return settings.beats === undefined && settings.sweep === undefined;
}

export function readHardenArguments(argument: unknown): HardenArguments {
  return { ...readSelection(argument), untilRequired: member(argument, 'untilRequired') === true };
}

/** Finds a controller that tolerates more than a block's, and adds it with a block. Gives the URI of the file that holds them. */
export async function harden(asked: HardenArguments, services: Services): Promise<string | undefined> {
  const { editor, snapshots, reports } = services;
  const name = await selectedName('blocks', asked, await selectedSnapshot(asked, snapshots), editor);
  if (name === undefined) return undefined;

  // The text may have changed while the user was choosing.
  const snapshot = await selectedSnapshot(asked, snapshots);
  const request = { ...snapshot.request, name, untilRequired: asked.untilRequired };
  const hardening = await makeController(
    services,
    { kind: 'harden', uri: snapshot.uri, name },
    { ...request, overrides: { timeout: editor.settings.solve.timeout } },
    ({ result }) => formatHardened(result),
  );
  if (!hardening) return undefined;

  const { result } = hardening;
  const uri = result.hardened && (await addController(services, snapshot, result.text, 'Harden'));
  const made = uri === undefined ? undefined : await snapshots.settled(uri);
  const fingerprintOf = (block: string, within = made): string | undefined =>
    within?.blocks.find(({ declaration }) => declaration.name === block)?.fingerprint;
  const { block = name } = result.hardened ?? {};
  reports.hardenings.note(result, [
    { file: snapshot.file, name, fingerprint: fingerprintOf(name, snapshot) },
    ...(uri === undefined ? [] : [{ file: fileOf(uri), name: block, fingerprint: fingerprintOf(block) }]),
  ]);
  const ceiling = result.ceilingSensor ? ` · ${formatCeiling(result)}` : '';
  const [, ...errors] = describeCeiling(result, 1);
  const which = result.ceilingSensor?.constants
    ? `which has ${errors.join(', ')}`
    : `whose most costly error is ${errors[0]}`;
  const cause = errors.length > 0 ? [`The ceiling on δ is proved with one harmful model, ${which}.`] : [];
  editor.answer(`${block}: ${formatHardened(result)}${ceiling}.`, {
    warnings: result.warnings,
    notes: [...result.notes, ...cause],
  });
  return uri;
}
