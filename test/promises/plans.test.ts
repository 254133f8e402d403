import { expect, it } from 'vitest';
import { leeway } from '../cli/support.js';

it.each([
  ['solve', 'Door', 'plan'],
  ['harden', 'Enough', 'plan'],
  ['run', 'Blind', 'reason'],
])('%s on %s keeps the key %s', (command, name, key) => {
  const [result] = leeway(`${command} promises/plans.leeway --name ${name} --json`).json.results;
  expect(result[key]).toBeTypeOf('string');
});
