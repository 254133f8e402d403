// Runs without a horizon or a discount, the plain way: try every way in which nature can pick a corner at each vertex,
// and solve each Markov chain by elimination. It shares no code with the engine.
import { randomSource } from './cases.js';
import { bounds, corners, cornersOnce, moveBounds, range, startBounds, sum } from './dense.js';

const AMOUNTS = {
  goal: [0],
  cost: [0, 0, 1, 3],
  reward: [0, 0, 1, 3],
  both: [0, 0, 0, 2, -1],
  until: [0, 0, 0, 2, -1],
};

/** Few states, sparse rows of round probabilities, and many rewards of 0: traps and vanishing edges are common. */
export function randomOpenCase(seed, kind, fixed = {}) {
  const { random, below, pick } = randomSource(seed);
  const { states = 3 + below(2), actions = 2, observations = 2 + below(2), nodes = 2 + below(2) } = fixed;
  const distribution = (size, most) => {
    const row = range(size).map(() => 0);
    const shares = pick([[1], [0.5, 0.5], [0.75, 0.25], [0.9, 0.1], [0.5, 0.3, 0.2]].filter((s) => s.length <= most));
    for (const share of shares) row[below(size)] += share;
    return row;
  };
  const table = (fill) => range(actions).map((a) => range(states).map((s) => fill(a, s)));
  const amounts = AMOUNTS[kind];
  // With `until`, the last state is the target, and the one before it may be a dead end.
  const last = kind === 'until' ? states - pick([1, 1, 2, 0]) : states - 1;
  const terminal = range(states).map((s) => kind !== 'goal' && s === last);
  const readsObservation = random() < 0.2;
  const goal = pick([['reach'], ['avoid'], ['reach', 'avoid']]);
  return {
    T: table((_, s) => (random() < 0.4 ? range(states).map((t) => Number(t === s)) : distribution(states, 3))),
    Z: table(() => distribution(observations, 3)),
    R: table(() => {
      const amount = pick(amounts);
      // The tables are split at the first observation, which therefore pays nothing where the others do.
      const paid = (t, o) => (readsObservation ? (o > 0 && !terminal[t] ? amount : 0) : amount);
      return range(states).map((t) => range(observations).map((o) => paid(t, o)));
    }),
    start: random() < 0.7 ? range(states).map((s) => Number(s === 0)) : distribution(states, 3),
    terminal,
    reach: kind === 'goal' && goal.includes('reach') ? range(states).map((s) => s === states - 1) : undefined,
    avoid: kind === 'goal' && goal.includes('avoid') ? range(states).map((s) => s === states - 2) : undefined,
    until: kind === 'until' ? range(states).map((s) => s === states - 1) : undefined,
    action: range(nodes).map((node) => (node < actions ? node : below(actions))),
    next: range(nodes).map(() => range(observations).map(() => below(nodes))),
    horizon: Infinity,
    discount: 1,
    floor: pick([0, 0, 0, 0.05]),
    open: random() < 0.3,
    cost: kind === 'cost' || (kind === 'until' && random() < 0.5),
    ...fixed,
  };
}

const isGoal = (model) => Boolean(model.reach || model.avoid);
const isOver = (model, s) => model.terminal[s] || model.reach?.[s] || model.avoid?.[s] || model.until?.[s];
const isSuccess = (model, s) => !model.avoid?.[s] && (!model.reach || model.reach[s]);

/** `sensor(n, t)` is the distribution of what node n observes on reaching t. NaN where there is no clear value. */
export function openValue(model, sensor, move = (n, s) => model.T[model.action[n]][s]) {
  const { R, action, next, start } = model;
  const places = range(start.length).flatMap((s) => action.map((_, n) => [s, n]));
  const index = (s, n) => s * action.length + n;
  const P = places.map(() => places.map(() => 0));
  const rewards = places.map(() => []);
  for (const [s, n] of places.filter(([s]) => !isOver(model, s))) {
    move(n, s).forEach((p, t) => {
      if (p === 0) return;
      (isOver(model, t) ? [1] : sensor(n, t)).forEach((z, o) => {
        if (z < 1e-14) return;
        P[index(s, n)][index(t, next[n][o])] += p * z;
        rewards[index(s, n)].push([p * z, isGoal(model) ? 0 : R[action[n]][s][t][o]]);
      });
    });
  }
  const reaches = places.map((_, i) => {
    const found = new Set([i]);
    for (const j of found) P[j].forEach((p, k) => p > 0 && found.add(k));
    return found;
  });
  const isRecurrent = places.map((_, i) => [...reaches[i]].every((j) => reaches[j].has(i)));
  const starts = range(start.length).filter((s) => start[s] > 0);
  const met = new Set(starts.flatMap((s) => [...reaches[index(s, 0)]]).filter((i) => isRecurrent[i]));
  const ends = [...met].map((i) => new Set([...reaches[i]].flatMap((j) => rewards[j].map(([, r]) => Math.sign(r)))));
  const [bad, good] = model.cost ? [1, -1] : [-1, 1];
  if (model.until && [...met].some((i) => !model.until[places[i][0]])) return bad * Infinity;
  if (ends.some((signs) => signs.has(bad) && !signs.has(good))) return bad * Infinity;
  if (ends.some((signs) => signs.has(bad))) return NaN;
  if (ends.some((signs) => signs.has(good))) return good * Infinity;
  const rows = places.map(([s], i) =>
    isRecurrent[i]
      ? [...places.map((_, j) => Number(i === j)), Number(isGoal(model) && isSuccess(model, s))]
      : [...P[i].map((p, j) => Number(i === j) - p), sum(rewards[i].map(([p, r]) => p * r))],
  );
  rows.forEach((pivot, i) => {
    for (const row of rows.filter((row) => row !== pivot && row[i] !== 0)) {
      const multiple = row[i] / pivot[i];
      pivot.forEach((value, j) => (row[j] -= multiple * value));
    }
  });
  return sum(starts.map((s) => (start[s] * rows[index(s, 0)].at(-1)) / rows[index(s, 0)][index(s, 0)]));
}

/** Nothing where nature has too many ways. */
export function openWorstValue(model, delta, mostWays = 600) {
  const junctions = model.action.flatMap((a, n) =>
    range(model.start.length).map((t) => {
      if (isOver(model, t)) return [model.Z[a][t]];
      const effect = (z) => model.action.map((_, m) => sum(z.filter((_, o) => model.next[n][o] === m)).toFixed(12));
      const key = (z) =>
        String([effect(z), model.R[a].some((row) => row[t][1] !== row[t][0]) ? z.map((p) => p.toFixed(12)) : 0]);
      return [...new Map(corners(bounds(model, a, t, delta)).map((z) => [key(z), z])).values()];
    }),
  );
  const pairs = model.action.flatMap((a) =>
    model.T[a].map((row, s) => (isOver(model, s) ? [row] : cornersOnce(moveBounds(model, a, s, delta)))),
  );
  const vertices = [...junctions, ...pairs, cornersOnce(startBounds(model))];
  const ways = vertices.reduce((count, options) => count * options.length, 1);
  if (ways > mostWays) return undefined;
  const values = range(ways).map((way) => {
    const chosen = vertices.map((options) => {
      const row = options[way % options.length];
      way = Math.floor(way / options.length);
      return row;
    });
    const from = (first) => (n, s) => chosen[first + n * model.start.length + s];
    return openValue({ ...model, start: chosen.at(-1) }, from(0), from(junctions.length));
  });
  const endless = model.cost ? Infinity : -Infinity;
  return values.includes(endless) ? endless : model.cost ? Math.max(...values) : Math.min(...values);
}
