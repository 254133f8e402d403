import type { Target } from './requests.js';
import { Session } from './session.js';
import { nameOf, selectAll } from './study/select.js';

/** The names of all that a target without a name stands for, each a target of its own. */
export async function plan(target: Target): Promise<string[]> {
  const session = await Session.open(target, {});
  session.requireSound();
  return selectAll(session.program, target).map(nameOf);
}
