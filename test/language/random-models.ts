// Random models and controllers as text, each with its meaning. A state is an object from names, like `good[1]`, to values.
import {
  bound,
  call,
  seededChoices,
  either,
  expressions,
  LAST,
  literal,
  N,
  named,
  op,
  range,
  term,
  total,
} from './random-expressions.js';

export class NothingToChoose extends Error {}

const ACTIONS = { go: 0, wait: 0, look: 1, swap: 2 };
const OBSERVATIONS = { quiet: 0, loud: 0, mark: 1, pair: 2 };
const STATES = { home: 0, cell: 1, away: 0, grid: 2 };
const CONSTANT = { ints: ['n', 'k', 'm'], lists: ['table'], times: [], observed: false };

const nameOf = (family: string, indices: readonly number[]) => family + indices.map((index) => `[${index}]`).join('');
const tuples = (depth: number, n: number) =>
  depth === 0 ? [[]] : tuples(depth - 1, n).flatMap((tuple) => range(0, n - 1).map((last) => [...tuple, last]));
const membersOf = (families, n: number) =>
  Object.keys(families).flatMap((family) => tuples(families[family], n).map((tuple) => nameOf(family, tuple)));
const declared = (families) =>
  Object.keys(families)
    .map((family) => family + '[n]'.repeat(families[family]))
    .join(', ');
const texts = (parts, separator = ', ') => parts.map(({ text }) => text).join(separator);
const scaled = (outcomes, factor: number) => outcomes.map(([outcome, probability]) => [outcome, probability * factor]);

function evenly(choices) {
  if (choices.length === 0) throw new NothingToChoose();
  return choices.flatMap((choice) => scaled(choice, 1 / choices.length));
}

