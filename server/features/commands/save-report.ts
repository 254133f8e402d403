import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { FileSnapshot } from '../../../src/analysis/files/write-file.js';
import { renderPage } from '../../../src/report/page.js';
import { fileOf } from '../../documents/places.js';
import type { ConvertArguments } from '../../protocol.js';
import type { Services } from '../../services.js';
import { NO_BLOCK } from '../report-feed.js';
import { CommandFailure, selectedName, selectedSnapshot } from './selection.js';

/** Writes the report on a block, or on all of a file's, as a page that stands alone. */
export async function saveReport({ uri, name, out }: ConvertArguments, services: Services): Promise<void> {
  const { editor, snapshots, reports, errands, bundles } = services;
  const file = fileOf(out);
  if (!/\.html?$/i.test(file)) throw new CommandFailure('The report is a web page, so its name must end in .html.');
  const snapshot = await selectedSnapshot({ uri }, snapshots);
  if (snapshot.blocks.length === 0) throw new CommandFailure(NO_BLOCK);
  if (name !== undefined) await selectedName('blocks', { uri, name }, snapshot, editor);

  // A browser reads the page, so our limit does not hold for it.
  const target = new FileSnapshot(file, { fileSize: Infinity });
  target.requireWritable();
  const chosen = snapshot.blocks.filter(({ declaration }) => name === undefined || declaration.name === name);
  const blocks = reports.hardenings.withPartners(snapshot, chosen);
  const shown = reports.shownFor(snapshot, blocks);
  const request = reports.requestFor({ uri, name, bothVariants: shown?.bothVariants }, snapshot, blocks);
  const data = shown?.data ?? (await errands.run(`Making ${basename(file)}`, 'report', request));
  if (!data) return;
  target.overwrite(renderPage({ script: readFileSync(join(bundles, 'report.js'), 'utf8'), data }));
  editor.say('info', `Wrote ${basename(file)}.`);
}
