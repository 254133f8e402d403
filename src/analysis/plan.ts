import type { Target } from './requests.js';
import { Project } from './project.js';
import { nameOf, selectAll } from './study/select.js';

/** The names of all that a target without a name stands for, each a target of its own. */
export async function plan(target: Target): Promise<string[]> {
  const project = await Project.open(target, {});
  project.requireSound();
  return selectAll(project.program, target).map(nameOf);
}
