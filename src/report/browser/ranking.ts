import { describeMiss } from '../../model/figures.js';
import { formatNeeds } from '../../model/miss-figures.js';
import type { Refusal, RunResult } from '../../model/result.js';
import { labelOfRefusal, ranking, type Standing } from '../content/ranking.js';
import { assumptionsOf } from '../content/verdict.js';
import { html, svg, type Child } from './dom.js';
import { lookOf, swatch } from './series.js';
import { BAR_LENGTH, caption, source, table, tableRow, type Column } from './widgets.js';

const FIGURES = ['Nominal', 'Threshold', 'Admissible δ'].map((title): Column => ({ title, kind: 'number' }));
const RANKED: readonly Column[] = [{ title: 'Most tolerant first' }, ...FIGURES, { title: '', kind: 'picture' }];
const UNRANKED: readonly Column[] = [{ title: 'Not ranked' }, ...FIGURES, { title: 'Why' }];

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
  const others = unranked.map((standing) => row(UNRANKED, standing, html('span', { class: 'quiet' }, standing.reason)));
  return [
    explanation && caption(explanation),
    ...rankedTables,
    others.length > 0 && table('The blocks that are not ranked', UNRANKED, others),
  ];
}

function row(columns: readonly Column[], standing: Standing, last: Child): HTMLElement {
  const { label, entry, nominal, threshold, answer, caveat } = standing;
  const name = html('span', { class: 'named' }, entry !== undefined && swatch(lookOf(entry)), label);
  const verdict = html(
    'div',
    { class: entry === undefined ? 'fails' : undefined },
    answer,
    caveat && html('div', { class: 'caveat' }, caveat),
  );
  return html('tbody', {}, tableRow(columns, [name, nominal, threshold, verdict, last]));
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
      html(
        'div',
        { class: 'words' },
        ...reasons,
        missed?.question && caption(assumptionsOf(missed.question).join(' · ')),
      ),
    );
  });
}
