import type { Diagnostic } from '../../model/diagnostic.js';
import { sweepProblem } from '../../model/sweep.js';
import { overridesOf, sweepOf } from '../facade/settings.js';
import type * as ast from '../generated/ast.js';
import { targetOf, usedName } from '../names/lookup.js';
import { BAD_SETTING, DUPLICATE } from '../rules.js';
import { diagnoseAt } from '../syntax/places.js';
import { describeType } from '../types/type.js';
import { Typing } from '../types/typing.js';

/** For a block whose controller and model have no errors. */
export function checkSweeps(block: ast.Block): Diagnostic[] {
  const lines = block.lines.filter((line) => line.$type === 'SweepLine');
  const found = lines.flatMap((line, index) => checkSweep(line, lines.slice(0, index)) ?? []);
  const ofGrid = found.length === 0 && lines.length > 1 ? sweepProblem(sweepOf(lines)) : undefined;
  return ofGrid ? [diagnoseAt(BAD_SETTING, lines[lines.length - 1], ofGrid)] : found;
}

function checkSweep(line: ast.SweepLine, earlier: readonly ast.SweepLine[]): Diagnostic | undefined {
  const [name, block, constant] = [usedName(line), line.$container, targetOf(line) as ast.Constant];
  const others: Record<string, readonly (ast.SweepLine | ast.Override | ast.Varied)[]> = {
    "another 'sweep'": earlier,
    "'with'": overridesOf(block),
    "'vary'": block.lines.flatMap((each) => (each.$type === 'Vary' ? each.constants : [])),
  };
  const clash = Object.keys(others).find((word) => others[word].some((use) => targetOf(use) === constant));
  if (clash) return diagnoseAt(DUPLICATE, line, `'${name}' also appears in ${clash}. Keep only one of the two.`);
  const { type } = new Typing().declaration(constant);
  const problem =
    type.kind === 'int' || type.kind === 'real'
      ? sweepProblem(sweepOf([line]))
      : `'${name}' is ${describeType(type)}, and only a number can be swept. Write a block for each value, using 'with'.`;
  return problem === undefined ? undefined : diagnoseAt(BAD_SETTING, line, problem);
}
