import { expect, test } from 'vitest';
import { applied, diagnose, quiet } from './check.js';

const car = (more = 'var truth: {obstacle, clear}', start = ', truth = obstacle') => `pomdp Car {
  var dist: 1..16
  var speed: 0..1
  ${more}
  actions go
  observations obstacle, clear
  initial (dist = 16, speed = 1${start})
  transition go -> stay
  observe go -> counts from "log.csv"
}
`;

function logOf(missesAt: (distance: number) => number) {
  const rows = Array.from({ length: 16 }, (_, index) => index + 1).map(
    (at) =>
      `obstacle,clear,${at},${missesAt(at)}\nobstacle,obstacle,${at},${200 - missesAt(at)}\nclear,clear,${at},9\n`,
  );
  return { 'log.csv': `true,predicted,distance,count\n${rows.join('')}` };
}

const ALIKE = logOf((distance) => 3 + ((distance * 3) % 5));

// The misses are 1, 1, 1, 1, 2, 2, 3, 4 in the better half, and 5, 5, 7, 8, 9, 10, 12, 13 in the other.
test.each([
  ["'9' and above", (distance) => distance, 'distance = 16'],
  ["'8' and below", (distance) => 17 - distance, 'distance = 1\n'],
])('a steady trend is pointed out, though no one group stands out: %s', async (groups, rank, worst) => {
  const log = logOf((distance) => Math.ceil(rank(distance) ** 2 / 20));
  const [{ message, fixes }] = await diagnose(car(), log);
  expect(message).toContain(`69 of 1,600 times for ${groups}, and 15 of 1,600 times`);
  expect(applied(car(), fixes[1])).toContain(worst);
});

test('groups that differ only as chance would have it are pooled in silence', () => quiet(car(), ALIKE));

test.each([
  ['', 'truth'],
  ['const truth = 1', 'truth2'],
])('a model that lacks the truth of a log is offered a variable for it: %s', async (more, name) => {
  const text = car(more, '');
  const { fixes } = (await diagnose(text, ALIKE)).find((found) => found.fixes?.length);
  const mended = fixes.map((fix) => applied(text, fix));
  expect(mended).toEqual(['obstacle', 'clear'].map((met) => expect.stringContaining(`speed = 1, ${name} = ${met})`)));
  for (const each of mended)
    expect((await diagnose(each, ALIKE)).map(({ severity }) => severity)).not.toContain('error');
});
