// Checks a Leeway certificate in exact integers. It imports nothing, so this one file is all that you need to read.
// docs/certificate.md describes the format, and says why the inequalities below prove the claim.
//
// A run is in a *pair* of a state and a node. It takes the node's action, draws the next state, draws an observation, and
// follows the node's edge. At each draw, nature picks the most harmful distribution from the *ball* around the model's row.
// Costs are negated here, so that nature always makes the value least.

/** Such as "0.85" or "-1.5e-7". It is read exactly. */
type Decimal = string;
export type Entry = readonly [outcome: number, probability: Decimal, low?: Decimal, high?: Decimal];

export interface Row {
  readonly state: number;
  readonly action: number;
  readonly entries: readonly Entry[];
  /** The row does not drift. */
  readonly fixed?: true;
  /** The last three are for transitions only, and add up. The two lists have an item for each entry. */
  readonly reward?: Decimal;
  readonly moveRewards?: readonly Decimal[];
  readonly profiles?: readonly (number | null)[];
}

export interface Question {
  readonly objective: 'reward' | 'cost' | 'chance';
  readonly discount: Decimal;
  readonly horizon?: number;
  readonly reach?: readonly number[];
  readonly avoid?: readonly number[];
  readonly until?: readonly number[];
  readonly drift: readonly ('sensor' | 'transitions')[];
  readonly floor: Decimal;
  readonly support: 'closed' | 'open';
}

export interface Claim extends Question {
  readonly delta: Decimal;
  readonly threshold: Decimal;
  readonly deltaUpper?: Decimal;
  readonly loss?: Decimal;
  readonly lossPercent?: Decimal;
}

export interface Subject {
  readonly claim: Question;
  readonly model: {
    readonly states: readonly string[];
    readonly actions: readonly string[];
    readonly observations: readonly string[];
    readonly visible?: { readonly values: number; readonly ofState: readonly number[] };
    readonly terminal: readonly number[];
    readonly start: readonly Entry[];
    readonly transitions: readonly Row[];
    readonly sensor: readonly Row[];
    /** Each has a reward for each observation. */
    readonly profiles: readonly (readonly Decimal[])[];
  };
  readonly controller: {
    /** The first node, for each value of the fully observed variables. */
    readonly start: readonly number[];
    readonly nodes: readonly { name: string; action: number; next: readonly (number | null)[] }[];
  };
}

/** For each pair, a bound on its value, times 2 to the power of `bits`. Under a horizon it lists no pairs. */
export interface Vector {
  readonly bits: number;
  readonly pairs: readonly (readonly [state: number, node: number, value: string, rank?: number])[];
}

/** What each vector of a proof bounds: from which side, over which ball, and whether it is only the chance of arriving. */
export const PARTS = {
  delta: { isLower: true, ball: 'delta', isArrival: false },
  deltaUpper: { isLower: false, ball: 'deltaUpper', isArrival: false },
  nominalAtMost: { isLower: false, ball: 'nominal', isArrival: false },
  nominalAtLeast: { isLower: true, ball: 'nominal', isArrival: false },
  arrives: { isLower: true, ball: 'delta', isArrival: true },
  strays: { isLower: false, ball: 'deltaUpper', isArrival: true },
} as const;
export type Part = keyof typeof PARTS;

export interface Certificate extends Subject {
  readonly format: 'leeway-certificate';
  readonly version: 1;
  /** Only labels: nothing is proved about them. */
  readonly source: { readonly file: string; readonly name: string; readonly fingerprint: string };
  readonly claim: Claim;
  readonly proof: Partial<Record<Part, Vector>>;
}

/** The file is not a certificate. */
export class Malformed extends Error {}
/** Checking it would take more work than is allowed. */
export class TooLarge extends Error {}
/** Its proof does not establish its claim. */
export class Unproved extends Error {}

const MOST_CHARACTERS = 2 ** 28;
/** In entries of a row that are visited. This many take about a minute. */
const MOST_WORK = 1e8;
/** An entry that is kept in memory counts as this many. */
const MEMORY = 10;

// ---- The claim

