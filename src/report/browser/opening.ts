// The top of the page: the answer in one sentence, what it must not be read without, and the chart that shows it.
import type { ReportData } from '../../model/result.js';
import { limitsOf, setbacksOf, type Caveat } from '../content/caveats.js';
import { chartedWith, firstExplained, missesOf, openingSweep } from '../content/focus.js';
import { headlineAmong, headlineOf, headlineOfMiss } from '../content/headline.js';
import { drawCurveFigure, drawMissFigure } from './curve-figure.js';
import { html, type Child } from './dom.js';
import { drawSweep } from './sweep.js';
import { remark } from './verdicts.js';
import type { Switch } from './widgets.js';

export function drawOpening(data: ReportData, width: number, switchFor: (key: string) => Switch): Child[] {
  const sweep = openingSweep(data);
  if (sweep) return drawSweep(sweep, data.complete, width, switchFor, drawCaveats(setbacksOf(data, sweep)));
  const index = firstExplained(data);
  const whole = switchFor('whole range');
  const results = data.entries.map(({ result }) => result);
  if (index >= results.length) {
    const refusal = missesOf(data).at(index - results.length);
    const missed = refusal?.diagnostics[0].missed;
    if (!missed?.question) return [];
    return [
      html('p', { class: 'headline' }, headlineOfMiss(missed, missed.question)),
      drawCaveats(setbacksOf(data, refusal)),
      drawMissFigure(missed, missed.question, width, whole),
    ];
  }
  const lead = results[index];
  const { sentence, subjects } = data.focus === lead.name ? headlineOf(lead) : headlineAmong(lead, results);
  const charted = chartedWith(data, index);
  const shown = charted.map((at) => results[at]);
  return [
    html('p', { class: 'headline' }, sentence),
    drawCaveats([...setbacksOf(data, subjects.length === 1 ? lead : undefined), ...limitsOf(subjects, shown, results)]),
    drawCurveFigure(data, charted, 'value', width, whole),
  ];
}

function drawCaveats(caveats: readonly Caveat[]): HTMLElement {
  return html('ul', { class: 'remarks' }, ...caveats.map(({ kind, text }) => remark(kind, text)));
}
