import { roundDown } from '../../model/figures.js';
import type { ReportData, ReportEntry } from '../../model/result.js';
import { scaleOfRun } from '../../model/scale.js';
import { curvesCsv } from '../content/csv.js';
import { lossAt } from '../content/curves.js';
import { chartedWith, firstExplained, openingSweep } from '../content/focus.js';
import { figure, fileName } from '../content/phrases.js';
import { labelOf } from '../content/verdict.js';
import { drawCurveFigure } from './curve-figure.js';
import { html, type Child } from './dom.js';
import { editor, save } from './host.js';
import { button, heading, table, tableRow, type Column, type Switch } from './widgets.js';

const COLUMNS: readonly Column[] = [
  { title: 'Block' },
  ...['δ', 'Proved bound', 'Worst found', 'Loss'].map((title) => ({ title, kind: 'number' as const })),
];

/** The charts of the `chosen` entry, but for one that the top of the page already shows. */
export function drawCurves(
  data: ReportData,
  chosen: number,
  width: number,
  switchFor: (key: string) => Switch,
): Child[] {
  const { title, entries } = data;
  const charted = chartedWith(data, chosen);
  const isAtTop = !openingSweep(data) && charted.includes(firstExplained(data));
  const numbers = switchFor('numbers');
  const saveFile = (): void => save(fileName(title, 'curves.csv'), curvesCsv(entries));
  return [
    heading(
      'h2',
      'How δ depends on the threshold',
      editor &&
        lacksVariant(entries) &&
        button('both', 'Show both variants', () => editor?.postMessage({ type: 'bothVariants' })),
      button(numbers.key, numbers.isOn ? 'Hide the numbers' : 'Show the numbers', numbers.flip),
      button('csv', 'Save CSV', saveFile, 'Save CSV of the curves'),
    ),
    !isAtTop && drawCurveFigure(data, charted, 'value', width, switchFor('all values')),
    drawCurveFigure(data, charted, 'loss', width, switchFor('all losses')),
    numbers.isOn &&
      table(
        'Points of the curves',
        COLUMNS,
        charted.map((index) => pointRows(entries[index])),
      ),
  ];
}

function pointRows({ result, curve }: ReportEntry): HTMLElement {
  const scale = scaleOfRun(result);
  const label = `${labelOf(result)}${scale.showsFailure ? `: ${scale.noun}` : ''}`;
  const rows = curve.map(({ delta, worstValue, witnessValue }, index) => {
    const values = [scale.of(worstValue), scale.of(witnessValue), lossAt(result, worstValue)].map((value) =>
      figure(value, 6),
    );
    return tableRow(COLUMNS, [index === 0 && label, String(roundDown(delta, 6)), ...values]);
  });
  return html('tbody', {}, ...rows);
}

function lacksVariant(entries: readonly ReportEntry[]): boolean {
  const results = entries.map(({ result }) => result);
  // Varied constants have one variant only.
  if (results.some(({ varied }) => varied)) return false;
  return results.some(
    ({ name, variant }) => !results.some((other) => other.name === name && other.variant !== variant),
  );
}