/** Returns only if every part of the claim is proved. */
export function check(certificate: Certificate, mostWork = MOST_WORK): void {
  const { claim, proof } = certificate;
  const spend = workLimit(mostWork);
  const sign = claim.objective === 'cost' ? -1n : 1n;
  const bound = (part: Part): Fraction => {
    const [vector, { ball }] = [proof[part], PARTS[part]];
    if (!vector) throw new Unproved(`The claim needs proof.${part}, which is missing.`);
    const product = new Product(certificate, part, ball === 'nominal' ? undefined : claim[ball], vector.bits, spend);
    return [claim.horizon === undefined ? checkVector(product, vector) : iterate(product, claim.horizon), product.one];
  };
  const threshold = times([sign, 1n], fraction(claim.threshold));
  const need = (holds: boolean, part: Part, found: Fraction, wanted: string): void => {
    const shown = approximate(times([PARTS[part].isArrival ? 1n : sign, 1n], found));
    if (!holds) throw new Unproved(`proof.${part} gives the bound ${shown}, which does not show that ${wanted}.`);
  };

  if (claim.until) {
    const chance = bound('arrives');
    need(!isLess(chance, [1n, 1n]), 'arrives', chance, 'every run arrives');
  }
  const worst = bound('delta');
  need(!isLess(worst, threshold), 'delta', worst, `the threshold ${claim.threshold} is met at δ = ${claim.delta}`);

  if (claim.deltaUpper !== undefined) {
    const part = claim.until && proof.strays ? 'strays' : 'deltaUpper';
    const found = bound(part);
    const wanted = `the threshold ${claim.threshold} is broken at δ = ${claim.deltaUpper}`;
    need(isLess(found, part === 'strays' ? [1n, 1n] : threshold), part, found, wanted);
  }

  if (claim.loss !== undefined || claim.lossPercent !== undefined) {
    const share = times(fraction(claim.lossPercent ?? '0'), [1n, 100n]);
    let nominal = bound('nominalAtMost');
    // A larger nominal value asks for more, unless it is positive and more than all of it may be lost.
    if (nominal[0] > 0n && isLess([1n, 1n], share)) {
      const [least, one] = bound('nominalAtLeast');
      nominal = [max(least, 0n), one];
    }
    const loss = claim.loss === undefined ? times(share, [abs(nominal[0]), nominal[1]]) : fraction(claim.loss);
    const wanted = `the threshold ${claim.threshold} lies within the loss that is allowed`;
    need(!isLess(threshold, minus(nominal, loss)), 'nominalAtMost', nominal, wanted);
  }
}

/** Without a horizon: each pair's bound must lie on the right side of its own backup. Returns the bound at the start. */
function checkVector(product: Product, { pairs }: Vector): bigint {
  const worths = new Map<number, Worth>();
  for (const [state, node, value, rank = UNRANKED] of pairs)
    worths.set(product.pair(state, node), { value: BigInt(value), rank });
  const worthOf = (pair: number): Worth =>
    worths.get(pair) ?? product.fail(pair, 'a run can reach it, but it has no bound');
  const junctions = new Map<number, Worth>();
  for (const [pair, { value, rank }] of worths) {
    const ahead = product.backUp(pair, worthOf, junctions);
    const slack = product.side * (ahead.value - value);
    if (slack < 0n)
      product.fail(
        pair,
        `its bound ${product.show(value)} does not follow from the next step, which gives ${product.show(ahead.value)}`,
      );
    // Without a discount, a cycle could support any bound at all. So runs must not be able to stay at such a pair for free.
    if (rank === UNRANKED && product.needsRank(value)) product.fail(pair, 'its bound needs a rank, and has none');
    if (rank === 0 && slack === 0n) product.fail(pair, 'it has rank 0, but its inequality is not strict');
    if (rank > 0 && rank < UNRANKED && ahead.rank >= rank)
      product.fail(pair, 'a run may never go on from it to a lower rank');
  }
  return product.atStart(worthOf);
}

