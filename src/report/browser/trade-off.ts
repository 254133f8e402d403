import { formatCount } from '../../model/counts.js';
import { roundDown } from '../../model/figures.js';
import {
  describeCeiling,
  describeLarger,
  formatCeiling,
  scaleOfHardening,
  type HardenResult,
} from '../../model/hardening.js';
import { html, svg, type Child } from './dom.js';
import { caption, heading, table, tableRow, type Column } from './widgets.js';

const BAR_LENGTH = 130;
const ROWS_SHOWN = 6;

/** δ against size for the best controllers of a hardening, and the sensor that none of them survives. */
export function drawTradeOff(result: HardenResult): Child[] {
  const { name, controller, hardened, tradeOff, larger, deltaBefore, ceilingSensor } = result;
  const scale = scaleOfHardening(result);
  const columns: Column[] = [
    { title: 'Controller' },
    ...['Nodes', 'δ', `Nominal ${scale.noun}`].map((title) => ({ title, kind: 'number' as const })),
    { title: ceilingSensor ? 'Up to the ceiling' : '', kind: 'picture' },
  ];
  const longest = ceilingSensor ? result.deltaCeiling : (larger?.delta ?? result.delta ?? 0);
  const bar = (delta: number): SVGElement =>
    svg(
      'svg',
      { width: BAR_LENGTH, height: 12, 'aria-hidden': 'true' },
      svg('rect', { class: 'nominal', x: 0.5, y: 2.5, width: BAR_LENGTH - 1, height: 8 }),
      svg('rect', { class: 'tolerated', x: 0.5, y: 2.5, width: (BAR_LENGTH - 1) * (delta / longest || 0), height: 8 }),
    );
  const row = (label: Child, nodes: number, delta: number | null, value: number): HTMLElement =>
    tableRow(columns, [
      label,
      formatCount(nodes),
      delta === null ? 'none' : String(roundDown(delta, 4)),
      scale.format(value),
      bar(delta ?? 0),
    ]);
  const rows = tradeOff.map(({ nodes, delta, nominalValue }, index) => {
    const label =
      index === tradeOff.length - 1 ? hardened?.controller : html('span', { class: 'quiet' }, 'a smaller one');
    return row(label, nodes, delta, nominalValue);
  });
  if (larger)
    rows.push(row(html('span', { class: 'quiet' }, 'a larger one'), larger.nodes, larger.delta, larger.nominalValue));
  const [sentence, ...causes] = describeCeiling(result, ROWS_SHOWN);
  return [
    heading('h2', `δ against size: ${name}`),
    caption(
      'Hardening searches for a controller that tolerates a larger δ at the same threshold. ',
      result.improved || larger
        ? 'The table shows the original controller, and then the best that were found for their number of nodes. Each δ is proved.'
        : 'It found no better controller.',
      ceilingSensor && ' The ceiling is a δ that no controller of any size can tolerate.',
      tradeOff.length > 1 && ' To get a smaller controller, run "leeway harden" with --nodes.',
      larger && ` ${describeLarger(larger).editor}`,
    ),
    table('δ against size', columns, [
      html('tbody', {}, row(controller, result.nodesBefore, deltaBefore, result.nominalValueBefore)),
      html('tbody', {}, ...rows),
    ]),
    result.delta !== 1 &&
      html(
        'div',
        { class: 'ceiling' },
        ceilingSensor && heading('h3', `Ceiling: ${formatCeiling(result)}`),
        html('p', {}, sentence),
        html('ul', {}, ...causes.map((cause) => html('li', {}, cause))),
      ),
  ];
}
