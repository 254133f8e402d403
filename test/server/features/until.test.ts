import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { check, DOOR, POLICY } from '../assist/check.js';
import { eventually, LspClient } from '../lsp-client.js';

const HARBOUR = readFileSync('test/fixtures/until/harbour.leeway', 'utf8');

it('completes the line and its condition, and explains the word', () => {
  const inBlock = (line) => check(`${DOOR}${POLICY}robustness R of Peek {\n  ${line}\n}\n`);
  expect(inBlock('‸').labels()).toContain('until');
  expect(inBlock('until ‸').labels()).toEqual(expect.arrayContaining(['open', 'shut']));
  expect(inBlock('un‸til open').hover()).toMatch(/a run that never meets it counts as an infinite loss/);
});

it('shows its δ in the lens and its condition in the hover, and solves with it', async () => {
  const text = `${HARBOUR}robustness Trip of Patient { until docked  value <= 2 }\n`;
  const client = await LspClient.start({ files: { 'h.leeway': text } });
  await client.open('h.leeway');
  await eventually(() => client.titles('h.leeway')).toContain('δ = 0.2499 · cost 1.25');
  expect((await client.ask('hover', 'h.leeway', 'Trip')).contents.value).toContain('until docked');
  client.answer = 'Trip';
  await client.click('h.leeway', 'Solve');
  expect(client.messages.at(-1)).toContain('1 node · cost 1.25');
  expect(client.text('h.leeway')).toContain('robustness Drift of Solved {\n  until docked\n  value <= 2\n}');
});