/** Under a horizon: finds the pairs of each step, and then their values from the last step back. */
function iterate(product: Product, horizon: number): bigint {
  const last: Worth = { value: product.forever, rank: UNRANKED };
  let met = new Set<number>();
  const meet = (pair: number): Worth => (met.add(pair), last);
  product.atStart(meet);
  const steps = [[...met]];
  while (steps.length < horizon) {
    const [before, junctions] = [steps[steps.length - 1], new Map<number, Worth>()];
    met = new Set();
    for (const pair of before) product.backUp(pair, meet, junctions);
    // Once a step has the pairs of the one before, so have all later steps.
    if (met.size === before.length && before.every((pair) => met.has(pair))) break;
    steps.push([...met]);
  }
  let worthOf: ((pair: number) => Worth) | undefined;
  for (let step = horizon - 1; step >= 0; step--) {
    const [pairs, junctions] = [steps[Math.min(step, steps.length - 1)], new Map<number, Worth>()];
    const worths = new Map(pairs.map((pair) => [pair, product.backUp(pair, worthOf, junctions)]));
    worthOf = (pair) => worths.get(pair) as Worth;
  }
  return product.atStart(worthOf as (pair: number) => Worth);
}

// ---- One step of a run

export const UNRANKED = 1_000_000_000;

/** A value times `one`, and a rank. The end of a run has rank 0. */
export interface Worth {
  readonly value: bigint;
  readonly rank: number;
}

/** Each entry that can occur has at least `low` out of `total`, and up to `room` more. `spare` is what the lows leave over. */
interface Ball {
  readonly total: bigint;
  readonly spare: bigint;
  readonly bounds: readonly { index: number; low: bigint; room: bigint }[];
}
type RowWithBall = Row & { readonly ball: Ball };

/** The controller on the model, for one part of a proof. Every division rounds toward the side that is safe for that part. */
export class Product {
  readonly one: bigint;
  /** 1 for a lower bound, and -1 for an upper one. */
  readonly side: bigint;
  /** What a run is worth that never ends, beyond its rewards. */
  readonly forever: bigint;
  private readonly subject: Subject;
  private readonly part: Part;
  /** Absent: the nominal model, without its ranges. */
  private readonly delta?: Decimal;
  private readonly spend: (work: number) => void;
  private readonly discount: Fraction;
  /** What turns a reward into a value: 1, or -1 for a cost, or 0 where only a chance counts. */
  private readonly sign: bigint;
  /** The states in which a run ends. */
  private readonly ends = new Map<number, Worth>();
  private readonly rows = { transitions: new Map<number, Row>(), sensor: new Map<number, Row>() };
  /** Rows with the same probabilities share a ball. */
  private readonly balls = new Map<string, Ball>();

  constructor(subject: Subject, part: Part, delta: Decimal | undefined, bits: number, spend: (work: number) => void) {
    const { claim, model } = subject;
    const { isLower, isArrival } = PARTS[part];
    const isChance = isArrival || claim.objective === 'chance';
    const reach = isArrival ? claim.until : claim.reach;
    [this.subject, this.part, this.delta, this.spend] = [subject, part, delta, spend];
    this.one = 1n << BigInt(bits);
    this.side = isLower ? 1n : -1n;
    this.forever = isChance && !reach ? this.one : 0n;
    this.discount = isChance ? [1n, 1n] : fraction(claim.discount);
    this.sign = isChance ? 0n : claim.objective === 'cost' ? -1n : 1n;
    for (const state of [...model.terminal, ...(claim.until ?? [])])
      this.ends.set(state, { value: this.forever, rank: 0 });
    for (const state of reach ?? []) this.ends.set(state, { value: this.one, rank: 0 });
    for (const state of claim.avoid ?? []) this.ends.set(state, { value: 0n, rank: 0 });
    for (const table of ['transitions', 'sensor'] as const) {
      for (const row of model[table]) this.rows[table].set(row.state * model.actions.length + row.action, row);
      if (this.rows[table].size < model[table].length) throw new Malformed(`model.${table} has one row twice.`);
    }
  }

  pair(state: number, node: number): number {
    return state * this.subject.controller.nodes.length + node;
  }

  /** With `until`, the vectors `arrives` and `strays` deal with the runs that never end. */
  needsRank(value: bigint): boolean {
    const isCovered = this.discount[0] < this.discount[1] || (this.subject.claim.until && this.sign !== 0n);
    return !isCovered && this.side * (value - this.forever) > 0n;
  }

