import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { csvParse } from 'd3-dsv';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import type { ReportData } from '../../src/model/result.js';
import { renderPage } from '../../src/report/page.js';
import { chainGraph, curve, denseGraph, explanation, HOSTILE, placeAt, report, result } from '../report/samples.js';
import { findChromium } from './vscode.js';

const folder = mkdtempSync(join(tmpdir(), 'leeway-report-'));
const file = join(folder, 'report.html');
let browser: Browser;
let page: Page;
/** Errors, breaches of the policy, and requests for anything but the page. Every test must leave it empty. */
let trouble: string[];

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium() });
});

afterEach(async () => {
  await page?.close();
  expect(trouble).toEqual([]);
});

afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

async function visit(options: BrowserContextOptions = {}, prelude = '') {
  trouble = [];
  page = await browser.newPage({ viewport: { width: 1100, height: 600 }, ...options });
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('console', (message) => trouble.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || trouble.push(request.url()));
  await page.addInitScript(
    `addEventListener('securitypolicyviolation', (e) => console.log('breach of ' + e.violatedDirective)); ${prelude}`,
  );
  await page.goto(pathToFileURL(file).href);
}

function open(data?: ReportData, options?: BrowserContextOptions) {
  writeFileSync(file, renderPage({ script: readFileSync('dist/report.js', 'utf8'), data }));
  return visit(
    options,
    data ? '' : 'sent = []; acquireVsCodeApi = () => ({ postMessage: (message) => sent.push(message) });',
  );
}

/** Resolves once the page has handled the message. */
function send(data: ReportData) {
  return page.evaluate(
    (data) =>
      new Promise((resolve) => {
        addEventListener('message', () => requestAnimationFrame(resolve), { once: true });
        postMessage({ type: 'data', data }, '*');
      }),
    data,
  );
}

const lastSent = () => page.evaluate('sent.at(-1)');
const textOf = (selector: string) => page.locator(selector).first().textContent();
const count = (selector: string) => page.locator(selector).count();
const styleOf = (selector: string, property: string) =>
  page
    .locator(selector)
    .first()
    .evaluate((element, name) => getComputedStyle(element).getPropertyValue(name), property);

async function download(button: string) {
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).press('Enter'),
  ]);
  return { name: saved.suggestedFilename(), content: readFileSync(await saved.path(), 'utf8') };
}

async function tabTo(selector: string) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press('Tab');
    if (await count(`${selector}:focus`)) return;
  }
  throw new Error(`The Tab key never reaches ${selector}.`);
}

describe('a sweep', () => {
  /** The tiger's value is about 19.4 at an accuracy of 0.85, and under 0 at 0.6. */
  async function swept(...sweeps: string[]) {
    const model = join(folder, 'tiger.leeway');
    writeFileSync(model, readFileSync('examples/tiger.leeway', 'utf8').replace('const ', 'const spare = 0\n  const '));
    const flags = ['--name', 'Drift', '--threshold', '10', ...sweeps.flatMap((sweep) => ['--sweep', sweep])];
    spawnSync(process.execPath, ['dist/cli.cjs', 'report', model, ...flags, '--out', file]);
    await visit();
  }

  test('of one constant is plotted, with the point that misses marked and saved', async () => {
    await swept('accuracy=0.6,0.85,0.9');
    expect([await count('#opening .points circle'), await count('.verdict')]).toEqual([3 + 2, 0]);
    expect(await count('#opening .setback text')).toBe(2);
    expect(await textOf('.headline')).toMatch(/^Drift holds for accuracy = 0.85, 0.9.*1 point misses the threshold/);
    expect((await download('Save SVG of Admissible δ')).content).not.toContain('var(');
    const { content } = await download('Save CSV of the sweep Drift');
    expect(csvParse(content).map(({ status }) => status)).toEqual(['missed', 'certified', 'certified']);
  });

  test('of two constants has a heat map of the value and one of δ', async () => {
    await swept('accuracy=0.6,0.85,0.9', 'spare=1..2');
    expect([await count('#opening .points rect'), await count('#opening .setback text')]).toEqual([2 * 6, 2 * 2]);
  });
});

