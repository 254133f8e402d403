import { spareInputs } from '../files/spare-inputs.js';
import type { PlanRequest } from '../requests.js';
import { OpenFile } from '../files/open-file.js';
import { nameOf, selectAll } from '../study/select.js';

/** The names of all that a request without a name stands for, each a request of its own. */
export async function plan(request: PlanRequest): Promise<string[]> {
  const opened = await OpenFile.open(request, {});
  opened.requireSound();
  if (request.out !== undefined) spareInputs(opened, request, [request.out], 'analysed');
  return selectAll(opened.program, request).map(nameOf);
}