  atStart(worthOf: (pair: number) => Worth): bigint {
    const { model, controller } = this.subject;
    const first = (state: number): number => this.pair(state, controller.start[model.visible?.ofState[state] ?? 0]);
    const row = { entries: model.start, ball: this.ballAround(model.start, '0', false) };
    return this.draw(row, (state) => this.ends.get(state) ?? worthOf(first(state))).value;
  }

  /**
   * What a pair is worth if the next pairs are worth `worthOf`. Without that, this is the last step of a horizon.
   * `junctions` keeps what each arrival in a state is worth, so it is good for one `worthOf` only.
   */
  backUp(pair: number, worthOf: ((pair: number) => Worth) | undefined, junctions: Map<number, Worth>): Worth {
    const { model, controller } = this.subject;
    const node = pair % controller.nodes.length;
    const row = this.rowOf('transitions', pair);
    const { value, rank } = this.draw(row, (state, index) => {
      const profile = row.profiles?.[index] ?? null;
      const junction = this.pair(state, node) * (model.profiles.length + 1) + (profile ?? model.profiles.length);
      let worth = this.ends.get(state) ?? junctions.get(junction);
      if (!worth) junctions.set(junction, (worth = this.observe(state, node, profile, worthOf)));
      return row.moveRewards ? { value: worth.value + this.reward(row.moveRewards[index]), rank: worth.rank } : worth;
    });
    return { value: value + this.reward(row.reward), rank };
  }

  private observe(state: number, node: number, profile: number | null, worthOf?: (pair: number) => Worth): Worth {
    const { model, controller } = this.subject;
    const [factor, divisor] = this.discount;
    const here = this.pair(state, node);
    const { value, rank } = this.draw(this.rowOf('sensor', here), (observation) => {
      const next = controller.nodes[node].next[observation];
      if (worthOf && next === null) this.fail(here, `there is no edge for ${quoted(model.observations[observation])}`);
      const later = worthOf?.(this.pair(state, next as number)) ?? { value: this.forever, rank: UNRANKED };
      const reward = profile === null ? 0n : this.reward(model.profiles[profile][observation]);
      return { value: reward * divisor + later.value * factor, rank: later.rank };
    });
    return { value: this.divide(value, divisor), rank };
  }

  /**
   * Nature's choice: each outcome gets its least probability, and the rest goes to the worst outcomes first. The rank is
   * the lowest to which this choice gives a chance.
   */
  private draw(row: Pick<RowWithBall, 'entries' | 'ball'>, worthOf: (outcome: number, index: number) => Worth): Worth {
    this.spend(row.ball.bounds.length);
    const items = row.ball.bounds.map((bound) => ({ bound, worth: worthOf(row.entries[bound.index][0], bound.index) }));
    let [spare, sum, rank] = [row.ball.spare, 0n, UNRANKED];
    if (spare > 0n) items.sort((a, b) => this.compare(a.worth, b.worth));
    for (const { bound, worth } of items) {
      const extra = min(spare, bound.room);
      spare -= extra;
      sum += (bound.low + extra) * worth.value;
      if (bound.low > 0n || extra > 0n) rank = Math.min(rank, worth.rank);
    }
    return { value: this.divide(sum, row.ball.total), rank };
  }

  /** The worst comes first. Among equal values, nature avoids low ranks for a lower bound, and seeks them for an upper one. */
  private compare(a: Worth, b: Worth): number {
    if (a.value !== b.value) return a.value < b.value ? -1 : 1;
    return this.side > 0n ? b.rank - a.rank : a.rank - b.rank;
  }

  private rowOf(table: 'transitions' | 'sensor', pair: number): RowWithBall {
    const { claim, model, controller } = this.subject;
    const state = Math.floor(pair / controller.nodes.length);
    const key = state * model.actions.length + controller.nodes[pair % controller.nodes.length].action;
    const row = this.rows[table].get(key) ?? this.fail(pair, `model.${table} has no row for it`);
    if ('ball' in row) return row as RowWithBall;

    const drifts = claim.drift.includes(table) && !row.fixed;
    const isOpen = drifts && table === 'sensor' && claim.support === 'open';
    const entries = isOpen ? this.withEveryReading(row) : row.entries;
    const withBall = { ...row, entries, ball: this.ballAround(entries, (drifts && this.delta) || '0', isOpen) };
    this.rows[table].set(key, withBall);
    return withBall;
  }

