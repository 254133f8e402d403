// Random expressions as text, each with its meaning as docs/language.md gives it. Nothing here comes from src/.
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export function seededChoices(seed: number) {
  const generator = xoroshiro128plus(Math.imul(seed + 1, 0x9e3779b1));
  const between = (low: number, high: number) => uniformInt(generator, low, high);
  const pick = <T>(items: readonly T[]) => items[between(0, items.length - 1)];
  return {
    between,
    pick,
    chance: (percent: number) => between(1, 100) <= percent,
    several: <T>(low: number, high: number, make: (index: number) => T) =>
      Array.from({ length: between(low, high) }, (_, index) => make(index)),
    /** Calls one of the makers; `false` stands for one that does not apply. */
    oneOf: (...makers) => pick(makers.filter(Boolean))(),
  };
}

export const range = (low: number, high: number) =>
  Array.from({ length: Math.max(high - low + 1, 0) }, (_, index) => low + index);
export const total = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);
export const bound = (env, name: string, value) => ({ ...env, names: { ...env.names, [name]: value } });

/** `at` takes `{ names, state, next, observation }`. `level` is how loosely the text binds. */
export const term = (text: string, at, level = 0) => ({ text, at, level });
export const literal = (value) => term(String(value), () => value, value < 0 ? 2 : 0);
export const named = (name: string) => term(name, (env) => env.names[name]);
const within = ({ text, level }, loosest: number) => (level > loosest ? `(${text})` : text);

const remainder = (a: number, b: number) => a - Math.abs(b) * Math.floor(a / Math.abs(b));

const OPERATORS = {
  '*': [3, (a, b) => a * b],
  '/': [3, (a, b) => a / b],
  '+': [4, (a, b) => a + b],
  '-': [4, (a, b) => a - b],
  '<': [5, (a, b) => a < b],
  '<=': [5, (a, b) => a <= b],
  '>': [5, (a, b) => a > b],
  '>=': [5, (a, b) => a >= b],
  '==': [6, (a, b) => a === b],
  '!=': [6, (a, b) => a !== b],
  and: [8, (a, b) => a && b],
  or: [9, (a, b) => a || b],
} as const;

const FUNCTIONS = {
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  round: (a) => Math.floor(a + 0.5),
  mod: remainder,
  div: (a, b) => (a - remainder(a, b)) / b,
  clamp: (a, low, high) => (a < low ? low : a > high ? high : a),
  atan2: (y, x) => Math.atan2(y === 0 ? 0 : y, x === 0 ? 0 : x),
  cos: Math.cos,
  sum: (...values) => total(values),
  product: (...values) => values.reduce((product, value) => product * value, 1),
  min: Math.min,
  max: Math.max,
  count: (...values) => values.filter(Boolean).length,
  forall: (...values) => values.every(Boolean),
  exists: (...values) => values.some(Boolean),
};

/** With no more brackets than the table of operators asks for. */
export function op(left, operator: string, right) {
  const [level, apply] = OPERATORS[operator];
  return term(
    `${within(left, level)} ${operator} ${within(right, level - 1)}`,
    (env) => apply(left.at(env), right.at(env)),
    level,
  );
}

export const call = (name: string, ...inputs) =>
  term(`${name}(${inputs.map(({ text }) => text).join(', ')})`, (env) =>
    FUNCTIONS[name](...inputs.flatMap(({ at }) => at(env))),
  );

export const either = (test, yes, no) =>
  term(`if ${test.text} then ${yes.text} else ${no.text}`, (env) => (test.at(env) ? yes : no).at(env), 10);

export const N = named('n');
export const LAST = op(N, '-', literal(1));

/**
 * A site says what may be read: `ints` are names, `times` holds 'state' and 'next', and `observed` is a flag. The world
 * gives the model's own `ints`, `bools` and `arrays`, as makers that take a time and a site, and its `functions`.
 */
