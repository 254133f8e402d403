import { describe, expect, test } from 'vitest';
import { UNATTENDED } from '../unattended.js';
import { applied, block, compile, controlled, diagnose, factored, fires, flat, open, quiet, rowOf } from './check.js';

const SYNTAX = 'syntax/unexpected';
const starting = (line: string) => factored('var y: 0..1').replace('initial uniform', line);
const node = (line: string) => controlled(`start m\n  node m: open -> n\n  ${line}`);

/** Each row is a line with its marks, a piece of the message, and for each fix a piece of what it leaves. */
function rows(name: string, wrap: (line: string) => string, cases: [string, string, ...string[]][]) {
  describe(name, () => {
    for (const [line, says, ...fixes] of cases) test(line, () => fires(SYNTAX, wrap(line), { says, fixes }));
  });
}

rows('goals', (line) => block(line), [
  ['loss 1\n  «goal» left', "'reach'", 'reach left'],
  ['loss 1\n  «goal when» left', "'reach'", 'reach left'],
  ['loss 1\n  «reach when» left', "'reach'", 'reach left'],
  ['loss 1\n  «never» left', "'avoid'", 'avoid left'],
  ['loss 1\n  avoid left«,» right', 'cannot be a list', 'left or right', 'left and right'],
  ['reach left\n  «probability >= 0.95»', 'chance of success', 'value >= 0.95'],
  ['reach left\n  «chance >= 95%»', 'chance of success', 'value >= 0.95'],
  ['avoid left\n  «risk <= 0.07»', 'not failing', 'value >= 0.93'],
  ['«P>=0.9 [ !"left" U right ]»', 'separate lines', 'reach right  avoid left  value >= 0.9'],
  ['«P>=0.9 [ F left ]»', 'separate lines', 'reach left  value >= 0.9'],
]);

rows('numbers', flat, [
  ['observe listen -> { near: «0,85», far: 0,15 }', 'point', 'near: 0.85, far: 0.15'],
  ['const p = «0,850» // sure', 'point', 'p = 0.850 // sure'],
  ['const p = «30,000» + 1,500', "'30000' or '30.000'", '30000 + 1500', '30.000 + 1.500'],
  ['const p = «1,000,000.5»', 'groups of digits', '1000000.5'],
  ['const p = «1.000,5»', 'groups of digits', '1000.5'],
  ['const p = [«100 200»]', 'groups of digits', '[100200]', '[100, 200]'],
  ['observe listen -> { near: «99.3%», far: 0.7 % }', '0.993', 'near: 0.993, far: 0.007'],
  ['const p = 1 + «2 * 7 % 4»', 'remainder', '1 + mod(2 * 7, 4)'],
  ['const p = «-7 %/% 4»', 'division', '= div(-7, 4)'],
  ['reward any: «–»1', "'-'", 'any: -1'],
  ['reward any: 2 «×» 3 ÷ 10²', "'*'", '2 * 3 / 10 ^ 2'],
  ['reward any«：» １', "':'", 'reward any: 1'],
]);

rows('flat models', flat, [
  ['observe listen -> { near: 0.5 «far»: 0.5 }', 'comma', '0.5, far'],
  ['«actions wait sleep»', 'commas', 'wait, sleep'],
  ['actions wait, sleep«,»', 'no comma', 'sleep\n'],
  ['actions «open-left»\n  reward open-left: 1', "'-'", 'reward open_left', 'reward `open-left`'],
  ['actions «not»', 'backticks', 'actions `not`'],
  ['reward any when left«&&»right || !left: 1', "'and'", 'left and right or not left'],
  ['const c = 0.5«;»', "';'", '0.5\n'],
  ['«transtion» listen -> stay', "'transition'", 'transition listen'],
  ['reward any: sum(«i» in 0..2: i)', "'for'", 'sum(for i in'],
  ['transition listen «=>» stay', "'->'", 'listen -> stay'],
  ['reward listen «1»', "':' is missing", 'listen: 1'],
  ['«reward» when left: 1', 'actions', 'reward any when'],
  ['reward any: (1 + «2»', "')' is missing", '(1 + 2)'],
  ['observe listen -> near «}»', "'}'", 'near\n'],
  ['observe listen when left«,» right, left -> near', "'or'", 'left or right or left', 'left and right and left'],
  ['observe listen -> «near: 0.5, far: 0.5»', 'braces', '{ near: 0.5, far: 0.5 }'],
  ['observe listen -> «{ 0.2: near, 0.8: far }»', 'its probability follows', '{ near: 0.2, far: 0.8 }'],
  ['observe listen -> «{ near, far }»', 'uniform', 'uniform { near, far }'],
  ['observe listen -> { near: 0.2, far «}»', 'probability', 'far: rest }'],
]);

