import { THEMES } from './themes.js';

const PAGE = `
* { box-sizing: border-box; }
body {
  margin: 0; padding: 28px clamp(12px, 4vw, 40px) 48px; background: var(--paper); color: var(--ink);
  font: 14px/1.5 var(--vscode-font-family, system-ui, 'Segoe UI', Helvetica, Arial, sans-serif);
}
/* The browser would anchor the scroll to elements that an update replaces. */
html { overflow-anchor: none; }
main { max-width: 1040px; margin: auto; container-type: inline-size; overflow-wrap: anywhere; }
h1, h2, h3, p, ul, dl, dd, figure { margin: 0; padding: 0; }
ul { list-style: none; }
h1 { font-size: 26px; line-height: 1.25; font-weight: 600; }
h2 { font-size: 18px; font-weight: 600; }
h3 { font-size: 14px; font-weight: 600; }
header { position: relative; }
.product { color: var(--quiet); font-size: 12px; letter-spacing: 0.06em; text-transform: uppercase; }
[role='status'] { color: var(--quiet); position: absolute; top: 0; right: 0; font-size: 12px; }
section { margin-top: 36px; }
section:empty { display: none; }
.heading { display: flex; flex-wrap: wrap; gap: 4px 16px; align-items: center; justify-content: space-between; margin-bottom: 6px; }
.tools { display: flex; flex-wrap: wrap; gap: 6px; }
.caption, .quiet, .place { color: var(--quiet); font-size: 13px; }
.footer { display: flex; flex-wrap: wrap; gap: 4px 12px; align-items: center; margin-top: 8px; }
button {
  font: inherit; font-size: 12px; color: var(--ink); background: var(--panel); cursor: pointer;
  border: 1px solid var(--rule); border-radius: 4px; padding: 2px 10px;
}
button:hover { border-color: var(--quiet); }
button.link { border: 0; padding: 0; background: none; color: var(--link); font-size: 13px; text-decoration: underline; }
:focus-visible { outline: 2px solid var(--focus); outline-offset: 2px; }
.swatch { flex: none; }
.scroller { overflow-x: auto; margin-top: 14px; }
fieldset { display: flex; flex-wrap: wrap; gap: 4px 24px; margin: 0; padding: 8px 14px 12px; border: 1px solid var(--rule); border-radius: 6px; }
legend { padding: 0 6px; color: var(--quiet); font-size: 13px; }
label, .legend li, .verdict h2 { display: flex; gap: 8px; align-items: center; }
label { cursor: pointer; }
input { margin: 0; flex: none; accent-color: var(--link); }`;

const VERDICTS = `
#opening, #refusals, #verdict { margin-top: 14px; }
#opening > .heading { margin-top: 18px; }
.headline { font-size: 19px; line-height: 1.4; }
.remarks li { display: flex; gap: 6px; margin-top: 4px; }
.verdict { display: grid; gap: 4px 32px; padding: 14px 18px; margin-top: 10px; background: var(--panel); border: 1px solid var(--rule); border-radius: 6px; }
.verdict h2 { font-size: 14px; grid-column: 1 / -1; }
.delta { font-size: 24px; line-height: 1.3; font-weight: 600; }
dl { display: flex; flex-wrap: wrap; gap: 0 18px; margin: 2px 0 4px; }
dt { color: var(--quiet); font-size: 12px; }
.sentence { font-size: 15px; margin: 3px 0 4px; }
.verdict li { font-size: 13px; }
.sign { flex: none; width: 12px; font-weight: 700; text-align: center; }
.miss { font-size: 16px; margin-top: 2px; }
.needs { font-size: 16px; margin-top: 6px; }
#missed > * + .heading { margin-top: 28px; }
.named { display: flex; gap: 8px; overflow-wrap: anywhere; }
rect.share { fill: var(--quiet); }
#ranking { margin-top: 24px; }
.holds { color: var(--good); }
.fails { color: var(--harm); font-weight: 600; }
#opening .fails { font-weight: 400; }
.caveat { font-size: 13px; }
.unproved, .warning, .caveat { color: var(--caution); }
@container (min-width: 712px) { .verdict { grid-template-columns: 270px 1fr; } }
@container (max-width: 640px) { h1 { font-size: 20px; } .headline { font-size: 16px; } .remarks { font-size: 13px; } }`;

