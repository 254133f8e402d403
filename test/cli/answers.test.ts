import { expect, test } from 'vitest';
import { ranking } from '../../src/report/content/ranking.js';
import { leeway, scratch } from './support.js';

const EXAMPLES = '../../examples';
const traceOf = (args) => leeway(`simulate ${args} --episodes 2 --trace --json`).json.results[0];
const told = ({ steps }) => steps.map(({ node, observed }) => `${node} ${observed?.observation ?? ''}`.trim());

test('a block that misses its threshold leaves the report to the others, and the exit status at 2', () => {
  const { path, read } = scratch();
  const { status, json } = leeway([
    'report',
    'searches/compare.leeway',
    '--points',
    '2',
    '--json',
    '--out',
    path('r.html'),
  ]);
  expect(status).toBe(2);
  expect(read('r.html')).toContain('NoScreening');
  const { groups, unranked } = ranking(json.entries.map(({ result }) => result).reverse(), json.refusals);
  expect(
    [...groups.flat(), ...unranked].map(({ label, nominal, answer }) => [label, nominal, answer.slice(0, 7)]),
  ).toEqual([
    ['A of Annual, non-sticky', '655125', 'δ = 0.4'],
    ['B of Biennial, non-sticky', '651825', 'δ = 0.3'],
    ['C of NoScreening', '627999', 'misses '],
  ]);
});

test('a search that proved nothing does not read as no loss', () => {
  const { stdout } = leeway(`run ${EXAMPLES}/patrol.leeway --name Small --timeout 0.000001`);
  expect(stdout).toMatch(/^Small \(non-sticky\): δ in \[0, 1\] · nothing proved · nominal value 87.12\n/);
});

test('an explanation ranks the rules as written, and fits one screen', () => {
  const { stdout } = leeway(`run ${EXAMPLES}/patrol.leeway --name Small --set size=8 --explain`);
  const lines = stdout.split('\n');
  expect(stdout).toMatch(/observe any +256 rows/);
  expect([lines.length < 40, lines.every(({ length }) => length <= 130), /e-1\d/.test(stdout)]).toEqual([
    true,
    true,
    false,
  ]);
});

test('the likeliest way for Tiger to fail is to mishear twice', () => {
  const { likeliestFailure } = traceOf(`${EXAMPLES}/tiger.leeway --name Drift --delta 0.05`).traces;
  expect(likeliestFailure.steps.map(({ action, reward }) => [action.slice(0, 4), reward])).toEqual([
    ['list', -1],
    ['list', -1],
    ['open', -100],
  ]);
  expect(likeliestFailure.steps[0].observed).toMatchObject({
    nominal: expect.closeTo(0.15),
    worst: expect.closeTo(0.2),
    place: { file: expect.any(String) },
  });
  // The start, two wrong readings, and then the tiger's new place and a reading, each by a fair coin.
  expect(likeliestFailure.probability).toBeCloseTo(0.5 * 0.2 ** 2 * 0.25, 12);
});

test('the likeliest way to miss a goal ends where it is decided', () => {
  const { likeliestFailure } = traceOf(`${EXAMPLES}/rover-navigation.leeway --name Arrives --delta 0.1`).traces;
  // One of four kinds of sand, one wrong reading, and then a right one, which nature makes sure.
  expect(likeliestFailure).toMatchObject({
    end: 'ended',
    succeeded: false,
    probability: expect.closeTo(0.25 * 0.11, 12),
  });
  expect(likeliestFailure.steps.map(({ action }) => action)).toEqual(['measure_size', 'measure_texture', 'up', 'up']);
});

test.each(['Arrives', 'Cheap'])('a trapped run of %s is shown going round', (name) => {
  const { likeliestFailure } = traceOf(`goals/wait.leeway --name ${name} --delta 0.3`).traces;
  expect(likeliestFailure).toMatchObject({ end: 'trapped', probability: 1 });
  expect(new Set(told(likeliestFailure))).toEqual(new Set(['watch silence']));
});

test('episodes follow the controller, and repeat with their seed', () => {
  const [first, again, other] = [1, 1, 2].map(
    (seed) => traceOf(`${EXAMPLES}/tiger.leeway --name Miscalibration --seed ${seed}`).traces.episodes,
  );
  expect([again, first.length]).toEqual([first, 3]);
  expect(other).not.toEqual(first);
  const next = { 'even hear_left': 'maybe_left', 'maybe_left hear_left': 'sure_left', 'maybe_left hear_right': 'even' };
  const moves = first.flatMap((trace) =>
    told(trace)
      .slice(0, -1)
      .map((move, step) => [next[move], trace.steps[step + 1].node]),
  );
  const known = moves.filter(([wanted]) => wanted);
  expect([known.length > 5, known.filter(([wanted, got]) => wanted !== got)]).toEqual([true, []]);
});