describe('standing alone', () => {
  test('the command writes a page with every part', async () => {
    execFileSync(process.execPath, ['dist/cli.cjs', 'report', 'examples/tiger.leeway', '--out', file], {
      stdio: 'pipe',
    });
    await visit();
    expect(await textOf('.headline')).toContain('no sensor probability is off by more than 0.01486');
    expect(await page.locator('#ranking td.outcome').allTextContents()).toEqual(['δ = 0.01486', 'δ = 0.02606']);
    expect(await textOf('.holds')).toContain('δ ≥ 0.01 holds');
    expect([await count('.proved path'), await count('.node')]).toEqual([4, 5]);
    expect(await textOf('#witness tbody')).toMatch(/listen in (left|right).*0\.85.*0\.8351.*tiger\.leeway:1[45]/);
    expect(await count('.link')).toBe(0);
    expect((await download('Save SVG of Worst value')).content).toContain(
      'The lines differ in the horizon, the discount and the floor.',
    );
  });

  test('stated ranges get a tornado diagram, with the threshold across it', async () => {
    const study = ['test/fixtures/promises/stored/doubt.leeway', '--name', 'Study', '--points', '2'];
    execFileSync(process.execPath, ['dist/cli.cjs', 'report', ...study, '--out', file], { stdio: 'pipe' });
    await visit();
    expect(await textOf('.delta')).toBe('holds over 46% of the ranges');
    const boxesOf = (selector: string) =>
      page
        .locator(`#tornado ${selector}`)
        .evaluateAll((marks) => marks.map((mark) => mark.getBBox()).map(({ x, width }) => ({ x, width })));
    const [kept, [missed, ...others], [threshold]] = await Promise.all(
      ['.kept rect', '.missed rect', '.threshold line'].map(boxesOf),
    );
    const widths = kept.map(({ width }) => width);
    expect([widths.length, others]).toEqual([4, []]);
    expect(widths).toEqual(widths.toSorted((first, second) => second - first));
    expect(missed.x + missed.width).toBeCloseTo(threshold.x, 2);
    expect((await download('Save SVG of Value over')).content).not.toContain('var(');
    expect(await textOf('#tornado tbody')).toMatch(/^price20\.\.45.*crosses the threshold$/);
    expect(await textOf('#sensitivity')).toMatch(/reward mend: -price.*transition work when good/);
  });

  test('notes, warnings, a failed requirement and an open gap are shown', async () => {
    const warnings = [
      { code: 'policy/gap', severity: 'warning', message: 'Mind the gap.', place: placeAt(3) },
    ] as const;
    const bounded = result({
      status: 'bounded',
      deltaUpper: 0.07,
      notes: ['A note.'],
      warnings,
      requirement: { delta: 0.1, verdict: 'fails' },
    });
    await open({ ...report(), entries: [{ result: bounded, curve: curve(undefined, 70) }] });
    expect(await textOf('.verdict')).toMatch(
      /δ in \[0.05, 0.07\].*δ ≥ 0.1 fails.*Warning: Mind the gap. gate.leeway:4.*A note./,
    );
    expect([await count('.gap'), await count('.threshold')]).toEqual([2, 2]);
    expect(await textOf('#verdict > .caption')).toBe('No explanation was computed.');
  });

  test('the policy stops a script that is not its own', async () => {
    await open(report());
    await page.evaluate(() =>
      document.body.append(Object.assign(document.createElement('script'), { text: 'ran = true' })),
    );
    await expect.poll(() => trouble).toContain('breach of script-src-elem');
    expect(await page.evaluate('typeof ran')).toBe('undefined');
    trouble = [];
  });

  test('a hostile name stays text in the page, tooltips, graph, CSV and SVG', async () => {
    const names = {
      name: HOSTILE,
      controller: HOSTILE,
      model: HOSTILE,
      notes: [HOSTILE],
      explanation: explanation(HOSTILE),
    };
    await open({ ...report(names), title: HOSTILE });
    for (const part of [
      'h1',
      '.headline',
      '.verdict .note',
      '.legend',
      '.answer title',
      '.points title',
      '#sensitivity',
      '#witness',
      '#traces',
      '.node:not(.start) .name',
      '.node:not(.start) title',
      '.edge.rises title',
    ]) {
      expect(await textOf(part), part).toContain(HOSTILE);
    }
    expect(await count('b')).toBe(0);
    expect(csvParse((await download('Save CSV of the curves')).content)[0].block).toBe(HOSTILE);
    expect(csvParse((await download('Save CSV of the sensitivities')).content)[0].state).toBe(HOSTILE);
    expect(csvParse((await download('Save CSV of the witness')).content)[0].state).toBe(HOSTILE);

    const { name, content } = await download('Save SVG of δ against');
    writeFileSync(join(folder, name), content);
    await page.goto(pathToFileURL(join(folder, name)).href);
    expect(await page.locator('text').last().textContent()).toBe(HOSTILE);
    expect(await count('b, script, parsererror')).toBe(0);
  });

  test('a chart saved from a dark page needs nothing from the page', async () => {
    await open(report(), { colorScheme: 'dark' });
    const { name, content } = await download('Save SVG of Worst value');
    expect(name).toBe('gate-value.svg');
    expect(content).toMatch(/^<svg xmlns=.*fill="#fff".*threshold.*>Drift</s);
    expect(content).not.toContain('var(');
  });

  test('a large model shows what matters, and says what is left out', async () => {
    await open(report({ explanation: { ...explanation('shut', 100_000), graph: denseGraph() } }));
    expect(await textOf('#sensitivity')).toContain('This shows 6 of 100,000 rules');
    await page.getByRole('button', { name: 'Show 194 more' }).press('Enter');
    expect(await count('[aria-label="Sensor rules"] tbody')).toBe(200);
    expect(await textOf(':focus')).toBe('Show fewer');
    expect(await textOf('#graph')).toMatch(/shows (12|8) of 1,000 nodes/);
    await page.getByRole('button', { name: 'Show 40 nodes' }).press('Enter');
    expect(await textOf('#graph')).toMatch(/40 of 1,000 nodes.*80 of 1,[45]\d\d arrows/);
    const overflow = () =>
      page
        .locator('#graph .scroller')
        .first()
        .evaluate((box) => box.scrollWidth - box.clientWidth);
    expect(await overflow()).toBeLessThan(2);
    for (let clicks = 0; clicks < 8; clicks++) await page.getByRole('button', { name: 'Zoom in' }).click();
    expect(await overflow()).toBeGreaterThan(100);
    await page.getByRole('button', { name: 'Fit the graph' }).click();
    expect(await overflow()).toBeLessThan(2);
  });

  test('a block that misses its threshold has a card, and a place in the ranking', async () => {
    const missed = { controller: 'Idle', nominalValue: 627999, value: 627999, threshold: 640000 };
    const diagnostics = [
      { code: 'robustness/threshold-out-of-reach', severity: 'error', message: 'No δ.', missed } as const,
    ];
    await open({ ...report(), refusals: [{ name: 'Never', diagnostics }] });
    expect(await textOf('.refused')).toMatch(/Never of Idle.*misses the threshold: 627999\s<\s640000/);
    expect(await page.locator('#ranking tbody .named').allTextContents()).toEqual([
      'Drift of Careful, non-sticky',
      'Never of Idle',
    ]);
  });

  test('a row of the witness shows two cases, and more on request', async () => {
    const { witness, ...others } = explanation();
    const rows = witness.rows.map((row) => ({
      ...row,
      cases: [...row.cases, { probabilities: [1, 0], when: 'at last' }],
      caseCount: 3,
    }));
    await open(report({ explanation: { ...others, witness: { ...witness, rows } } }));
    expect(await textOf('#witness')).toMatch(/at wait.*1 rarer case is not shown.$/);
    await page.getByRole('button', { name: 'Show more cases' }).press('Enter');
    expect(await textOf('#witness')).toContain('at last');
  });

  test.each([1280, 520])('six blocks open with one sentence and one whole chart, %i pixels wide', async (width) => {
    const entries = [1, 2, 3, 4, 5, 6].flatMap(
      (number) => report({ name: `Block${number}`, controller: `Controller${number}`, horizon: number }).entries,
    );
    await open({ ...report(), entries }, { viewport: { width, height: 800 } });
    const { y, height } = await page.locator('#opening .chart').boundingBox();
    expect(y + height).toBeLessThan(800);
    expect([await count('.headline'), await count('.verdict'), await count('#ranking tbody')]).toEqual([1, 1, 6]);
    expect(await page.locator('#ranking .scroller').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  });

  test('equal answers all show in a saved chart, each as an outline around the one before', async () => {
    await open({ ...report(), entries: ['A', 'B', 'C'].flatMap((name) => report({ name }).entries) });
    const { name, content } = await download('Save SVG of Worst value');
    writeFileSync(join(folder, name), content);
    await page.goto(pathToFileURL(join(folder, name)).href);
    const [outer, middle, inner] = await page
      .locator('.answer')
      .evaluateAll((marks) => marks.map((mark) => [mark.getAttribute('fill'), mark.getBoundingClientRect().width]));
    expect([outer[0], middle[0]]).toEqual(['none', 'none']);
    expect(Math.min(outer[1], middle[1])).toBeGreaterThan(1.5 * inner[1]);
  });

  test('a chain opens folded and fitted, and can be unfolded', async () => {
    await open(report({ explanation: { ...explanation(), graph: chainGraph() } }), {
      viewport: { width: 520, height: 800 },
    });
    const scale = () =>
      page
        .locator('.graph')
        .first()
        .evaluate((graph) => graph.getBoundingClientRect().width / graph.viewBox.baseVal.width);
    expect(await page.locator('.node .name').allTextContents()).toEqual(['▸ guard[1..10]', 'search[1..2]', 'stop']);
    expect([await count('.edge'), await scale()]).toEqual([4, expect.closeTo(1, 2)]);
    await page.getByRole('button', { name: 'Unfold the nodes' }).click();
    expect(new Set(await page.locator('.node .name').allTextContents()).size).toBe(13);
    expect([await count('.edge'), await scale()]).toEqual([14, expect.closeTo(1, 2)]);
  });

  test('a narrow page does not scroll sideways', async () => {
    await open(report({ name: 'Long'.repeat(30), explanation: explanation('long'.repeat(30)) }), {
      viewport: { width: 300, height: 600 },
    });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(300);
  });

  test('it follows the colours of the system, and prints dark on white', async () => {
    await open(report(), { colorScheme: 'dark' });
    expect(await styleOf('body', 'background-color')).toBe('rgb(22, 25, 29)');
    await page.emulateMedia({ forcedColors: 'active' });
    expect(await styleOf('.proved', 'stroke')).toBe('rgb(255, 255, 255)');
    await page.emulateMedia({ forcedColors: 'none', media: 'print' });
    expect(await styleOf('body', 'background-color')).toBe('rgb(255, 255, 255)');
  });
});

describe('in the editor', () => {
  test('it fills in as results arrive', async () => {
    const progress = async () => [
      await textOf('[role=status]'),
      await count('.verdict'),
      await count('.points circle'),
      await count('.node'),
    ];
    await open();
    expect(await lastSent()).toEqual({ type: 'ready' });
    expect(await progress()).toEqual(['Computing…', 0, 0, 0]);
    await send({ title: 'gate', complete: false, entries: [{ result: result(), curve: [] }] });
    expect(await progress()).toEqual(['Computing…', 1, 0, 0]);
    await send({ title: 'gate', complete: false, entries: [{ result: result(), curve: curve([0, 0.02]) }] });
    expect(await progress()).toEqual(['Computing…', 1, 4, 0]);
    await send(report());
    expect(await progress()).toEqual(['', 1, 10, 2]);
  });

  test('focus and scroll outlast an update, and a fresh start', async () => {
    await open();
    await send(report());
    await tabTo('#witness .link');
    const scroll = await page.evaluate('scrollY');
    expect(scroll).toBeGreaterThan(300);
    for (const steps of [[report({ delta: 0.04 })], [{ ...report(), entries: [], complete: false }, report()]]) {
      for (const data of steps) await send(data);
      expect([await count('#witness .link:focus'), await page.evaluate('scrollY')]).toEqual([1, scroll]);
    }
  });

  test('the keyboard reaches every action', async () => {
    await open();
    await send({
      ...report(),
      entries: [...report().entries, ...report({ name: 'Other', explanation: explanation('ajar') }).entries],
    });
    const press = async (selector: string, key = 'Enter') => {
      await tabTo(selector);
      await page.keyboard.press(key);
      return lastSent();
    };
    await press('button:text("Show the whole range")');
    expect(await count('#opening .points circle')).toBe(2 * 7);
    await press('input', 'ArrowDown');
    expect(await textOf('#witness')).toContain('ajar');
    expect(await press('button:text("Show both variants")')).toEqual({ type: 'bothVariants' });
    await press('button:text("Show the numbers")');
    expect(await count('#curves tbody tr')).toBe(2 * 7);
    expect(await press('#curves button:text("Save CSV")')).toMatchObject({
      type: 'save',
      name: 'gate-curves.csv',
      content: expect.stringContaining('Other,Careful'),
    });
    expect(await press('#sensitivity .link')).toEqual({ type: 'reveal', place: placeAt(10) });
    expect(await press('.node.start')).toEqual({ type: 'reveal', place: placeAt(30) });
  });

  test('a click on a row or a node goes to its source', async () => {
    await open();
    await send(report());
    await page.getByRole('cell', { name: 'observe look when s1' }).click();
    await page.locator('.node:not(.start)').click();
    await page.locator('#traces .link').first().click();
    expect(await page.evaluate('sent.slice(1)')).toEqual(
      [11, 31, 31].map((line) => ({ type: 'reveal', place: placeAt(line) })),
    );
  });

  test("the editor's theme wins over the system's", async () => {
    await open(undefined, { colorScheme: 'dark' });
    await send(report());
    await page.evaluate(() => {
      document.body.className = 'vscode-high-contrast-light vscode-high-contrast';
      document.documentElement.style.setProperty('--vscode-editor-background', 'rgb(255, 250, 240)');
      document.documentElement.style.setProperty('--vscode-contrastBorder', 'rgb(15, 74, 133)');
    });
    expect(await styleOf('body', 'background-color')).toBe('rgb(255, 250, 240)');
    expect(await styleOf('.verdict', 'border-top-color')).toBe('rgb(15, 74, 133)');
    expect(await styleOf('.proved', 'stroke')).toBe('rgb(23, 100, 171)');
  });
});
