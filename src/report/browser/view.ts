import type { ReportData, RunResult } from '../../model/result.js';
import { inOriginalNames } from '../content/comparable.js';
import { firstExplained, missesOf, openingSweep } from '../content/focus.js';
import { headlineOf } from '../content/headline.js';
import { labelOfRefusal } from '../content/ranking.js';
import { labelOf } from '../content/verdict.js';
import { drawConstants } from './constants.js';
import { drawCurves } from './curves.js';
import { html, type Child } from './dom.js';
import { drawGraph } from './graph.js';
import { drawMiss } from './missed.js';
import { drawOpening } from './opening.js';
import { drawRanking, drawRefusals } from './ranking.js';
import { Region } from './region.js';
import { drawSensitivity } from './sensitivity.js';
import { lookOf, swatch } from './series.js';
import { drawSweep } from './sweep.js';
import { drawTornado } from './tornado.js';
import { drawTraces } from './traces.js';
import { drawTradeOff } from './trade-off.js';
import { drawVerdict } from './verdicts.js';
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
    opening: new Region('opening'),
    ranking: new Region('ranking'),
    refusals: new Region('refusals'),
    tradeOff: new Region('trade-off'),
    choice: new Region('choice'),
    verdict: new Region('verdict'),
    curves: new Region('curves'),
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
    const { regions } = this;
    const { entries, refusals = [], sweeps = [], hardenings = [], complete } = this.data;
    const width = this.element.clientWidth;
    // Without the explanations, which are large and have regions of their own.
    const data = {
      ...this.data,
      entries: entries.map(({ result, curve }) => ({
        result: { ...inOriginalNames(result, hardenings), explanation: undefined },
        curve,
      })),
    };
    const results = data.entries.map(({ result }) => result);
    const view = [width, [...this.switchedOn]];
    regions.opening.update([data, view], () => drawOpening(data, width, this.switchesOf('opening')));
    regions.ranking.update([results, refusals], () => drawRanking(results, refusals));
    regions.refusals.update(refusals, () => drawRefusals(refusals));
    regions.tradeOff.update(hardenings, () => hardenings.flatMap(drawTradeOff));
    const atTop = openingSweep(data);
    regions.sweeps.update([sweeps, atTop?.name, complete, view], () =>
      sweeps.map(
        (found, index) =>
          found !== atTop &&
          html('section', {}, ...drawSweep(found, complete, width, this.switchesOf(`sweep ${index}`))),
      ),
    );

    const misses = missesOf(data);
    const labels = [...results.map(labelOf), ...misses.map(labelOfRefusal)];
    const picked = labels.findIndex((label, index) => `${index} ${label}` === this.chosenKey);
    const chosen = picked >= 0 ? picked : firstExplained(data);
    const result = entries.at(chosen)?.result;
    const absence =
      result && !result.explanation && (complete ? 'No explanation was computed.' : 'Computing the explanation…');
    regions.choice.update([labels, chosen], () => [this.drawChoice(labels, chosen, results.length)]);
    const above = !atTop && labels.length === 1 && result ? headlineOf(result).sentence : undefined;
    regions.verdict.update([results.at(chosen), chosen, above, absence], () =>
      result ? [drawVerdict(result, chosen, above), absence && caption(absence)] : [],
    );
    regions.curves.update([data, chosen, view], () =>
      result ? drawCurves(data, chosen, width, this.switchesOf('curves')) : [],
    );
    const missed = misses[chosen - results.length]?.diagnostics[0].missed;
    const isAtTop = !atTop && chosen === firstExplained(data);
    regions.missed.update([missed, isAtTop, view], () =>
      missed ? drawMiss(missed, labels[chosen], isAtTop, width, this.switchesOf('missed')) : [],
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
    const keys = ['actions', 'rules', 'rows', 'moved', 'cases', 'episodes', 'nodes', 'folds', 'edges'];
    const [allActions, allRules, allRows, moved, cases, episodes, allNodes, unfolds, allEdges] = keys.map((key) =>
      this.switch(key),
    );
    const isDiscounted = result.discount < 1;
    const unfolded = { allActions, allRules, allRows };
    sensitivity.update([result, unfolded], () => drawSensitivity(result, explanation, unfolded));
    traces.update([result, episodes], () =>
      explanation.traces ? drawTraces(result, explanation.traces, episodes) : [],
    );
    witness.update([result, moved, cases], () => drawWitness(result, explanation, moved, cases));
    // Layout is slow, so it follows the width only in coarse steps.
    const room = 40 * Math.floor(width / 40);
    const shown = { allNodes, unfolds, allEdges };
    graph.update([explanation.graph, isDiscounted, room, shown], () =>
      drawGraph(explanation.graph, isDiscounted, room, shown),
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
    return (
      labels.length > 1 &&
      html('fieldset', {}, html('legend', {}, 'Choose the block that is explained below'), ...options)
    );
  }

  private switchesOf(part: string): (key: string) => Switch {
    return (key) => this.switch(`${part} ${key}`);
  }

  private switch(key: string): Switch {
    const flip = (): void => {
      if (!this.switchedOn.delete(key)) this.switchedOn.add(key);
      this.draw();
    };
    return { key, isOn: this.switchedOn.has(key), flip };
  }
}