rows('variables', factored, [
  ['reward go when x «=» 1: 2', "'=='", 'x == 1'],
  ['«states y in 0..3»', 'variable', 'var y: 0..3'],
  ['var y: 0«–»3', "'..'", 'var y: 0..3'],
  ["transition go -> (x' = { 0: «0,5», 1: rest })", 'point', '0: 0.5,'],
  [
    "transition go -> { «x' = min(x + 1, 2)»: 0.9, x' = 0: rest }",
    'brackets',
    "{ (x' = min(x + 1, 2)): 0.9, (x' = 0): rest }",
  ],
  ['transition go when x == 2 -> («x -= x - 1»)', 'next value', "(x' = x - (x - 1))"],
  ["transition go -> (x' = «uniform { 0, 2 }»)", 'the probability of each', '{ 0: 1 / 2, 2: 1 / 2 }'],
  ["transition go -> if x > 0 then (x' = 0«)»", 'else', '0) else stay'],
]);

rows('initial', starting, [
  ['initial «x = 0, y = 0»', 'brackets', 'initial (x = 0, y = 0)'],
  ['initial «x = 0 and y = 0»', 'brackets', 'initial (x = 0, y = 0)'],
  ['initial «x == 0 and y == 0»', 'condition', 'initial uniform when x == 0 and y == 0'],
]);

rows('controllers', node, [
  ['node n: listen {\n    near -> n // close\n    «far» -> n\n  }', 'comma', 'n, // close'],
  ['node n: listen { near -> «{ m: 0.5, n: 0.5 }», far -> m }', 'at random', 'near -> m,', 'near -> n,'],
  ['node n: listen { near«:» n, far: m }', "'->'", '{ near -> n, far -> m }'],
]);

rows('blocks', block, [
  ['«require value >=» 0.95', 'only for a bound on δ', '  value >= 0.95', 'require delta >= 0.95'],
  ['loss 1\n  discount «3.5%»', 'not a percentage', 'discount 0.966184'],
]);

rows('what moves', (line) => block(`loss 1\n  ${line}`, flat('const p = 0.5  const q = 0.5')), [
  ['perturb «when» left', 'after the actions', 'perturb any when left'],
  ['perturb listen «in» left', "'when'", 'listen when left'],
  ['vary p «and» q', 'commas', ', q'],
  ['vary p«[0]»', 'separate constant'],
  ['vary p «by 0.1»', 'plain numbers'],
  ['vary p in «[0.1, 0.9]»', 'two dots', '0.1..0.9'],
]);

test('a missing token with two readings gets both', async () => {
  const text = flat('transition listen left -> stay');
  const [{ fixes }] = await diagnose(text);
  expect(fixes!.map((fix) => /transition.*/.exec(applied(text, fix))![0])).toEqual([
    'transition listen, left -> stay',
    'transition listen when left -> stay',
  ]);
});

test('a threshold is written as a bound on the value', async () => {
  const text = block('threshold 0.95');
  const [{ message, fixes }, ...others] = await diagnose(text);
  expect([message, others]).toEqual([expect.stringContaining("'value >=' or 'value <='"), []]);
  const { blocks } = await open(applied(text, fixes![0]));
  expect(blocks[0].settings.allowance).toEqual({ kind: 'threshold', value: 0.95 });
});

test.each([
  ['0,85', "'0.85'"],
  ['85%', "'0.85'"],
  ['30,000', "'30000' or '30.000'"],
])('a new value %s is explained', async (value, says) => {
  const { models } = await open(flat('const p = 0.5'));
  expect(() => models[0].compile({ p: value }, UNATTENDED)).toThrow(says);
});

describe('valid numbers that mislead', () => {
  test('decimal commas in a list', async () => {
    await fires('value/decimal-comma', flat('const p = [«0,85», 0,15]'), { fixes: ['[0.85, 0.15]', '[0, 85, 0, 15]'] });
    await fires('value/decimal-comma', flat('reward any: max(«1,000»)'), { fixes: ['(1000)', '(1.000)', '(1, 000)'] });
    await quiet(flat('reward any: sum([0,1,2], max(0,5), [[0,1], [1,0]])'));
  });

  test('a rate as the discount', async () => {
    const model = (discount: string) => flat('const r = 0.25 / 5  reward any: r').replace('0.9', discount);
    await fires('value/discount-rate', model('«0.035»'), { says: '1 / 1.035 = 0.966', fixes: ['discount 1 / 1.035'] });
    await fires('value/discount-rate', model('«r»'), { says: '1 / 1.05 = 0.952', fixes: ['1 / (1 + (r))'] });
    await fires('value/discount-rate', block('loss 1  discount «0.035»'), { fixes: ['discount 0.966184'] });
    await quiet(model('0.2'));
  });
});

