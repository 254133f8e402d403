import { expect, test } from 'vitest';
import { MACHINE } from '../server/models.js';
import { useVsCode } from './use-vscode.js';

/** The values are 10 · (1.9 − δ), and (10 − 2δ) · (1.9 − 0.2δ). */
const BLOCKS = `robustness Wear of Run {
  drift transitions
  value >= 18.49995
  horizon 2
}
robustness Study of Run {
  vary wear in 0.05..0.3, price in 8..12
  value >= 16.227
  horizon 2
}
`;

const vscode = useVsCode({ files: { 'machine.leeway': MACHINE } });

test('a drift line and a vary line with ranges are typed, and get their lenses', { timeout: 300_000 }, async () => {
  await vscode.open('machine.leeway');
  await vscode.lens('2 states').waitFor();
  await vscode.page.keyboard.press('Control+End');
  await vscode.type(BLOCKS);
  expect(await vscode.save('machine.leeway')).toBe(MACHINE + BLOCKS);
  await vscode.lens('δ = 0.05 · value 19 → 18.5').waitFor();
  await vscode.lens('holds over 49% of the ranges').waitFor();
});