  /** Under open support any reading may appear, but the fully observed variables are never misread. */
  private withEveryReading({ state, entries }: Row): Entry[] {
    const { observations, visible } = this.subject.model;
    const length = observations.length / (visible?.values ?? 1);
    this.spend(MEMORY * length);
    const listed = new Set(entries.map(([outcome]) => outcome));
    const readings = Array.from({ length }, (_, reading) => length * (visible?.ofState[state] ?? 0) + reading);
    return [...entries, ...readings.filter((each) => !listed.has(each)).map((each): Entry => [each, '0'])];
  }

  /** A row stands for its weights over their exact sum. */
  private ballAround(entries: readonly Entry[], delta: Decimal, isOpen: boolean): Ball {
    const { floor } = this.subject.claim;
    const decimals = entries.map(([, p, low, high]) => (low || high ? [p, low ?? '', high ?? ''] : [p]));
    const key = `${delta} ${isOpen} ${decimals.join(' ')}`;
    const known = this.balls.get(key);
    if (known) return known;

    const unit = [delta, floor, ...decimals.flat()].reduce((sofar, each) => max(sofar, fraction(each || '0')[1]), 1n);
    this.spend(MEMORY * entries.length * Math.ceil(`${unit}`.length / 40));
    const inUnits = (decimal: Decimal): bigint => fraction(decimal)[0] * (unit / fraction(decimal)[1]);
    const sum = entries.reduce((sofar, [, p]) => sofar + inUnits(p), 0n);
    if (abs(sum - unit) * 1_000_000_000n > unit)
      throw new Malformed(`A row adds up to ${approximate([sum, unit])}, and not to 1.`);
    const [total, radius, least] = [sum * unit, inUnits(delta) * sum, inUnits(floor) * sum];
    const bounds = entries.map(([, probability, from, to], index) => {
      const p = inUnits(probability) * unit;
      const low = from && this.delta ? min(inUnits(from) * sum, p) : p;
      const high = to && this.delta ? max(inUnits(to) * sum, p) : p;
      const lowest = max(low - radius, min(least, low));
      return { index, low: lowest, room: high > 0n || isOpen ? high + radius - lowest : 0n };
    });
    const spare = bounds.reduce((left, { low }) => left - low, total);
    const ball = { total, spare, bounds: bounds.filter(({ low, room }) => low > 0n || (room > 0n && spare > 0n)) };
    this.balls.set(key, ball);
    return ball;
  }

  private reward(decimal: Decimal = '0'): bigint {
    const [numerator, denominator] = fraction(decimal);
    return this.divide(this.sign * numerator * this.one, denominator);
  }

  private divide(dividend: bigint, divisor: bigint): bigint {
    const toZero = dividend / divisor;
    const isWrongWay = dividend < 0n === this.side > 0n && toZero * divisor !== dividend;
    return isWrongWay ? toZero - this.side : toZero;
  }

  show(value: bigint): string {
    return approximate([this.sign < 0n ? -value : value, this.one]);
  }

  fail(pair: number, why: string): never {
    const [{ states }, { nodes }] = [this.subject.model, this.subject.controller];
    const [state, node] = [states[Math.floor(pair / nodes.length)], nodes[pair % nodes.length].name];
    throw new Unproved(`proof.${this.part} fails for the state ${quoted(state)} at the node ${quoted(node)}: ${why}.`);
  }
}

// ---- Exact numbers

const DECIMAL = /^(-?\d{1,40})(?:\.(\d{1,40}))?(?:e([+-]?[0-3]?\d{1,2}))?$/;
const fractions = new Map<Decimal, Fraction>();

/** The denominator is positive. */
type Fraction = readonly [numerator: bigint, denominator: bigint];