export function randomModel(seed: number) {
  const random = seededChoices(seed);
  const { between, pick, chance, several, oneOf } = random;
  const world = {
    ints: [],
    bools: [],
    functions: [],
    observed: (site) => is('observed ', member(OBSERVATIONS, site, 0), '', (env) => env.observation),
  };
  const { int, bool, real, array, index, loop } = expressions(random, world);
  const isFlat = chance(35);
  // So many combinations that they cannot be listed, nor be given a cell each.
  const isVast = !isFlat && chance(20);
  const reading = (site, ...times) => ({ ...site, times });
  const prime = (time) => (time === 'next' ? "'" : '');

  function member(families, site, depth = 1) {
    const family = pick(Object.keys(families));
    const indices = range(1, families[family]).map(() => (depth < 0 ? literal(between(0, 1)) : index(site, depth)));
    return term(family + indices.map(({ text }) => `[${text}]`).join(''), (env) =>
      nameOf(
        family,
        indices.map(({ at }) => at(env)),
      ),
    );
  }
  const is = (before, item, after, actual) => term(before + item.text + after, (env) => actual(env) === item.at(env));

  // Constants
  const base = { ...CONSTANT, ints: ['n', 'k'], lists: [] };
  const cell = int({ ...base, ints: ['n', 'k', 'i', 'i'] }, 1);
  const constants = {
    n: literal(pick([2, 2, 3])),
    k: literal(between(-3, 3)),
    m: int(base),
    table: term(`[for i in 0..n: ${cell.text}]`, (env) =>
      range(0, env.names.n).map((i) => cell.at(bound(env, 'i', i))),
    ),
  };
  const candidates = { n: literal(pick([2, 2, 3])), k: op(N, '-', literal(between(0, 5))), table: array(base, 0) };
  const overrides = Object.fromEntries(Object.entries(candidates).filter(() => chance(30)));
  const names: Record<string, number> = {};
  for (const [name, value] of Object.entries({ ...constants, ...overrides })) names[name] = value.at({ names });

  // Variables. `value` makes an expression within the range.
  const SANDS = ['fine', 'coarse', 'wet'];
  const sand = (site) => either(bool(site, 1), literal(pick(SANDS)), literal(pick(SANDS)));
  const variables = [
    {
      name: 'x',
      type: '-1..n - 1',
      values: range(-1, names.n - 1),
      value: (site) => call('clamp', int(site), literal(-1), LAST),
    },
    { name: 'y', type: '0..1', values: [0, 1], value: (site) => call('mod', int(site), literal(-2)) },
    { name: 'good', size: 1, type: 'bool', values: [false, true], value: (site) => bool(site, 1) },
    { name: 'sand', type: '{fine, coarse, wet}', values: SANDS, value: sand },
    { name: 'tyre', type: '{wet, fine}', values: ['wet', 'fine'], value: () => literal(pick(['wet', 'fine'])) },
  ]
    .map((variable) => ({ variable, order: between(0, 99) }))
    .sort((a, b) => a.order - b.order)
    .map(({ variable }) => variable)
    .slice(0, isFlat ? 0 : between(1, 3));
  const far = {
    name: 'far',
    type: '0..2 ^ 44',
    values: [],
    value: (site) => op(call('mod', int(site), literal(3)), '*', literal(2 ** 43)),
  };
  if (isVast) variables.splice(between(0, variables.length), 0, far);
  const slotOf = ({ name, size = 0 }, site, depth) => member({ [name]: size }, site, depth);
  for (const variable of variables.filter((each) => each !== far)) {
    const read = (time, site, depth) => {
      const slot = slotOf(variable, site, depth);
      return term(slot.text + prime(time), (env) => env[time][slot.at(env)]);
    };
    if (variable.type.includes('..')) world.ints.push(read);
    if (variable.type === 'bool') {
      const all = (time) =>
        term(`good${prime(time)}`, (env) => range(0, names.n - 1).map((i) => env[time][`good[${i}]`]));
      world.bools.push(read);
      world.ints.push((time) => call('count', all(time)));
    } else {
      world.bools.push((time, site, depth) => {
        const other = depth >= 0 && chance(40) ? variable.value(site) : literal(pick<unknown>(variable.values));
        return chance(70) ? op(read(time, site, depth), '==', other) : op(other, '==', read(time, site, depth));
      });
    }
  }
  if (isFlat)
    world.bools.push((time, site, depth) => is('', member(STATES, site, depth), prime(time), (env) => env[time].at));
  const slots = variables.flatMap(({ name, size = 0, values }) =>
    membersOf({ [name]: size }, names.n).map((slot) => ({ slot, values })),
  );
  const states = isFlat
    ? membersOf(STATES, names.n).map((at) => ({ at }))
    : slots.reduce(
        (partial, { slot, values }) => partial.flatMap((state) => values.map((value) => ({ ...state, [slot]: value }))),
        [{}],
      );
  const observations = membersOf(OBSERVATIONS, names.n);

  // Functions, each of which may call those before it.
  const definitions = several(1, 5, (position) => {
    const parameters = pick([[], [], ['a'], ['a', 'b'], ['list', 'a']]);
    const readsState = chance(70);
    const site = {
      ...CONSTANT,
      ints: [...CONSTANT.ints, ...parameters.filter((name) => name !== 'list').flatMap((name) => [name, name, name])],
      lists: parameters.includes('list') ? ['list'] : ['table'],
      times: readsState ? ['state'] : [],
    };
    const result = pick(['int', 'int', 'bool', 'array']);
    // A prime is allowed only on what does read the state.
    const test = readsState ? pick<typeof int>(world.bools)('state', site, -1) : bool(site, 0);
    const [first, second] = [either(test, int(site), int(site, 1)), int(site, 1)];
    const pair = term(`[${first.text}, ${second.text}]`, (env) => [first.at(env), second.at(env)]);
    const body = { int: first, bool: op(test, pick(['and', 'or', '!=']), bool(site)), array: pair }[result];
    world.functions.push({ name: `f${position}`, parameters, body, readsState, result });
    return `def f${position}${parameters.length > 0 ? `(${parameters.join(', ')})` : ''} = ${body.text}`;
  });

  // Outcomes mean lists of [outcome, probability].
  const ONCE = { text: '', each: (env) => [env] };
  const maybeLoop = (site) => (chance(35) ? loop(site, 1, reading(site)) : { ...ONCE, site });

  function distribution(site, make) {
    const entries = several(1, 2, () => {
      const repeat = maybeLoop(site);
      const probability = op(call('mod', int(repeat.site, 1), literal(3)), '/', literal(repeat.text ? 16 : 4));
      return { repeat, probability, outcome: make(repeat.site) };
    });
    const last = make(site);
    const written = entries.map(
      ({ repeat, outcome, probability }) => `${repeat.text}${outcome.text}: ${probability.text}`,
    );
    written.splice(between(0, written.length), 0, `${last.text}: rest`);
    return term(`{ ${written.join(', ')} }`, (env) => {
      const parts = entries.flatMap(({ repeat, outcome, probability }) =>
        repeat.each(env).map((inner) => [outcome, inner, probability.at(inner)]),
      );
      parts.push([last, env, 1 - total(parts.map(([, , weight]) => weight))]);
      return parts.flatMap(([outcome, inner, weight]) => (weight === 0 ? [] : scaled(outcome.at(inner), weight)));
    });
  }

  const surely = ({ text, at }, wrap = (value) => value) => term(text, (env) => [[wrap(at(env)), 1]]);

  function assignment(variable, outer, isInitial) {
    const isLooped = variable.size && (isInitial || chance(50));
    const site = isLooped ? { ...outer, ints: [...outer.ints, 'g', 'g'] } : outer;
    const slot = isLooped ? term('good[g]', (env) => `good[${env.names.g}]`) : slotOf(variable, site, 1);
    const guard = isLooped && !isInitial && chance(50) ? bool(site, 1) : undefined;
    const value = oneOf(
      () => surely(variable.value(site)),
      () => distribution(site, (inner) => surely(variable.value(inner))),
      variable !== far &&
        chance(50) &&
        (() => term('uniform', () => evenly(variable.values.map((each) => [[each, 1]])))),
    );
    const head = isLooped ? `for g in 0..n - 1${guard ? ` when ${guard.text}` : ''}: ` : '';
    return term(`${head}${slot.text}${isInitial && chance(50) ? '' : "'"} = ${value.text}`, (env) =>
      (isLooped ? range(0, names.n - 1).map((g) => bound(env, 'g', g)) : [env])
        .filter((inner) => !guard || guard.at(inner))
        .map((inner) => [slot.at(inner), value.at(inner)]),
    );
  }

  function update(site, isInitial) {
    const sure = pick(variables);
    const assignments = variables
      .filter((each) => isInitial || each === sure || chance(40))
      .map((each) => assignment(each, site, isInitial));
    return term(`(${texts(assignments)})`, (env) =>
      assignments
        .flatMap(({ at }) => at(env))
        .reduce(
          (outcomes, [slot, values]) =>
            outcomes.flatMap(([state, weight]) =>
              values.map(([value, share]) => [{ ...state, [slot]: value }, weight * share]),
            ),
          [[env.state, 1]],
        ),
    );
  }

  function uniformWhen(kind, site) {
    const [all, field] =
      kind === 'observe' ? [observations, 'observation'] : [states, kind === 'initial' ? 'state' : 'next'];
    const inner = kind === 'observe' ? { ...site, observed: true } : reading(site, 'state', field);
    const own = kind === 'observe' ? world.observed(site) : pick<typeof int>(world.bools)(field, inner, 0);
    const condition = oneOf(
      () => own,
      () => op(own, 'or', bool(inner)),
      () => op(bool(inner), 'or', own),
      kind !== 'observe' &&
        world.ints.length > 0 &&
        (() => op(pick<typeof int>(world.ints)(field, inner, 0), '==', pick<typeof int>(world.ints)(field, inner, 0))),
      chance(15) && (() => op(own, 'and', bool(inner, 1))),
    );
    return term(`uniform when ${condition.text}`, (env) =>
      evenly(all.filter((each) => condition.at({ ...env, [field]: each })).map((each) => [[each, 1]])),
    );
  }

  function outcome(kind, site, depth = 2) {
    const deeper = (inner) => outcome(kind, inner, depth - 1);
    const plain = () => {
      if (kind === 'observe') return surely(member(OBSERVATIONS, site));
      return isFlat ? surely(member(STATES, site), (at) => ({ at })) : update(site, kind === 'initial');
    };
    const canList = kind === 'observe' || !isVast;
    const listed = () => {
      const choices = several(1, 2, (position) => (position === 0 ? { ...ONCE, site } : maybeLoop(site))).map(
        (repeat) => ({ repeat, inner: deeper(repeat.site) }),
      );
      return term(`uniform { ${choices.map(({ repeat, inner }) => repeat.text + inner.text).join(', ')} }`, (env) =>
        evenly(choices.flatMap(({ repeat, inner }) => repeat.each(env).map(inner.at))),
      );
    };
    return oneOf(
      plain,
      plain,
      kind === 'transition' && chance(50) && (() => term('stay', (env) => [[env.state, 1]])),
      canList &&
        chance(40) &&
        (() => term('uniform', () => evenly((kind === 'observe' ? observations : states).map((each) => [[each, 1]])))),
      canList && chance(70) && (() => uniformWhen(kind, site)),
      depth > 0 && (() => distribution(site, deeper)),
      depth > 0 && listed,
      depth > 0 && (() => either(bool(site, 1), deeper(site), deeper(site))),
    );
  }

  /** `match` gives the environment of the first pattern that fits the item and meets the condition. */
  function head(families, wildcard, outer, isLast = false) {
    const family = (depth) => pick(Object.keys(families).filter((name) => families[name] === depth));
    const fixed = () => {
      const item = member(families, { ...reading(outer), observed: false }, 0);
      return term(item.text, (env, name) => (item.at(env) === name ? [env] : []));
    };
    const whole = () => {
      const name = family(between(0, 2));
      return term(name, (env, item) => (item.split('[')[0] === name ? [env] : []));
    };
    const binding = (...binders) => {
      const name = family(binders.length);
      const fresh = [...new Set(binders)].filter((each) => typeof each === 'string');
      return term(nameOf(name, binders), (env, item) =>
        tuples(fresh.length, names.n)
          .map((values) => fresh.reduce((inner, binder, at) => bound(inner, binder, values[at]), env))
          .filter(
            (inner) =>
              nameOf(
                name,
                binders.map((each) => inner.names[each] ?? each),
              ) === item,
          ),
      );
    };
    const [binders, patterns] = isLast
      ? [[], []]
      : oneOf(
          () => [[], []],
          () => [[], several(1, 3, () => oneOf(fixed, whole))],
          () => [['i'], several(1, 2, () => binding(...pick([['i'], ['i', 'i'], ['i', 0], [1, 'i']])))],
          () => [['i', 'j'], several(1, 2, (position) => (position === 0 ? binding('i', 'j') : binding('j', 'i')))],
        );
    const site = { ...outer, ints: [...outer.ints, ...binders, ...binders, ...binders] };
    const condition = !isLast && chance(80) ? bool(site, between(0, 2)) : undefined;
    return {
      site,
      text: `${texts(patterns) || wildcard}${condition ? ` when ${condition.text}` : ''}`,
      match: (env, item) =>
        (patterns.length > 0 ? patterns.flatMap(({ at }) => at(env, item)) : [env]).find(
          (inner) => !condition || condition.at(inner),
        ),
    };
  }

  const ofState = reading(CONSTANT, 'state');
  const rulesOf = (kind) => {
    const heads = [...several(1, 7, () => head(ACTIONS, 'any', ofState)), head(ACTIONS, 'any', ofState, true)];
    return heads.map(({ text, site, match }) => {
      const { text: written, at } = outcome(kind, site);
      return { text: `${kind} ${text} -> ${written}`, match, at };
    });
  };
  const firstMatch = (rules, env, item) => {
    const rule = rules.find(({ match }) => match(env, item));
    return rule?.at(rule.match(env, item));
  };
  const initial = outcome('initial', CONSTANT);
  const [transitions, sensor] = [rulesOf('transition'), rulesOf('observe')];
  const terminals = several(0, 2, () =>
    op(pick<typeof int>(world.bools)('state', ofState, -1), 'and', bool(ofState, 1)),
  );
  const objective = pick(['reward', 'cost']);
  const rewards = several(1, 5, () => {
    const { text, site, match } = head(ACTIONS, 'any', {
      ...reading(CONSTANT, 'state', pick(['state', 'next'])),
      observed: chance(40),
    });
    const value = real(site);
    return { text: `${objective} ${text}: ${value.text}`, match, at: value.at };
  });

  // The controller. `count` is a triangle of nodes whose first index starts at -1.
  const nodeOf = (site) => {
    const first = call('clamp', int(site, 1), literal(-1), named('p'));
    const second = call('mod', int(site, 1), op(first, '+', literal(2)));
    return chance(30)
      ? literal('idle')
      : term(`count[${first.text}][${second.text}]`, (env) => nameOf('count', [first.at(env), second.at(env)]));
  };
  const [idle, counting] = [['p'], ['p', 'u', 'u', 'v', 'v']].map((own) => {
    const site = { ...CONSTANT, ints: [...CONSTANT.ints, ...own] };
    const [action, always] = [member(ACTIONS, site), chance(20) ? nodeOf(site) : undefined];
    const edges = several(0, 4, () => {
      const { text, site: inner, match } = head(OBSERVATIONS, 'else', site);
      const next = nodeOf(inner);
      return { text: `${text} -> ${next.text}`, match, at: next.at };
    });
    const body = always ? `-> ${always.text}` : `{ ${texts(edges)} }`;
    return term(`${action.text} ${body}`, (env) => ({
      action: action.at(env),
      next: observations.map((observation) => always?.at(env) ?? firstMatch(edges, env, observation)),
    }));
  });
  const start = nodeOf(CONSTANT);
  if (chance(30)) overrides.p = literal(between(0, 2));
  names.p = overrides.p?.at() ?? 1;
  const nodes = { idle: idle.at({ names }) };
  for (const u of range(-1, names.p))
    for (const v of range(0, u + 1)) nodes[nameOf('count', [u, v])] = counting.at({ names: { ...names, u, v } });

  const lines = [
    ...Object.entries(constants).map(([name, { text }]) => `const ${name} = ${text}`),
    ...(isFlat
      ? [`states ${declared(STATES)}`]
      : variables.map(({ name, size, type }) => `var ${name}${size ? '[n]' : ''}: ${type}`)),
    `discount 0.9  actions ${declared(ACTIONS)}  observations ${declared(OBSERVATIONS)}`,
    `initial ${initial.text}`,
    ...terminals.map(({ text }) => `terminal when ${text}`),
    ...[...transitions, ...sensor, ...rewards].map(({ text }) => text),
    ...definitions,
  ];
  const isTerminal = (state) => terminals.some(({ at }) => at({ names, state }));
  return {
    model: `pomdp M {\n  ${lines.join('\n  ')}\n}\n`,
    controller: `controller C for M {\n  const p = 1\n  start ${start.text}\n  node idle: ${idle.text}\n  node count[u in -1..p][v in 0..u + 1]: ${counting.text}\n}\n`,
    overrides: Object.fromEntries(Object.entries(overrides).map(([name, { text }]) => [name, text])),
    objective,
    actions: membersOf(ACTIONS, names.n),
    observations,
    flatStates: isFlat ? membersOf(STATES, names.n) : undefined,
    nameOfState: (state) => state.at ?? slots.map(({ slot }) => `${slot}=${state[slot]}`).join(', '),
    initial: () => initial.at({ names, state: {} }),
    isTerminal,
    transition: (state, action) => firstMatch(transitions, { names, state }, action),
    observe: (state, action) => firstMatch(sensor, { names, state }, action),
    reward: (state, action, next, observation) =>
      total(
        rewards.map(({ text, match, at }) => {
          const env = match({ names, state, next, observation }, action);
          return !env || (text.includes('observed') && isTerminal(next)) ? 0 : at(env);
        }),
      ),
    start: start.at({ names }),
    nodes,
  };
}
