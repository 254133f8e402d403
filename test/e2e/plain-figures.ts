// The models of the how-tos once more, and their figures by value iteration and bisection. It shares no code with Leeway.
// A model's `sensor` gives the range of the chance of its first observation, or nothing where that tells nothing.

const exactly = (chance) => [chance, chance];
const eitherDoor = (x, chance) => [`${x} open`, `${x} shut`].map((state) => [state, chance / 2]);

export const AISLE = {
  discount: 1,
  observations: ['clear', 'wall'],
  states: ['0 open', '0 shut', '1 open', '1 shut'],
  initial: eitherDoor(0, 1),
  moves(state, action) {
    const survives = { look: 0.998, detour: 0.97, drive: state.endsWith('open') ? 1 : 0 }[action];
    if (action === 'look') return [[state, survives]];
    return state.startsWith('0') ? eitherDoor(1, survives) : [];
  },
  reward: (state, action) =>
    state.startsWith('0') ? 0 : { look: 0, detour: 0.97, drive: state.endsWith('open') ? 1 : 0 }[action],
  sensor: (state, action) => (action === 'look' ? exactly(state.endsWith('open') ? 0.95 : 0.02) : undefined),
};

export function screening(confidence) {
  // Two rows of counts share the risk, and each has two tails.
  const tail = (1 - confidence) / 4;
  const [well, ill] = [clopperPearson(45, 900, tail), clopperPearson(174, 200, tail)];
  const untreated = {
    well: { well: 0.96, early: 0.03 },
    early: { early: 0.7, late: 0.3 },
    late: { late: 0.6 },
  };
  return {
    discount: 0.966184,
    observations: ['positive', 'negative'],
    states: Object.keys(untreated),
    initial: [['well', 1]],
    moves: (state, action) => Object.entries(action === 'treat' && state === 'early' ? { well: 1 } : untreated[state]),
    reward: (state, action) => (state === 'late' ? 0.5 : 1) - { wait: 0, test: 0.01, treat: 0.4 }[action],
    sensor: (state, action) => (action === 'test' ? (state === 'well' ? well : ill) : undefined),
  };
}

export const PLANT = {
  discount: 0.95,
  observations: ['damp', 'parched'],
  states: ['moist', 'dry'],
  initial: [['moist', 1]],
  moves: (state, action) =>
    Object.entries(action === 'water' ? { moist: 1 } : state === 'dry' ? { dry: 1 } : { moist: 0.9, dry: 0.1 }),
  reward: (state, action) => (action === 'water' ? -4 : state === 'moist' ? 2 : -1),
  sensor: (state) => exactly(state === 'moist' ? 0.8 : 0.2),
};

/** The controller of this name in a text, which has a line for each node. */
export function controllerIn(text, name) {
  const body = new RegExp(`^controller ${name} [^]*?^}`, 'm').exec(text)[0];
  const lines = body.matchAll(/node (\w+)(?:\[(\w+) in (-?\d+)\.\.(\d+)\])?: (\w+)(\s*\{[^}]*\}|.*)/g);
  const nodes = [...lines].flatMap(([, node, index, low, high, action, edges]) => {
    if (!index) return [nodeOf(node, action, edges)];
    const members = Array.from({ length: high - low + 1 }, (_, at) => Number(low) + at);
    return members.map((at) => nodeOf(`${node}[${at}]`, action, edgesAt(edges, index, at)));
  });
  return { start: /^\s*start (\S+)/m.exec(body)[1], nodes };
}

function nodeOf(node, action, edges) {
  const after = (seen) =>
    (new RegExp(`\\b${seen} -> ([^\\s,]+)`).exec(edges) ?? /(?:else|^) -> ([^\s,]+)/.exec(edges))[1];
  return { node, action, after };
}

/** The edges of one member of a family, with the guards and the sums worked out. */
function edgesAt(edges, index, at) {
  return edges
    .replace(
      new RegExp(`\\[${index}(?: ([-+]) (\\d+))?\\]`, 'g'),
      (_, sign = '+', by = 0) => `[${at + Number(sign + by)}]`,
    )
    .replace(/ when \w+ (<|==) (-?\d+)/g, (_, test, end) =>
      (test === '<' ? at < end : at === Number(end)) ? '' : ' never',
    );
}

export function worstValue(
  { discount, observations, states, initial, moves, reward, sensor },
  { start, nodes },
  delta,
) {
  const values = Object.fromEntries(
    nodes.map(({ node }) => [node, Object.fromEntries(states.map((state) => [state, 0]))]),
  );
  const successors = nodes.map(({ after }) => observations.map((seen) => values[after(seen)]));
  for (let change = 1; change > 1e-11;) {
    change = 0;
    for (const [index, { node, action }] of nodes.entries()) {
      const [first, second] = successors[index];
      for (const state of states) {
        let value = reward(state, action);
        for (const [next, chance] of moves(state, action)) {
          const range = sensor(next, action);
          const ends = range ? [Math.max(0, range[0] - delta), Math.min(1, range[1] + delta)] : [0];
          value += discount * chance * Math.min(...ends.map((end) => end * first[next] + (1 - end) * second[next]));
        }
        change = Math.max(change, Math.abs(value - values[node][state]));
        values[node][state] = value;
      }
    }
  }
  return initial.reduce((sum, [state, chance]) => sum + chance * values[start][state], 0);
}

export function admissibleDelta(model, controller, threshold) {
  return lastWhere((delta) => worstValue(model, controller, delta) >= threshold);
}

export function clopperPearson(hits, trials, tail) {
  const atMost = (count, chance) => {
    let [sum, logTerm] = [0, trials * Math.log1p(-chance)];
    for (let k = 0; k <= count; k++) {
      sum += Math.exp(logTerm);
      logTerm += Math.log(((trials - k) * chance) / ((k + 1) * (1 - chance)));
    }
    return sum;
  };
  return [
    lastWhere((chance) => atMost(hits - 1, chance) > 1 - tail),
    lastWhere((chance) => atMost(hits, chance) > tail),
  ];
}

export function lastWhere(holds) {
  let [low, high] = [0, 1];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}
