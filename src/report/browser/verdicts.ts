import type { Diagnostic } from '../../model/diagnostic.js';
import { formatAnswer } from '../../model/figures.js';
import { describeSupport } from '../../model/range-figures.js';
import type { RunResult, Verdict } from '../../model/result.js';
import { formatOpenZeros } from '../../model/zero-figures.js';
import { assumptionsOf, figuresOf, labelOf, requirementOf, verdictOf } from '../content/verdict.js';
import { html, type Child } from './dom.js';
import { lookOf, swatch } from './series.js';
import { caption, source } from './widgets.js';

const SIGNS: Record<Verdict, string> = { holds: '✓', fails: '✗', unproved: '?' };

export function drawVerdicts(results: readonly RunResult[]): Child[] {
  return results.map((result, index) => {
    const { requirement, notes, warnings, openZeros } = result;
    const support = describeSupport(result);
    const figures = figuresOf(result).map(([label, value]) =>
      html('div', {}, html('dt', {}, label), html('dd', {}, value)),
    );
    const remarks = [
      requirement && remark(requirement.verdict, SIGNS[requirement.verdict], requirementOf(requirement)),
      ...warnings.map((warning, number) => warningRemark(warning, `warning ${index} ${number}`)),
      ...notes.map((note) => remark('note', '–', note)),
    ];
    return html(
      'article',
      { class: 'verdict' },
      html('h2', {}, swatch(lookOf(index)), labelOf(result)),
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
        support && html('p', { class: 'sentence' }, `Measured: ${support}.`),
        html('p', { class: 'sentence' }, verdictOf(result)),
        caption(assumptionsOf(result).join(' · ')),
        html('ul', {}, ...remarks),
      ),
    );
  });
}

function warningRemark({ severity, message, place }: Diagnostic, key: string): HTMLElement {
  const isMild = severity === 'info' || severity === 'hint';
  return remark(
    isMild ? 'note' : 'warning',
    isMild ? '–' : '!',
    `${isMild ? '' : 'Warning: '}${message} `,
    source(key, place),
  );
}

function remark(kind: string, sign: string, ...text: Child[]): HTMLElement {
  return html(
    'li',
    { class: kind },
    html('span', { class: 'sign', 'aria-hidden': 'true' }, sign),
    html('span', {}, ...text),
  );
}
