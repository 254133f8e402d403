import type { Diagnostic } from '../../model/diagnostic.js';
import { formatAnswer } from '../../model/figures.js';
import { explainSupport } from '../../model/range-figures.js';
import type { RunResult } from '../../model/result.js';
import { formatOpenZeros } from '../../model/zero-figures.js';
import type { Caveat } from '../content/caveats.js';
import { describeAssumptions, figuresOf, labelOf, requirementOf, verdictOf } from '../content/verdict.js';
import { html, type Child } from './dom.js';
import { lookOf, swatch } from './series.js';
import { caption, source } from './widgets.js';

const SIGNS: Record<Caveat['kind'], string> = { holds: '✓', fails: '✗', unproved: '?', warning: '!', note: '–' };

/** The card of one block. `entry` is its place in the report. It does not repeat a sentence that stands right `above` it. */
export function drawVerdict(result: RunResult, entry: number, above?: string): HTMLElement {
  const { requirement, notes, warnings, openZeros } = result;
  const [verdict, support] = [verdictOf(result), explainSupport(result)];
  const figures = figuresOf(result).map(([label, value]) =>
    html('div', {}, html('dt', {}, label), html('dd', {}, value)),
  );
  const remarks = [
    requirement && remark(requirement.verdict, requirementOf(requirement)),
    ...warnings.map((warning, number) => warningRemark(warning, `warning ${number}`)),
    ...notes.map((note) => remark('note', note)),
  ];
  return html(
    'article',
    { class: 'verdict' },
    html('h2', {}, swatch(lookOf(entry)), labelOf(result)),
    html(
      'div',
      { class: 'figures' },
      html('p', { class: 'delta' }, formatAnswer(result)),
      openZeros && html('p', { class: 'caveat' }, formatOpenZeros(openZeros)),
      html('dl', {}, ...figures),
    ),
    html(
      'div',
      { class: 'words' },
      !above?.toLowerCase().endsWith(verdict.toLowerCase()) && html('p', { class: 'sentence' }, verdict),
      support && html('p', { class: 'sentence' }, support),
      caption(describeAssumptions(result)),
      html('ul', { class: 'remarks' }, ...remarks),
    ),
  );
}

function warningRemark({ severity, message, place }: Diagnostic, key: string): HTMLElement {
  const isMild = severity === 'info' || severity === 'hint';
  return remark(isMild ? 'note' : 'warning', `${isMild ? '' : 'Warning: '}${message} `, source(key, place));
}

export function remark(kind: Caveat['kind'], ...text: Child[]): HTMLElement {
  const sign = html('span', { class: 'sign', 'aria-hidden': 'true' }, SIGNS[kind]);
  return html('li', { class: kind }, sign, html('span', {}, ...text));
}
