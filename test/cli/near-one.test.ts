import { expect, it } from 'vitest';
import { leeway, scratch } from './support.js';

// The valve bursts with the chance 1e-10 + (1e-8 + 3e-9) × (0.1 + δ), in a run of two steps.
const VALVE = 'misleads/tiny-failure-wording.leeway --name Fixed';

it('shows the chance of failure of a run, and does not blame the length of short runs', () => {
  const { stdout } = leeway(`run ${VALVE} --explain`);
  expect(stdout).toContain('· chance of failure 1.4e-9 → 2e-9');
  expect(stdout).toContain('the chance of failure stays at most 2e-9 up to δ = 0.04615');
  expect(stdout).toMatch(/Witness .* with chance of failure 2e-9/);
  const tooFine = leeway(`run ${VALVE} --tolerance 1e-12`).stdout;
  expect(tooFine).toContain('the changes in the value are too small');
  expect(tooFine).not.toContain('too many steps');
});

it('shows it at one δ, computed and simulated', () => {
  expect(leeway(`evaluate ${VALVE} --delta 0.02`).stdout).toContain('chance of failure 1.4e-9 → 1.66e-9');
  expect(leeway(`simulate ${VALVE} --delta 0.02`).stdout).toMatch(/chance of failure.*\n.*1\.4e-9.*\n.*1\.66e-9/);
});

it('blames the length of runs that are long', () => {
  // At this δ the wait takes 1e13 steps.
  const wait = `pomdp Wait {
    states waiting, done  actions look, go  observations no, yes  discount 1
    initial waiting
    terminal when done
    transition look -> stay
    transition go -> done
    observe any -> { yes: 0.25, no: rest }
    cost look: 1
  }
  controller Patient for Wait { start ask  node ask: look { yes -> leave, no -> ask }  node leave: go -> leave }`;
  const { stdout } = scratch({ 'w.leeway': wait }).leeway('evaluate w.leeway --delta 0.2499999999999');
  expect(stdout).toContain('too many steps');
});
