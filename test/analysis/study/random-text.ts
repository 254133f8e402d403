// The dense implementation's cases as text.
import { OpenFile } from '../../../src/analysis/files/open-file.js';
import { select } from '../../../src/analysis/study/select.js';
import { Study } from '../../../src/analysis/study/study.js';
import { range } from '../../engine/support/dense.js';
import { MAIN } from '../../language/check.js';

/** Flat, or with one variable whose next value is drawn. */
export function textOf(model, isFlat: boolean, lines = 'loss 1'): string {
  const states = range(model.start.length);
  const is = (s, prime = '') => (isFlat ? `s[${s}]${prime}` : `x${prime} == ${s}`);
  const anyOf = (marks) => states.flatMap((s) => (marks[s] ? is(s) : [])).join(' or ');
  const row = (chances, ranges, name) =>
    `{ ${chances.map((p, at) => `${name(at)}: ${p}${ranges ? ` in ${ranges[at].join('..')}` : ''}`).join(', ')} }`;
  const move = (chances, ranges) =>
    isFlat ? row(chances, ranges, (t) => `s[${t}]`) : `(x' = ${row(chances, ranges, String)})`;
  const kind = model.cost ? 'cost' : 'reward';
  const rulesOf = (a, s) => [
    `transition a${a} when ${is(s)} -> ${move(model.T[a][s], model.moveRanges?.[a][s])}`,
    `observe a${a} when ${is(s)} -> ${row(model.Z[a][s], undefined, (o) => `o[${o}]`)}`,
    ...model.R[a][s].flatMap(([first, ...others], t) => {
      const head = `${kind} a${a} when ${is(s)} and ${is(t, "'")}`;
      const extras = others.flatMap((r, o) => (r === first ? [] : `${head} and observed o[${o + 1}]: ${r - first}`));
      return [`${head}: ${first}`, ...extras];
    }),
  ];
  const perturbed = model.perturbed?.map((a) => `a${a}`).join(', ') ?? 'any';
  return [
    `pomdp M { discount ${model.discount}`,
    isFlat ? `states s[${states.length}]` : `var x: 0..${states.length - 1}`,
    `actions ${model.T.map((_, a) => `a${a}`).join(', ')} observations o[${model.Z[0][0].length}]`,
    `initial ${move(model.start, model.startRanges)}`,
    model.terminal.includes(true) && `terminal when ${anyOf(model.terminal)}`,
    ...model.T.flatMap((_, a) => states.flatMap((s) => rulesOf(a, s))),
    '} controller C for M { start n0',
    ...model.action.map((a, n) => `node n${n}: a${a} { ${model.next[n].map((m, o) => `o[${o}] -> n${m}`).join()} }`),
    `} robustness B of C { ${lines} floor ${model.floor} drift ${model.drift.join(', ')}`,
    model.horizon < Infinity && `horizon ${model.horizon}`,
    model.open && 'support open',
    model.perturbedStates && `perturb ${perturbed} when ${anyOf(model.perturbedStates)}`,
    model.perturbed && !model.perturbedStates && `perturb ${perturbed}`,
    model.reach && `reach ${anyOf(model.reach)}`,
    model.avoid && `avoid ${anyOf(model.avoid)}`,
    model.until && `until ${anyOf(model.until)}`,
    '}',
  ]
    .filter(Boolean)
    .join('\n');
}

/** Built whole, and built on demand. */
export async function studiesOf(text: string, file = MAIN): Promise<Study[]> {
  const opened = await OpenFile.open({ file, unsaved: { [file]: text } }, {});
  opened.requireSound();
  return [undefined, { wholeUpTo: 0 }].map(
    (onDemand) => new Study(opened, { file }, select(opened.program, { file }), onDemand),
  );
}