/** Its denominator is a power of ten. */
function fraction(decimal: Decimal): Fraction {
  const known = fractions.get(decimal);
  if (known) return known;
  const [, whole, places = '', exponent = '0'] = DECIMAL.exec(decimal) as RegExpExecArray;
  const [digits, shift] = [BigInt(whole + places), BigInt(exponent) - BigInt(places.length)];
  const found: Fraction = shift < 0n ? [digits, 10n ** -shift] : [digits * 10n ** shift, 1n];
  if (fractions.size > 100_000) fractions.clear();
  fractions.set(decimal, found);
  return found;
}

const min = (a: bigint, b: bigint): bigint => (a < b ? a : b);
const max = (a: bigint, b: bigint): bigint => (a > b ? a : b);
const abs = (a: bigint): bigint => max(a, -a);
const times = (a: Fraction, b: Fraction): Fraction => [a[0] * b[0], a[1] * b[1]];
const minus = (a: Fraction, b: Fraction): Fraction => [a[0] * b[1] - b[0] * a[1], a[1] * b[1]];
const isLess = (a: Fraction, b: Fraction): boolean => minus(a, b)[0] < 0n;
const approximate = ([numerator, denominator]: Fraction): string =>
  `${Number(`${(numerator * 10n ** 200n) / denominator}e-200`)}`;

export function workLimit(most: number): (work: number) => void {
  let done = 0;
  return (work) => {
    if ((done += work) > most)
      throw new TooLarge(`Checking this certificate takes more than the ${most} units of work that are allowed.`);
  };
}

// ---- Reading

function demand(holds: boolean, what: string): void {
  if (!holds) throw new Malformed(what);
}

/** Throws unless the value has some shape. */
type Shape = (value: unknown, path: string) => void;

function is(wanted: string, test: (value: unknown) => boolean): Shape {
  return (value, path) => test(value) || demand(false, `${path} must be ${wanted}.`);
}
function or(blank: undefined | null, shape: Shape): Shape {
  return (value, path) => value === blank || shape(value, path);
}
function list(item: Shape, length?: number): Shape {
  return (value, path) => {
    demand(Array.isArray(value), `${path} must be a list.`);
    if (length !== undefined) demand((value as []).length === length, `${path} must have ${length} items.`);
    (value as []).forEach((each, index) => item(each, `${path}[${index}]`));
  };
}
function tuple(...items: Shape[]): Shape {
  const fits = is(
    `a list of up to ${items.length} items`,
    (value) => Array.isArray(value) && value.length <= items.length,
  );
  return (value, path) => (fits(value, path), items.forEach((item, at) => item((value as [])[at], `${path}[${at}]`)));
}
/** A key that is not known is refused, as a reader might take it for a part of the claim. */
function record(fields: Record<string, Shape>): Shape {
  return (value, path) => {
    demand(value instanceof Object && !Array.isArray(value), `${path} must be an object.`);
    for (const key in fields) fields[key]((value as Record<string, unknown>)[key], `${path}.${key}`);
    const stray = Object.keys(value as object).find((key) => !Object.hasOwn(fields, key));
    if (stray !== undefined) demand(false, `${path} has the unknown key ${quoted(stray)}.`);
  };
}
function whole(least: number, most: number): Shape {
  const fits = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return is(`a whole number from ${least} to ${most}`, (value) => fits(value as number));
}
function entries(outcome: Shape): Shape {
  const items = list(tuple(outcome, amount, optional(amount), optional(amount)));
  const ascends = ([first]: Entry, at: number, all: Entry[]): boolean => at === 0 || all[at - 1][0] < first;
  return (value, path) => (
    items(value, path),
    demand((value as Entry[]).every(ascends), `${path} must be in ascending order.`)
  );
}
const optional = (shape: Shape): Shape => or(undefined, shape);
const oneOf = (...allowed: unknown[]): Shape => is(`one of ${allowed.join(', ')}`, (value) => allowed.includes(value));
const isDecimal = (value: unknown): value is Decimal => typeof value === 'string' && DECIMAL.test(value);
const isAmount = (value: unknown): value is Decimal => isDecimal(value) && value[0] !== '-';
const name = is('a string', (value) => typeof value === 'string');
const integer = is('a whole number in quotes', (value) => typeof value === 'string' && /^-?\d{1,500}$/.test(value));
const decimal = is('a decimal in quotes', isDecimal);
const amount = is('a decimal in quotes, and not negative', isAmount);
const share = is('a decimal from 0 to 1, in quotes', (value) => isAmount(value) && !isLess([1n, 1n], fraction(value)));

