import type { ReportData, RunResult } from '../../model/result.js';
import { inOriginalNames } from '../content/comparable.js';
import { firstExplained, missesOf } from '../content/focus.js';
import { labelOfRefusal } from '../content/ranking.js';
import { labelOf } from '../content/verdict.js';
import { drawConstants } from './constants.js';
import { drawCurves } from './curves.js';
import { html, type Child } from './dom.js';
import { drawGraph } from './graph.js';
import { drawMiss } from './missed.js';
import { drawRanking, drawRefusals } from './ranking.js';
import { Region } from './region.js';
import { drawSensitivity } from './sensitivity.js';
import { lookOf, swatch } from './series.js';
import { drawSweeps } from './sweep.js';
import { drawTornado } from './tornado.js';
import { drawTraces } from './traces.js';
import { drawTradeOff } from './trade-off.js';
import { drawVerdicts } from './verdicts.js';
import { caption, type Switch } from './widgets.js';
import { drawWitness } from './witness.js';

/** The page: the latest data, and what the reader has chosen to see of it. */
export class View {
  private data: ReportData = { title: '', entries: [], complete: false };
  private chosenKey?: string;
  private readonly switchedOn = new Set<string>();

  private readonly title = html('h1');
  private readonly status = html('p', { role: 'status' });
  private readonly regions = {
    ranking: new Region('ranking'),
    verdicts: new Region('verdicts'),
    curves: new Region('curves'),
    tradeOff: new Region('trade-off'),
    choice: new Region('choice'),
    missed: new Region('missed'),
    tornado: new Region('tornado'),
    constants: new Region('constants'),
    sensitivity: new Region('sensitivity'),
    witness: new Region('witness'),
    traces: new Region('traces'),
    graph: new Region('graph'),
    // Last, or the explanation of a plain block would seem to be about a sweep.
    sweeps: new Region('sweeps'),
  };
  readonly element = html(
    'main',
    {},
    html('header', {}, html('p', { class: 'product' }, 'Leeway report'), this.title, this.status),
    ...Object.values(this.regions).map(({ element }) => element),
  );

  show(data: ReportData): void {
    // A report that is computed afresh starts empty. Holding the height holds the scroll position.
    this.element.style.minHeight = `${this.element.offsetHeight}px`;
    if (data.title !== this.data.title) this.chosenKey = undefined;
    this.data = data;
    document.title = `${data.title} – Leeway report`;
    this.title.textContent = data.title;
    const status = data.complete
      ? data.entries.length === 0 && !data.refusals && !data.sweeps
        ? 'There are no results.'
        : ''
      : 'Computing…';
    if (status !== this.status.textContent) this.status.textContent = status;
    this.draw();
    if (data.complete) this.element.style.minHeight = '';
  }

  draw(): void {
    const { data, regions } = this;
    const width = this.element.clientWidth;
    const results = data.entries.map(({ result }) => ({ ...result, explanation: undefined }));
    const [whole, numbers] = [this.switch('whole range'), this.switch('numbers')];
    const curves = data.entries.map(({ curve }) => curve);
    const { refusals = [] } = data;
    const compared = results.map((result) => inOriginalNames(result, data.hardenings));
    regions.ranking.update([compared, refusals], () => drawRanking(compared, refusals));
    regions.verdicts.update([results, refusals], () => [...drawVerdicts(results), ...drawRefusals(refusals)]);
    regions.sweeps.update([data.sweeps, data.complete, width, [...this.switchedOn]], () =>
      drawSweeps(data.sweeps ?? [], data.complete, width, (key) => this.switch(key)),
    );
    regions.curves.update([data.title, data.complete, results, curves, width, whole, numbers], () =>
      drawCurves(data, width, whole, numbers),
    );
    regions.tradeOff.update([data.hardenings], () => data.hardenings?.flatMap(drawTradeOff) ?? []);

    const misses = missesOf(data);
    const labels = [...results.map(labelOf), ...misses.map(labelOfRefusal)];
    const picked = labels.findIndex((label, index) => `${index} ${label}` === this.chosenKey);
    const chosen = picked >= 0 ? picked : firstExplained(data);
    const result = data.entries.at(chosen)?.result;
    const absence =
      result && !result.explanation && (data.complete ? 'No explanation was computed.' : 'Computing the explanation…');
    regions.choice.update([labels, chosen, absence], () => [
      this.drawChoice(labels, chosen, results.length),
      absence && caption(absence),
    ]);
    const missed = misses[chosen - results.length]?.diagnostics[0].missed;
    const episodes = this.switch('episodes');
    regions.missed.update([missed, width, episodes], () =>
      missed ? drawMiss(missed, labels[chosen], width, episodes) : [],
    );
    regions.tornado.update([results.at(chosen), width], () => (result ? drawTornado(result, width) : []));
    regions.constants.update(results.at(chosen) ?? null, () => (result ? drawConstants(result) : []));
    this.drawExplanation(result, width);
  }

  private drawExplanation(result: RunResult | undefined, width: number): void {
    const { sensitivity, witness, traces, graph } = this.regions;
    const explanation = result?.explanation;
    if (!result || !explanation) {
      for (const region of [sensitivity, witness, traces, graph]) region.update(null, () => []);
      return;
    }
    const keys = ['actions', 'rules', 'rows', 'moved', 'cases', 'episodes', 'nodes'];
    const [allActions, allRules, allRows, moved, cases, episodes, nodes] = keys.map((key) => this.switch(key));
    const isDiscounted = result.discount < 1;
    const unfolded = { allActions, allRules, allRows };
    sensitivity.update([result, unfolded], () => drawSensitivity(result, explanation, unfolded));
    traces.update([result, episodes], () =>
      explanation.traces ? drawTraces(result, explanation.traces, episodes) : [],
    );
    witness.update([result, moved, cases], () => drawWitness(result, explanation, moved, cases));
    // Layout is slow, so it follows the width only in coarse steps.
    const room = 100 * Math.floor(width / 100);
    graph.update([explanation.graph, isDiscounted, room, nodes], () =>
      drawGraph(explanation.graph, isDiscounted, room, nodes),
    );
  }

  private drawChoice(labels: readonly string[], chosen: number, onCharts: number): Child {
    const options = labels.map((label, index) => {
      const input = html('input', { type: 'radio', name: 'explained', 'data-key': index });
      input.checked = index === chosen;
      input.addEventListener('change', () => {
        this.chosenKey = `${index} ${label}`;
        this.draw();
      });
      return html('label', {}, input, index < onCharts && swatch(lookOf(index)), label);
    });
    return labels.length > 1 && html('fieldset', {}, html('legend', {}, 'The rest of this page explains'), ...options);
  }

  private switch(key: string): Switch {
    const flip = (): void => {
      if (!this.switchedOn.delete(key)) this.switchedOn.add(key);
      this.draw();
    };
    return { key, isOn: this.switchedOn.has(key), flip };
  }
}
