import { describeMiss } from '../../model/figures.js';
import { formatNeeds } from '../../model/miss-figures.js';
import type { Refusal, RunResult } from '../../model/result.js';
import { labelOfRefusal, ranking, type Standing } from '../content/ranking.js';
import { describeAssumptions } from '../content/verdict.js';
import { html, svg, type Child } from './dom.js';
import { lookOf, swatch } from './series.js';
import { BAR_LENGTH, caption, heading, source, table, tableRow, type Column } from './widgets.js';

const FIGURES: readonly Column[] = [
  { title: 'Nominal', kind: 'number' },
  { title: 'Threshold', kind: 'number' },
  { title: 'Admissible δ', kind: 'outcome' },
];
const RANKED: readonly Column[] = [{ title: 'Most tolerant first' }, ...FIGURES, { title: '', kind: 'picture' }];
const UNRANKED: readonly Column[] = [{ title: 'Not ranked' }, ...FIGURES];

const VARIANTS =
  'In the non-sticky variant the error may change at every step, and in the sticky variant it stays the same during a run.';

export function drawRanking(results: readonly RunResult[], refusals: readonly Refusal[]): Child[] {
  if (results.length + refusals.length < 2) return [];
  const { groups, unranked, explanation } = ranking(results, refusals);
  const rankedTables = groups.map((group, index) =>
    table(
      `The blocks, ranked${groups.length > 1 ? `: group ${index + 1}` : ''}`,
      RANKED,
      group.map((standing) => row(RANKED, standing, bar(standing.delta / group[0].delta || 0))),
    ),
  );
  // The caption gives a reason that holds for all.
  const isOneReason = groups.length === 0 && new Set(unranked.flatMap(({ reason }) => reason ?? [])).size === 1;
  const others = unranked.map((standing) => row(UNRANKED, isOneReason ? { ...standing, reason: undefined } : standing));
  return [
    heading('h2', 'All the blocks'),
    caption(
      'Each row answers one robustness block of the source. ',
      results.some(({ varied }) => !varied) && `${VARIANTS} `,
      explanation,
    ),
    ...rankedTables,
    others.length > 0 && table('The blocks that are not ranked', UNRANKED, others),
  ];
}

function row(columns: readonly Column[], standing: Standing, ...more: Child[]): HTMLElement {
  const { label, entry, nominal, threshold, answer, caveats, reason } = standing;
  const name = html('div', { class: 'named' }, entry !== undefined && swatch(lookOf(entry)), label);
  const verdict = html(
    'div',
    { class: entry === undefined ? 'fails' : undefined },
    answer,
    ...caveats.map((caveat) => html('div', { class: 'caveat' }, caveat)),
  );
  const why = reason && html('tr', {}, html('td', { colspan: columns.length, class: 'reason quiet' }, reason));
  return html('tbody', {}, tableRow(columns, [name, nominal, threshold, verdict, ...more]), why);
}

function bar(share: number): SVGElement {
  return svg(
    'svg',
    { width: BAR_LENGTH, height: 10, 'aria-hidden': 'true' },
    svg('rect', { class: 'share', width: BAR_LENGTH * share, height: 10 }),
  );
}

/** A card for each block that has no δ. */
export function drawRefusals(refusals: readonly Refusal[]): Child[] {
  return refusals.map((refusal, index) => {
    const { missed } = refusal.diagnostics[0];
    const reasons = refusal.diagnostics
      .slice(0, 3)
      .map(({ message, place }, number) =>
        html('p', { class: 'sentence' }, `${message} `, source(`refusal ${index} ${number}`, place)),
      );
    return html(
      'article',
      { class: 'verdict refused' },
      html('h2', {}, labelOfRefusal(refusal)),
      html(
        'div',
        {},
        html(
          'p',
          { class: 'miss fails' },
          missed ? describeMiss(missed).replace(/ ([<>]) /, '\u00a0$1\u00a0') : 'cannot run',
        ),
        missed?.needs && html('p', { class: 'needs' }, formatNeeds(missed)),
      ),
      html('div', { class: 'words' }, ...reasons, missed?.question && caption(describeAssumptions(missed.question))),
    );
  });
}
