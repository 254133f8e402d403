// A chart of curves, with its legend and the words that say how to read it.
import { isEndless } from '../../model/figures.js';
import type { Miss } from '../../model/miss.js';
import { nounOfParts } from '../../model/moving.js';
import { listOf } from '../../model/phrases.js';
import type { ReportData, ResultHeader } from '../../model/result.js';
import { hiddenDifferences } from '../content/comparable.js';
import { lossChart, missChart, valueChart, type Chart, type ChartKind } from '../content/curves.js';
import { fileName } from '../content/phrases.js';
import { meaningOfDelta } from '../content/verdict.js';
import type { Picture } from './chart-file.js';
import { drawChart, hasOneThreshold } from './chart.js';
import { html, type Child } from './dom.js';
import { drawFigure, GUTTER } from './figure.js';
import { lookOf, swatch } from './series.js';
import { button, caption, type Switch } from './widgets.js';

const ASIDE_WIDTH = 300;
const LEAST_CHART_WIDTH = 440;

/** The entries that are `charted`, by their places in the report. */
export function drawCurveFigure(
  data: ReportData,
  charted: readonly number[],
  kind: ChartKind,
  width: number,
  whole: Switch,
): Child {
  const entries = charted.map((index) => data.entries[index]);
  // While points may yet come the chart stands empty, so that the page does not jump at the first.
  if (data.complete && entries.every(({ curve }) => curve.length === 0)) return caption('No curve was computed.');
  const chart = (kind === 'loss' ? lossChart : valueChart)(entries, !whole.isOn);
  const [{ result }] = entries;
  const reading =
    kind === 'loss'
      ? 'For each threshold that you might choose, a line shows the δ that would be admissible. The marker is at the threshold of the block.'
      : 'A line joins proved bounds on the worst case at each δ. Its marker is the admissible δ, which is the largest δ that is proved to meet the threshold.';
  const subject =
    charted.length < data.entries.length ? `${data.title.replace(/\.\w+$/, '')} ${result.name}` : data.title;
  const differences = hiddenDifferences(entries.map((entry) => entry.result));
  const unlike =
    differences.length > 0 &&
    `The lines differ in ${differences.length > 3 ? 'several settings' : listOf(differences)}.`;
  const zeros =
    entries.some((entry) => entry.result.openZeros) &&
    `Zeros of the sensor are taken as exact. Otherwise δ is smaller${entries.length > 1 ? ' for some lines' : ''}.`;
  const ownStarts =
    kind === 'loss' &&
    !chart.axis.isLog &&
    entries.some((entry) => entry.result.nominalValue !== result.nominalValue) &&
    'Each loss is measured from its own nominal value, so a higher line need not be better.';
  const remarks = [unlike, ownStarts, zeros].filter((remark) => remark !== false);
  return drawWithAside({ chart, entries: charted, subject, remarks }, width, whole, [
    unlike && caption(unlike),
    ownStarts && caption(ownStarts),
    kind === 'value' && caption(meaningOfDelta(result), meaningOfLead(result)),
    caption(
      reading,
      !hasOneThreshold(chart) && ' The thin dotted lines are the thresholds.',
      entries.some(({ curve }) => curve.some(({ worstValue }) => isEndless(worstValue))) &&
        ' A line ends where the loss may become infinite.',
      chart.traces.some(({ gap }) => gap.length > 0) &&
        ` The true worst case lies in the shaded area, between the proved bound and the worst ${nounOfParts(result.moving)} found.`,
    ),
  ]);
}

export function drawMissFigure(missed: Miss, question: ResultHeader, width: number, whole: Switch): Child {
  if (!missed.curve?.length) return undefined;
  const chart = missChart(missed, question, !whole.isOn);
  const [{ answer, gap }] = chart.traces;
  const noun = nounOfParts(question.moving);
  return drawWithAside({ chart, entries: [0], subject: question.name }, width, whole, [
    caption(meaningOfDelta(question), meaningOfLead(question)),
    caption(
      missed.needs
        ? `The line shows the best fixed ${noun} that was found within each δ. Another ${noun} that is changed as much can do worse.`
        : 'The line joins proved bounds on the worst case. At δ = 0 it shows the worst case within the ranges.',
      answer && ' The marker is the change that is needed to meet the threshold. It is not a tolerance.',
      gap.length > 0 && ' The true figure lies in the shaded area.',
    ),
  ]);
}

function meaningOfLead({ rival }: ResultHeader): Child {
  return rival && ` The lead is how much better the controller does than ${rival.name} in the same model.`;
}

interface Curves extends Pick<Picture, 'remarks'> {
  readonly chart: Chart;
  /** The place in the report of each trace. */
  readonly entries: readonly number[];
  /** What a saved file is named after. */
  readonly subject: string;
}

function drawWithAside(
  { chart, entries, subject, remarks = [] }: Curves,
  width: number,
  whole: Switch,
  words: readonly Child[],
): HTMLElement {
  const legend = chart.traces.map(({ label }, at) => ({ label, entry: entries[at] }));
  const isShaded = chart.traces.some(({ gap }) => gap.length > 0);
  const isBeside = width >= LEAST_CHART_WIDTH + GUTTER + ASIDE_WIDTH;
  const figure = drawFigure(
    {
      title: chart.title,
      fileName: fileName(subject, `${chart.kind}.svg`),
      legend,
      remarks: [...(isShaded ? ['The true figure lies in the shaded area.'] : []), ...remarks],
      draw: (room, medium) => drawChart(chart, entries, room, medium),
    },
    isBeside ? width - GUTTER - ASIDE_WIDTH : width,
    (chart.isZoomed || whole.isOn) &&
      button(whole.key, whole.isOn ? 'Show less of the range' : 'Show the whole range', whole.flip),
  );
  const items = legend.map(({ label, entry }) => html('li', {}, swatch(lookOf(entry)), label));
  const scale =
    chart.axis.isLog &&
    caption('The chance of failure is 1 minus the chance of meeting the goal. Its scale is logarithmic.');
  const aside = html('div', { class: 'aside' }, html('ul', { class: 'legend' }, ...items), ...words, scale);
  return html('div', { class: isBeside ? 'charts beside' : 'charts' }, figure, aside);
}
