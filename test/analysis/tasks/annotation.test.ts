import { expect, it } from 'vitest';
import { contradictedAnnotation } from '../../../src/analysis/tasks/annotation.js';
import { scratch, TIGER } from '../../cli/support.js';
import { placeAt, result } from '../../report/samples.js';

const certified = (delta) => result({ delta, deltaUpper: delta + 1e-7 });
const bounded = (delta, deltaUpper) => result({ status: 'bounded', delta, deltaUpper });

it.each([
  ['the same', { delta: 0.0148616 }, certified(0.01486167), false],
  ['within the rounding and the tolerance', { delta: 0.502928 }, certified(0.50292905), false],
  ['a hair under', { delta: 0.05 }, certified(0.04999995), false],
  ['1', { delta: 1 }, result({ delta: 1, deltaUpper: 1 }), false],
  ['0', { delta: 0 }, certified(5e-8), false],
  ['within a written range', { delta: 0.01, upper: 0.02 }, certified(0.015), false],
  ['a range around it', { delta: 0.015 }, bounded(0, 1), false],
  ['ranges that overlap', { delta: 0.01, upper: 0.02 }, bounded(0.019, 0.03), false],
  ['for other inputs', { delta: 0.5, inputs: 'other' }, certified(0.1), false],
  ['larger', { delta: 0.00104 }, certified(0.00158), true],
  ['larger in the sixth digit', { delta: 0.502928 }, certified(0.5029295), true],
  ['smaller', { delta: 0.00158 }, certified(0.00104), true],
  ['past a written range', { delta: 0.01, upper: 0.02 }, bounded(0.021, 1), true],
  ['a range under it', { delta: 0.015 }, bounded(0, 0.014), true],
])('a δ that is %s', (_, written, found, contradicts) => {
  const annotation = { inputs: found.inputs, place: placeAt(0), ...written };
  expect(contradictedAnnotation({ annotation, settings: {} }, found) !== undefined).toBe(contradicts);
});

it("allows for the block's own tolerance", () => {
  const annotation = { delta: 0.1, inputs: '00000000', place: placeAt(0) };
  expect(contradictedAnnotation({ annotation, settings: { tolerance: 0.01 } }, certified(0.109))).toBeUndefined();
});

it('is told of by the command, which can update it', () => {
  const { leeway, read, write } = scratch({ 't.leeway': TIGER });
  leeway('run t.leeway --name Drift --annotate');
  const annotated = read('t.leeway');
  write('t.leeway', annotated.replace(/delta: [\d.]+/, 'delta: 0.5'));
  expect(leeway('run t.leeway --name Drift')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/says δ = 0\.5, but .* promises too much.*--annotate.*annotation\/contradicted/),
  });
  leeway('run t.leeway --name Drift --annotate');
  expect(read('t.leeway')).toBe(annotated);
  expect(leeway('run t.leeway --name Drift').stderr).toBe('');
});
