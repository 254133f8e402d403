// A plain implementation of the definitions, on dense tables. It shares no code with the engine.
//
// A case: T[a][s][t], Z[a][t][o], R[a][s][t][o], start[s], terminal[s], action[n], next[n][o], and the settings
// horizon, discount, floor, open, perturbed, cost. Runs start in node 0. A row may have ranges[a][t][o] = [L, U].

export const range = (length) => Array.from({ length }, (_, index) => index);
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const signOf = (model) => (model.cost ? -1 : 1);

/** The least and greatest probability of each observation in the ball around a row. */
export function bounds(model, action, state, delta) {
  const moves = (!model.perturbed || model.perturbed.includes(action)) && (model.perturbedStates?.[state] ?? true);
  return model.Z[action][state].map((p, o) => {
    const [L, U] = model.ranges?.[action][state]?.[o] ?? [p, p];
    return !moves || (U === 0 && !model.open)
      ? [L, U]
      : [Math.max(L - delta, Math.min(model.floor, L)), Math.min(U + delta, 1)];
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

/** Value iteration. `options(step, s, n, t)` lists the distributions from which nature takes the most harmful. */
export function iterate(model, options) {
  const { T, R, action, next, discount, terminal } = model;
  const states = range(model.start.length);
  const steps = Number.isFinite(model.horizon) ? model.horizon : Math.ceil(Math.log(1e-15) / Math.log(discount));
  let values = states.map(() => action.map(() => 0));
  for (let step = steps - 1; step >= 0; step--) {
    const later = values;
    values = states.map((s) =>
      action.map((a, n) => {
        if (terminal[s]) return 0;
        let total = 0;
        for (const t of states.filter((t) => T[a][s][t] > 0)) {
          const expect = (z) => sum(z.map((p, o) => p * (R[a][s][t][o] + discount * later[t][next[n][o]])));
          const outcomes = terminal[t] ? [R[a][s][t][0]] : options(step, s, n, t).map(expect);
          total += T[a][s][t] * (model.cost ? Math.max(...outcomes) : Math.min(...outcomes));
        }
        return total;
      }),
    );
  }
  return sum(states.map((s) => model.start[s] * values[s][0]));
}

export function valueUnder(model, Z) {
  return iterate(model, (_step, _s, n, t) => [Z[model.action[n]][t]]);
}

export function nonStickyValue(model, delta) {
  const options = model.Z.map((rows, a) => rows.map((_, t) => corners(bounds(model, a, t, delta))));
  return iterate(model, (_step, _s, n, t) => options[model.action[n]][t]);
}

export function isInBall(model, action, state, delta, z) {
  const within = ([low, high], o) => z[o] >= low - 1e-12 && z[o] <= high + 1e-12;
  return Math.abs(sum(z) - 1) < 1e-12 && bounds(model, action, state, delta).every(within);
}