describe('a draw in a branch', () => {
  test('is taken only there', async () => {
    const { pomdp } = await compile(
      factored("transition go -> (x' = if x == 2 then 2 else if x == 1 then { 2: 0.1, x: rest } else x + 1)"),
    );
    expect(['x=0', 'x=1', 'x=2'].map((state) => rowOf(pomdp, state, 'go').next)).toEqual([
      { 'x=1': 1 },
      { 'x=1': 0.9, 'x=2': 0.1 },
      { 'x=2': 1 },
    ]);
  });
  test('is not uniform', () =>
    fires('name/unknown', factored("transition go -> (x' = if x == 0 then 1 else «uniform»)"), {
      says: 'distribution',
    }));
  test('needs an update', async () => {
    await fires('type/mismatch', factored('reward go: if x == 0 then 1 else «{ 2: 1 }»'), { says: 'update' });
    await fires('type/mismatch', factored("transition go -> (x' = if x == 0 then 1 else { «true»: 1 })"));
  });
});

describe('a prime in a sensor', () => {
  test('alone, it goes', () =>
    fires('type/not-readable', factored("observe go when «x'» == 1 -> mark[0]"), { fixes: ['when x == 1'] }));

  test('beside the plain name, the previous state gets a variable', async () => {
    const text = `pomdp Cart { var x: 0..1  actions push  observations tick, silence  initial (x = 0)
      transition push -> { (x' = 1 - x): 0.7, stay: rest }
      observe push when x' != x -> tick  observe push -> silence }`;
    const [{ fixes }] = await diagnose(text);
    const { pomdp } = await compile(applied(text, fixes![0]));
    const [moved, stayed] = ['x=1, previous_x=0', 'x=0, previous_x=0'];
    expect(rowOf(pomdp, 'x=0, previous_x=1', 'push').next).toEqual({ [moved]: 0.7, [stayed]: 0.3 });
    expect([moved, stayed].map((state) => rowOf(pomdp, state, 'push').seen)).toEqual([{ tick: 1 }, { silence: 1 }]);
  });
});

describe('the first fixes lead from another language to the model that was meant', () => {
  const PYTHON = `# A machine wears out
pomdp Machine {
    p_fail = 0.1
    const N: int = 3
    discount = 0.95
    var wear: range(N)
    actions = ["run", "repair"]
    observations: ['ok', 'alarm']
    initial (wear=0)
    def risk(w): return p_fail * (w + 1) ** 2
    const prices = [10 * i for i in range(3)]
    transition run if wear < 2 -> {(wear += 1): risk(wear), stay: rest}
    transition _ -> (wear' = 0)  # as new
    observe any when wear not in [0, 2] and True -> {"alarm": 0.9, "ok": 0.1}
    observe any -> "ok"
    reward run: 5 if wear is 0 else -5
    reward run: if wear > 1: 0 elif wear > 0: len(prices) else: 0
    reward run: sum(prices[i] for i in range(N) if i <= wear)
}`;
  const PRISM = `pomdp Machine {
  const int N = 2;
  const double p = 0.4;
  formula worn = wear=N;
  label "middle" = wear>0 & !worn;
  module machine
    wear : [0..N] init 0;
    actions run, repair
    observations ok, alarm
    [run] wear<N -> p : (wear'=wear+1) + 1-p : true;
    [] true -> (wear'=wear>5 ? 1 : 0);
  endmodule
  init wear=0 endinit
  rewards "gain"
    [run] middle : 8;
  endrewards
  observe any when middle -> 0.9:alarm + 0.1:ok
  observe any -> ok
}`;
  const R = `pomdp Machine {
  p.fail <- .4
  const n <- 2L
  discount <- 0.95
  var wear: 0:n
  actions <- c("run", "repair")
  observations ok alarm
  initial wear = 0
  gain <- function(w) 8 * (w %% 2)
  transition run when wear %in% c(0, 1) -> (wear' = { wear + 1: p.fail, wear: rest })
  transition any -> wear' = 0
  observe any when wear == 1 & TRUE -> c(alarm = 0.9, ok = 0.1)
  observe any -> ok
  reward run: if (wear > 1) -100 else gain(wear)
}`;

  test.each(Object.entries({ PYTHON, PRISM, R }))(
    '%s',
    async (_name, written) => {
      let text = written;
      for (let round = 0; round < 40; round++) {
        const error = (await open(text)).diagnostics.find(({ severity }) => severity === 'error');
        if (!error) break;
        expect(error.fixes?.length, `${error.message}\n${text}`).toBeGreaterThan(0);
        text = applied(text, error.fixes![0]);
      }
      expect(rowOf((await compile(text)).pomdp, 'wear=1', 'run')).toMatchObject({
        next: { 'wear=1': 0.6, 'wear=2': 0.4 },
        seen: { alarm: 0.9, ok: 0.1 },
        reward: 8,
      });
    },
    60_000,
  );
});
