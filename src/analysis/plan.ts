import { spareInputs } from './inputs.js';
import type { PlanRequest } from './requests.js';
import { Project } from './project.js';
import { nameOf, selectAll } from './study/select.js';

/** The names of all that a target without a name stands for, each a target of its own. */
export async function plan(target: PlanRequest): Promise<string[]> {
  const project = await Project.open(target, {});
  project.requireSound();
  if (target.out !== undefined) spareInputs(project, target, [target.out], 'analysed');
  return selectAll(project.program, target).map(nameOf);
}