export function expressions({ between, pick, chance, oneOf, several }: ReturnType<typeof seededChoices>, world) {
  let fresh = 0;
  const reading = (makers, site, depth) =>
    makers.length > 0 && site.times.length > 0 && (() => pick<typeof int>(makers)(pick(site.times), site, depth));
  const index = (site, depth = 1) => (chance(40) ? literal(between(0, 1)) : call('mod', int(site, depth), N));

  /** `for` over constant ends, or over any. */
  function loop(site, depth, endsSite = site, guardSite = site) {
    const name = chance(20) ? 'q' : `q${fresh++}`;
    const low = literal(between(-1, 1));
    const high = oneOf(
      () => LAST,
      () => op(low, '+', op(call('mod', int(endsSite, depth), literal(4)), '-', literal(1))),
    );
    const inside = (outer) => ({ ...outer, ints: [...outer.ints, name, name] });
    const guard = chance(40) ? bool(inside(guardSite), depth) : undefined;
    return {
      name,
      site: inside(site),
      text: `for ${name} in ${low.text}..${high.text}${guard ? ` when ${guard.text}` : ''}: `,
      each: (env) =>
        range(low.at(env), high.at(env))
          .map((value) => bound(env, name, value))
          .filter((inner) => !guard || guard.at(inner)),
    };
  }

  function looped(make, site, depth) {
    const outer = loop(site, depth);
    const body = chance(20) ? looped(make, outer.site, 0) : make(outer.site, depth);
    return term(outer.text + body.text, (env) => outer.each(env).flatMap(body.at));
  }

  function calling(result: string, site, depth) {
    const usable = world.functions.filter(
      (each) => each.result === result && (!each.readsState || site.times.length > 0),
    );
    return (
      usable.length > 0 &&
      (() => {
        const { name, parameters, body, readsState } = pick<typeof world>(usable);
        const isNext = readsState && pick(site.times) === 'next';
        const inputs = parameters.map((parameter) => (parameter === 'list' ? array(site, depth) : int(site, depth)));
        const text = `${name}${isNext ? "'" : ''}${inputs.length > 0 ? `(${inputs.map((input) => input.text).join(', ')})` : ''}`;
        return term(text, (env) => {
          const given = Object.fromEntries(
            parameters.map((parameter, position) => [parameter, inputs[position].at(env)]),
          );
          return body.at({ names: { ...env.names, ...given }, state: isNext ? env.next : env.state });
        });
      })
    );
  }

  function array(site, depth) {
    const items = several(1, 3, () => int(site, depth - 1));
    const written = () =>
      term(`[${items.map(({ text }) => text).join(', ')}]`, (env) => items.map(({ at }) => at(env)));
    return oneOf(
      written,
      site.lists.length > 0 && (() => named(pick(site.lists))),
      depth > 0 && calling('array', site, depth - 1),
    );
  }

  function int(site, depth = 2) {
    const own = reading(world.ints, site, depth - 1);
    if (depth <= 0)
      return oneOf(
        () => literal(between(-3, 4)),
        () => named(pick(site.ints)),
        own,
        own,
      );
    const part = () => int(site, depth - between(1, 2));
    const small = () => call('mod', part(), literal(3));
    return oneOf(
      own,
      () => op(part(), pick(['+', '-', '*']), part()),
      () => op(part(), pick(['+', '-']), part()),
      () => call(pick(['mod', 'div']), part(), literal(pick([-3, -2, 2, 3]))),
      () => call(pick(['abs', 'sign']), part()),
      () => call(pick(['floor', 'ceil', 'round']), op(part(), '/', literal(pick([2, -4])))),
      () =>
        call(pick(['min', 'max', 'sum']), part(), chance(50) ? looped(int, site, depth - 1) : array(site, depth - 1)),
      () =>
        call(
          'product',
          looped((inner) => call('sign', int(inner, 0)), site, depth - 1),
          literal(2),
        ),
      () => call('count', looped(bool, site, depth - 1)),
      () => either(bool(site, depth - 1), part(), part()),
      () => {
        const [base, exponent] = [call('clamp', part(), literal(-3), literal(3)), chance(50) ? literal(2) : small()];
        return term(`-${base.text} ^ ${exponent.text}`, (env) => -(base.at(env) ** exponent.at(env)), 2);
      },
      site.lists.length > 0 &&
        (() => {
          const [list, position] = [pick<string>(site.lists), part()];
          return term(
            `${list}[mod(${position.text}, length(${list}))]`,
            (env) => env.names[list][remainder(position.at(env), env.names[list].length)],
          );
        }),
      calling('int', site, depth - 1),
      calling('int', site, depth - 1),
    );
  }

  function bool(site, depth = 2) {
    const own = reading(world.bools, site, depth - 1);
    const seen = site.observed && (() => world.observed(site));
    const compared = () =>
      op(int(site, depth - 1), pick(['<', '<=', '>', '>=', '==', '==', '!=']), int(site, depth - 1));
    if (depth <= 0) return oneOf(own, own, own, seen, seen, compared);
    const part = () => bool(site, depth - between(1, 2));
    return oneOf(
      own,
      seen,
      compared,
      () => op(part(), 'and', part()),
      () => op(part(), 'or', part()),
      () => op(part(), pick(['and', 'or', '==', '!=']), chance(20) ? literal(chance(50)) : part()),
      () => {
        const operand = part();
        return term(`not ${within(operand, 7)}`, (env) => !operand.at(env), 7);
      },
      () => call(pick(['forall', 'exists']), looped(bool, site, depth - 1)),
      () => either(part(), part(), part()),
      calling('bool', site, depth - 1),
    );
  }

  const real = (site) =>
    oneOf(
      () => int(site),
      () => op(int(site), '/', literal(3)),
      () => op(literal(0.25), '*', call('cos', int(site, 1))),
      () => call('atan2', op(int(site, 0), '*', int(site, 0)), int(site, 0)),
    );

  return { int, bool, real, array, index, loop };
}