function shapeOf({ model, controller }: Certificate): Shape {
  const count = (items: unknown): number => (Array.isArray(items) ? items.length : 0);
  const among = (items: unknown): Shape => whole(0, count(items) - 1);
  const [state, action, node] = [among(model?.states), among(model?.actions), among(controller?.nodes)];
  const observations = count(model?.observations);
  const values = Number.isInteger(model?.visible?.values) ? Number(model.visible?.values) : 1;
  const row = { state, action, fixed: optional(oneOf(true)) };
  const rewards = { reward: optional(decimal), moveRewards: optional(list(decimal)) };
  const profiles = optional(list(or(null, among(model?.profiles))));
  const visible = record({ values: whole(1, observations), ofState: list(whole(0, values - 1), count(model?.states)) });
  const nodes = list(record({ name, action, next: list(or(null, node), observations) }));
  const vector = record({
    bits: whole(0, 512),
    pairs: list(tuple(state, node, integer, optional(whole(0, UNRANKED - 1)))),
  });
  return record({
    format: name,
    version: whole(1, 1),
    source: record({ file: name, name, fingerprint: name }),
    model: record({
      ...{ states: list(name), actions: list(name), observations: list(name), visible: optional(visible) },
      ...{ terminal: list(state), start: entries(state), profiles: list(list(decimal, observations)) },
      transitions: list(record({ ...row, entries: entries(state), ...rewards, profiles })),
      sensor: list(record({ ...row, entries: entries(whole(0, observations - 1)) })),
    }),
    controller: record({ nodes, start: list(node, values) }),
    claim: record({
      ...{ delta: share, deltaUpper: optional(share), threshold: decimal },
      ...{ loss: optional(amount), lossPercent: optional(amount) },
      ...{ objective: oneOf('reward', 'cost', 'chance'), discount: share, horizon: optional(whole(1, 1e6)) },
      ...{ reach: optional(list(state)), avoid: optional(list(state)), until: optional(list(state)) },
      ...{ drift: list(oneOf('sensor', 'transitions')), floor: share, support: oneOf('closed', 'open') },
    }),
    proof: record(Object.fromEntries(Object.keys(PARTS).map((part) => [part, optional(vector)]))),
  });
}

export function read(text: string): Certificate {
  try {
    return validated(JSON.parse(text.replace(/^\ufeff/, '')));
  } catch (error) {
    throw error instanceof SyntaxError ? new Malformed(`The file is not JSON: ${printable(error.message)}.`) : error;
  }
}

export function validated(file: Certificate): Certificate {
  demand(file?.format === 'leeway-certificate', 'The file does not say "format": "leeway-certificate".');
  demand(file.version === 1, 'This checker reads version 1 of the format, and the file has another version.');
  shapeOf(file)(file, 'certificate');

  const { claim, model, controller } = file;
  const isGoal = Boolean(claim.reach ?? claim.avoid);
  demand(isGoal === (claim.objective === 'chance'), 'The objective must be "chance" exactly if there is a goal.');
  demand(!isGoal || !claim.until, 'The claim must not have both a goal and until.');
  demand(!(isGoal || claim.until) || claim.discount === '1', 'With a goal or until, the discount must be "1".');
  demand(!claim.loss || !claim.lossPercent, 'The claim must not have both loss and lossPercent.');
  for (const { entries, moveRewards = entries, profiles = entries } of model.transitions) {
    const fits = moveRewards.length === entries.length && profiles.length === entries.length;
    demand(fits, 'moveRewards and profiles must have one item for each entry of their row.');
  }
  demand(model.observations.length % (model.visible?.values ?? 1) === 0, 'The observations must form equal groups.');
  // Pairs, junctions and rows are known by number, and no two may share one.
  const perState = Math.max(model.actions.length, controller.nodes.length * (model.profiles.length + 1));
  demand(Number.isSafeInteger(model.states.length * perState), 'The model and the controller are too large.');
  return file;
}

// ---- The claim in words

