import { describeMiss } from '../../model/figures.js';
import type { Refusal, RunResult } from '../../model/result.js';
import { labelOfRefusal, ranking } from '../content/ranking.js';
import { html, svg, type Child } from './dom.js';
import { lookOf, swatch } from './series.js';
import { BAR_LENGTH, source, table, tableRow, type Column } from './widgets.js';

const COLUMNS: readonly Column[] = [
  { title: 'Most tolerant first' },
  ...['Nominal', 'Threshold', 'Admissible δ'].map((title) => ({ title, kind: 'number' as const })),
  { title: '', kind: 'picture' },
];

export function drawRanking(results: readonly RunResult[], refusals: readonly Refusal[]): Child[] {
  const standings = ranking(results, refusals);
  if (standings.length < 2) return [];
  const rows = standings.map(({ label, entry, nominal, threshold, answer, delta }) => {
    const width = delta > 0 ? (BAR_LENGTH * delta) / standings[0].delta : 0;
    const bar = svg(
      'svg',
      { width: BAR_LENGTH, height: 10, 'aria-hidden': 'true' },
      svg('rect', { class: 'share', width, height: 10 }),
    );
    const name = html('span', { class: 'named' }, entry !== undefined && swatch(lookOf(entry)), label);
    const verdict = html('span', { class: entry === undefined ? 'fails' : undefined }, answer);
    return html('tbody', {}, tableRow(COLUMNS, [name, nominal, threshold, verdict, bar]));
  });
  return [table('The blocks, ranked', COLUMNS, rows)];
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
        'p',
        { class: 'miss fails' },
        missed ? describeMiss(missed).replace(/ ([<>]) /, '\u00a0$1\u00a0') : 'cannot run',
      ),
      html('div', { class: 'words' }, ...reasons),
    );
  });
}
