import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { renderPage } from '../../src/report/page.js';
import { explanation, HOSTILE, report } from './samples.js';

function scriptsOf(page: string) {
  return [...page.matchAll(/<script[^>]*>(.*?)<\/script/gis)].map((match) => match[1]);
}

test('names cannot end the element that carries the data', () => {
  const [json] = scriptsOf(renderPage({ script: '', data: report({ explanation: explanation(`<!--${HOSTILE}`) }) }));
  expect(json).not.toContain('<');
  expect(JSON.parse(json).entries[0].result.explanation.rows[0].state).toBe(`<!--${HOSTILE}`);
});

test('a script that mentions tags keeps its meaning', () => {
  const [code] = scriptsOf(renderPage({ script: '"<!--</SCRIPT>$&"' }));
  expect(runInNewContext(code)).toBe('<!--</SCRIPT>$&');
});

test("a saved page does not give away its author's folders", () => {
  const page = renderPage({ script: '', data: report() });
  expect(page).toContain('"file":"gate.leeway"');
  expect(page).not.toContain('someone');
});

test('the policy allows two hashes and nothing else', () => {
  const policy = /Content-Security-Policy" content="([^"]*)"/.exec(renderPage({ script: '' }))![1];
  expect(policy.replace(/'sha256-[^']+'/g, 'HASH')).toBe(
    "default-src 'none'; script-src HASH; style-src HASH; base-uri 'none'; form-action 'none'",
  );
});
