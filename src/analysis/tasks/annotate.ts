import { basename } from 'node:path';
import { quote } from '../../model/quote.js';
import { applyEdits } from '../../formats/apply-edits.js';
import { refuse } from '../../model/diagnostic.js';
import { annotationOf } from './annotation.js';
import { fingerprint } from '../study/fingerprint.js';
import type { AnnotateRequest } from '../requests.js';
import { BAD_REQUEST, CHANGED_MEANWHILE } from '../rules.js';
import { OpenFile } from '../files/open-file.js';

/** The file's text with the results written above their blocks. A result for any other input is refused. */
export async function annotate(request: AnnotateRequest): Promise<string> {
  const { file, results } = request;
  const opened = await OpenFile.open(request, {});
  opened.requireSound();
  const { program, files } = opened;
  const edits = results.map((result) => {
    const block = program.blocks.find(({ name }) => name === result.name);
    if (!block)
      refuse(BAD_REQUEST, `There is no robustness block ${quote(result.name)} to annotate. Add one.`, { file });
    if (fingerprint(block, files) !== result.inputs) {
      const message = `${quote(basename(file))} or a file that it imports changed during the run, so nothing was written. Run the command again.`;
      refuse(CHANGED_MEANWHILE, message, block.place);
    }
    return block.annotate(annotationOf(result));
  });
  return applyEdits(files.readText(file), edits);
}
