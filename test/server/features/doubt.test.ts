import { expect, test } from 'vitest';
import { eventually, LspClient } from '../lsp-client.js';
import { MACHINE } from '../models.js';

const WHOLE = { range: { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } } };

async function opened(lines, model = MACHINE) {
  const text = `${model}robustness Wear of Run {\n  horizon 2\n  ${lines.join('\n  ')}\n}\n`;
  const client = await LspClient.start({ files: { 'm.leeway': text } });
  await client.open('m.leeway');
  /** By the first word of their lines. */
  const hints = async () =>
    (await client.ask('inlayHint', 'm.leeway', 'pomdp', WHOLE))
      .filter(({ label }) => label.endsWith('Wear'))
      .map(({ position, label }) => `${text.split('\n')[position.line].trim().split(' ')[0]}: ${label}`);
  return { client, hints };
}

test('a block whose transitions drift has a δ, and a hint on the transition rule', async () => {
  // The value is 10 · (1.9 − δ).
  const { client, hints } = await opened(['drift transitions', 'value >= 18.49995']);
  await eventually(() => client.titles('m.leeway')).toContain('δ = 0.05 · value 19 → 18.5');
  await eventually(hints).toEqual(['transition: loses 10 per δ in Wear']);
  expect((await client.ask('hover', 'm.leeway', 'Wear')).contents.value).toContain('non-sticky, drift transitions');
});

test('a start with ranges is said not to drift', async () => {
  const model = MACHINE.replace('initial good', 'initial { good: 0.95 in 0.9..1, worn: rest }');
  // The value is 9 · (1.9 − δ).
  const { client, hints } = await opened(['drift transitions', 'value >= 16.19995'], model);
  await eventually(() => client.titles('m.leeway')).toContain('δ = 0.1 beyond the ranges · value 18.05 → 16.2');
  expect((await client.ask('hover', 'm.leeway', 'Wear')).contents.value).toMatch(
    /Within the model's ranges the value is at least 17.(1|09), and the transitions may drift a further δ = 0.1\./,
  );
  await eventually(hints).toEqual(['initial: no drift in Wear', 'transition: loses 9 per δ in Wear']);
});

test('stated ranges read as a share, with hints on the transition and the reward', async () => {
  // The value is (10 − 2δ) · (1.9 − 0.2δ), which is 16.227 at δ = 0.495.
  const { client, hints } = await opened(['vary wear in 0.05..0.3, price in 8..12', 'value >= 16.227']);
  await eventually(() => client.titles('m.leeway')).toContain('holds over 49% of the ranges · value 19 → 16.23');
  await eventually(hints).toEqual(['transition: loses 1.8 per δ in Wear', 'reward: loses 3.6 per δ in Wear']);
});

test('a threshold that is met at every end holds over all of the ranges', async () => {
  const { client } = await opened(['vary wear in 0.05..0.3, price in 8..12', 'value >= 13']);
  await eventually(() => client.titles('m.leeway')).toContain('holds over all of the ranges · value 19 → 13.6');
});

test('ranges of a constant that no run depends on do not read as good news', async () => {
  const model = MACHINE.replace('actions work', 'const slip = 0.1\n  actions work, idle').replace(
    '  observe any',
    '  transition idle -> { worn: slip, good: rest }\n  observe any',
  );
  const { client } = await opened(['vary slip in 0.05..0.3', 'value >= 13'], model);
  await eventually(() => client.titles('m.leeway')).toMatch(
    /holds over all of the ranges · .*(no varied constant matters|no probability that matters can drift)/,
  );
});
