// Runs one case, and prints its figures as one JSON object. It fails if answers that should agree do not.
import { commandCase, readCase } from './command.js';
import { editorCase } from './editor.js';
import { hardenCase } from './harden.js';
import { curveCase, discountCase, driftCase, goalCase, searchCase, sweepCase } from './non-sticky.js';
import { certificateCase, scaleCase } from './scale.js';
import { sarsopCase, solveCase } from './solve.js';
import { stickyCase } from './sticky.js';
import { rangedCase, varyCase } from './vary.js';

const CASES: Record<string, (...args: string[]) => Promise<object>> = {
  search: searchCase,
  sweep: sweepCase,
  discount: discountCase,
  drift: driftCase,
  goal: goalCase,
  curve: curveCase,
  sticky: stickyCase,
  solve: solveCase,
  sarsop: sarsopCase,
  harden: hardenCase,
  vary: varyCase,
  ranged: rangedCase,
  read: readCase,
  command: commandCase,
  scale: scaleCase,
  certificate: certificateCase,
  editor: editorCase,
};

const [name, ...args] = process.argv.slice(2);
void CASES[name](...args).then((figures) => console.log(JSON.stringify(figures)));