const CHARTS = `
.charts { display: grid; gap: 12px 32px; margin-top: 12px; }
.charts + .caption, ul.caption { margin-top: 8px; }
.charts.paired { grid-template-columns: 1fr 1fr; }
.charts.beside { grid-template-columns: 1fr 300px; }
.beside .aside { padding-top: 32px; }
.beside .legend { flex-direction: column; }
.aside .caption { margin-top: 6px; }
figure { min-width: 0; }
.chart { display: block; width: 100%; height: auto; overflow: visible; font-family: inherit; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 24px; margin: 0 0 8px; font-size: 13px; }`;

const TABLES = `
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; border-bottom: 1px solid var(--quiet); }
th { font-size: 12px; font-weight: 600; color: var(--quiet); border-bottom: 1px solid var(--quiet); }
th, td { padding: 3px 8px; text-align: left; vertical-align: top; }
tbody + tbody, .case + tr ~ .case { border-top: 1px solid var(--rule); }
code { font: 13px var(--vscode-editor-font-family, ui-monospace, Menlo, Consolas, monospace); color: inherit; background: none; }
.beneath td { padding-block: 1px; }
.beneath td:first-child { padding-left: 28px; }
#traces h3, #missed > h3 { margin-top: 16px; }
#traces .scroller { margin-block: 4px; }
.linked { cursor: pointer; }
.linked:hover { background: var(--panel); }
.number { text-align: right; white-space: nowrap; }
.outcome, .range { text-align: right; }
.outcome { min-width: 112px; }
td.reason { padding: 0 8px 4px 64px; }
.source { text-align: right; white-space: nowrap; }
.picture { width: 154px; padding-left: 16px; }
.trend { display: inline-block; width: 14px; font-size: 9px; color: var(--quiet); vertical-align: 1px; }
rect.nominal { fill: none; stroke: var(--quiet); }
rect.admissible { fill: var(--quiet); stroke: var(--quiet); }
rect.tolerated { fill: var(--good); }
.ceiling { margin: 16px 0; }
.ceiling li { margin-left: 16px; font-variant-numeric: tabular-nums; }
rect.worst { fill: var(--harm); stroke: var(--harm); }
.bar-key > span { display: inline-block; margin-right: 14px; }
@container (min-width: 900px) { .number { width: 86px; } .source { width: 200px; } }
@container (max-width: 640px) { .picture, td .file, #sensitivity .bar-key, #witness .bar-key { display: none; } th, td { padding-inline: 5px; } table { font-size: 13px; } }`;

const GRAPH = `
.columns { display: flex; align-items: flex-start; }
.graph { display: block; margin: 0 auto; max-width: 100%; min-width: 0; overflow: visible; fill: var(--ink); font-size: 12px; }
.box { fill: var(--panel); stroke: var(--quiet); }
.start .box { stroke: var(--ink); stroke-width: 2; }
.node[role='button'] { cursor: pointer; }
.node[role='button']:hover .box { stroke: var(--link); }
.name { font-size: 13px; font-weight: 600; }
.visits { font-size: 11px; fill: var(--quiet); }
.move { font-size: 11px; }
.origin { font-size: 11px; text-anchor: middle; }
.origin rect { fill: none; stroke: var(--quiet); stroke-dasharray: 2 2; }
.edge, .label { color: var(--quiet); fill: currentColor; }
.rises { color: var(--harm); }
.shaft { fill: none; stroke: currentColor; }
.rises .shaft { stroke-dasharray: 6 3; }
.label { font-size: 11px; text-anchor: middle; pointer-events: none; }
.label rect { fill: var(--paper); }`;

const PRINT = `
@page { margin: 14mm; }
@media print {
  body { padding: 0; }
  button:not(.link), input, label:not(:has(:checked)) { display: none; }
  .verdict, figure, tbody, #graph { break-inside: avoid; }
  .heading, .heading + .caption, #choice { break-after: avoid; }
  .chart { max-height: 90mm; }
  .scroller { overflow: visible; }
  .graph { max-height: 220mm; }
}`;

export const STYLES = [THEMES, PAGE, VERDICTS, CHARTS, TABLES, GRAPH, PRINT].join('');