/** Text from the file must not act as a command to a terminal, or pass for a line of ours. */
const printable = (text: string): string => text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '?');
const quoted = (text: string): string => JSON.stringify(printable(text.length > 60 ? `${text.slice(0, 60)}…` : text));

export function describe({ claim, model }: Certificate): string[] {
  const { objective, delta, discount, horizon, reach, avoid, until, loss, lossPercent, floor } = claim;
  const some = (states: readonly number[]): string => {
    const names = states.slice(0, 3).map((state) => quoted(model.states[state]));
    return `${names.join(', ') || 'there are none'}${states.length > 3 ? ` and ${states.length - 3} more` : ''}`;
  };
  const tables = (['sensor', 'transitions'] as const).filter((table) => claim.drift.includes(table));
  const rows = tables.flatMap((table) => model[table]);
  const fixed = rows.filter((row) => row.fixed).length;
  const all = [{ entries: model.start }, ...model.sensor, ...model.transitions];
  const isOpen = claim.support === 'open' && tables.includes('sensor');
  const figure = objective === 'chance' ? 'chance of success' : `expected total ${objective}`;
  return [
    `Under this controller, the ${figure} is at ${objective === 'cost' ? 'most' : 'least'} ${claim.threshold}.`,
    (loss ?? lossPercent) && `That is a loss of at most ${loss ?? `${lossPercent}%`} against the nominal value.`,
    reach && `A run succeeds if it reaches one of these states: ${some(reach)}.`,
    avoid && `A run fails if it ${reach ? 'first ' : ''}enters one of these states: ${some(avoid)}.`,
    until && `The total counts until a run reaches one of these states, which is certain: ${some(until)}.`,
    horizon ? `The horizon is ${horizon}, and later steps do not count.` : 'The number of steps has no limit.',
    discount !== '1' && `The discount is ${discount}.`,
    fixed === rows.length
      ? `No row of the model drifts, so δ = ${delta} says nothing about its errors.`
      : `This holds if each probability of the ${tables.join(' and the ')} is off by at most δ = ${delta}, even if the error changes at every step.`,
    fixed > 0 && fixed < rows.length && `However, ${fixed} of those ${rows.length} rows are fixed, and do not drift.`,
    all.some(({ entries }) => entries.some((entry) => entry.length > 2)) &&
      'Some probabilities have ranges. The claim holds throughout them, and any drift starts from their ends.',
    isOpen ? 'An observation of probability 0 may appear.' : 'A probability of 0 is taken to stay 0.',
    isOpen && model.visible && 'The fully observed variables are never misread.',
    fraction(floor)[0] > 0n && `No probability is taken to drift below ${floor}.`,
    claim.deltaUpper && `At δ = ${claim.deltaUpper}, errors that change from step to step can break the threshold.`,
  ].filter((line) => typeof line === 'string');
}

// ---- Running alone

/** Gives the exit status: 0 if the claim is proved, 1 if it is not, and 2 if it cannot be checked. */
export async function main([path, mostWork = `${MOST_WORK}`]: string[]): Promise<number> {
  try {
    demand(Boolean(path) && Number(mostWork) > 0, 'Usage: node checker.mjs CERTIFICATE.json [MOST_WORK]');
    demand(path === '-' || 'getBuiltinModule' in process, 'Before Node 20.16, use: node checker.mjs - < FILE');
    const input = path === '-' ? process.stdin : process.getBuiltinModule('fs').createReadStream(path);
    let text = '';
    for await (const chunk of input.setEncoding('utf8'))
      demand((text += chunk).length <= MOST_CHARACTERS, `The file has more than ${MOST_CHARACTERS} characters.`);
    const certificate = read(text);
    check(certificate, Number(mostWork));
    const trusted = 'The claim is about the tables in this file. It was not checked that they are those of your model.';
    console.log(['The claim is proved.', ...describe(certificate), trusted].join('\n'));
    return 0;
  } catch (error) {
    const verdict = error instanceof Unproved ? 'The claim is NOT proved. ' : '';
    const wayOut = error instanceof TooLarge ? ' Give a larger limit after the name of the file.' : '';
    console.error(`${verdict}${(error as Error).message}${wayOut}`);
    return error instanceof Unproved ? 1 : 2;
  }
}
