// A plain implementation of the definitions, on dense tables. It shares no code with the engine.
//
// A case: T[a][s][t], Z[a][t][o], R[a][s][t][o], start[s], terminal[s], action[n], next[n][o], and the settings
// horizon, discount, floor, open, perturbed, cost. Runs start in node 0. A row may have ranges[a][t][o] = [L, U].
// So may moveRanges[a][s][t] and startRanges[s]. `drift` lists the tables that drift, by default the sensor.

export const range = (length) => Array.from({ length }, (_, index) => index);
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const signOf = (model) => (model.cost ? -1 : 1);

/** The least and greatest probability of each observation in the ball around a row. */
export function bounds(model, action, state, delta) {
  const ball = { drifts: drifts(model, 'sensor', action, state), open: model.open, floor: model.floor, delta };
  return around(model.Z[action][state], model.ranges?.[action][state], ball);
}

/** Likewise of each next state. */
export function moveBounds(model, action, state, delta) {
  const ball = { drifts: drifts(model, 'transitions', action, state), floor: model.floor, delta };
  return around(model.T[action][state], model.moveRanges?.[action][state], ball);
}

export const startBounds = (model) => around(model.start, model.startRanges, { drifts: false });

const drifts = ({ drift = ['sensor'], perturbed, perturbedStates }, table, action, state) =>
  drift.includes(table) && (!perturbed || perturbed.includes(action)) && (perturbedStates?.[state] ?? true);

function around(row, ranges, { drifts, open, floor, delta }) {
  return row.map((p, index) => {
    const [L, U] = ranges?.[index] ?? [p, p];
    return !drifts || (U === 0 && !open) ? [L, U] : [Math.max(L - delta, Math.min(floor, L)), Math.min(U + delta, 1)];
  });
}

/** Every corner of a ball: all entries but one are at a bound. */
export function corners(limits) {
  const found = [];
  for (const free of range(limits.length)) {
    for (let mask = 0; mask < 2 ** limits.length; mask++) {
      if ((mask >> free) & 1) continue;
      const corner = limits.map((limit, o) => (o === free ? 0 : limit[(mask >> o) & 1]));
      corner[free] = 1 - sum(corner);
      if (corner[free] >= limits[free][0] - 1e-14 && corner[free] <= limits[free][1] + 1e-14) found.push(corner);
    }
  }
  return found;
}

/** The corners without repeats. */
export function cornersOnce(limits) {
  if (limits.every(([low, high]) => low === high)) return [limits.map(([low]) => low)];
  const exact = (corner) => corner.map((p) => (p < 1e-14 ? 0 : p));
  return [
    ...new Map(
      corners(limits).map((corner) => [String(corner.map((p) => (p + 1).toFixed(12))), exact(corner)]),
    ).values(),
  ];
}

/** Value iteration. `options(step, s, n, t)` lists the distributions from which nature takes the most harmful. */
export function iterate(model, options, moves = (s, a) => [model.T[a][s]], starts = [model.start]) {
  const worst = (worths) => (model.cost ? Math.max(...worths) : Math.min(...worths));
  const { R, action, next, discount, terminal } = model;
  const states = range(model.start.length);
  const steps = Number.isFinite(model.horizon) ? model.horizon : Math.ceil(Math.log(1e-15) / Math.log(discount));
  let values = states.map(() => action.map(() => 0));
  for (let step = steps - 1; step >= 0; step--) {
    const later = values;
    values = states.map((s) =>
      action.map((a, n) => {
        if (terminal[s]) return 0;
        const arrive = (t) => {
          const expect = (z) => sum(z.map((p, o) => p * (R[a][s][t][o] + discount * later[t][next[n][o]])));
          return terminal[t] ? R[a][s][t][0] : worst(options(step, s, n, t).map(expect));
        };
        const arrivals = states.map((t) => (moves(s, a, step, n).some((row) => row[t] > 0) ? arrive(t) : 0));
        return worst(moves(s, a, step, n).map((row) => sum(row.map((p, t) => p * arrivals[t]))));
      }),
    );
  }
  return worst(starts.map((start) => sum(states.map((s) => start[s] * values[s][0]))));
}

export function valueUnder(model, Z) {
  return iterate(model, (_step, _s, n, t) => [Z[model.action[n]][t]]);
}

export function nonStickyValue(model, delta) {
  const options = model.Z.map((rows, a) => rows.map((_, t) => corners(bounds(model, a, t, delta))));
  const moves = model.T.map((rows, a) => rows.map((_, s) => cornersOnce(moveBounds(model, a, s, delta))));
  const sensors = (_step, _s, n, t) => options[model.action[n]][t];
  return iterate(model, sensors, (s, a) => moves[a][s], cornersOnce(startBounds(model)));
}

export function isInBall(model, action, state, delta, z) {
  const within = ([low, high], o) => z[o] >= low - 1e-12 && z[o] <= high + 1e-12;
  return Math.abs(sum(z) - 1) < 1e-12 && bounds(model, action, state, delta).every(within);
}
