import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { block, controlled, diagnose, EXAMPLE_FILES, factored, fires, flat, open, quiet, unmarked } from './check.js';

describe('correct files stay quiet', () => {
  const examples = readdirSync('examples').filter((name) => name.endsWith('.leeway'));
  test.each(examples)('%s', async (name) => {
    expect((await open(EXAMPLE_FILES[name], EXAMPLE_FILES)).diagnostics).toEqual([]);
  });

  const manual = [...readFileSync('docs/language.md', 'utf8').matchAll(/```leeway\n([\s\S]*?)```/g)];
  test.each(manual.map(([, text], index) => [index, text]))('example %i of the manual', (_index, text) => quiet(text));

  test.each([
    flat('observe listen -> { near: 0.3333333333, far: 0.6666666666 }'),
    flat('observe listen -> { near: 1, far: 1 - 0.8 - 0.2 }'),
    flat('transition open when left -> right  transition open when right -> left'),
    factored("transition go when x < 2 -> (x' = x + 1)"),
    factored("transition go -> { (x' = x + 1): if x < 2 then 0.5 else 0, stay: rest }"),
    factored('reward any: if x > 0 then 1 / x else 0  reward any when x != 0 and 1 / x > 0.7: 1'),
    factored('observe look[i] when x < i -> { mark[i - 1]: 1 / i, mark[2]: rest }'),
    factored('observe go -> { for k in 0..1: mark[0]: 0.5 }'),
    block('value >= -20  horizon 3  discount 1  support closed  nonsticky  perturb listen'),
  ])('%#', (text) => quiet(text));
});

describe('distributions', () => {
  test('a wrong sum', () =>
    fires('distribution/sum', flat('observe listen -> «{ near: 0.6, /* rare */ far: 0.2 }»'), {
      says: 'add up to 0.8',
      atOnce: true,
      fixes: ['far: rest }', 'near: 0.75, /* rare */ far: 0.25'],
    }));
  test('a wrong sum in a loop', () =>
    fires(
      'distribution/sum',
      factored('observe look[i] -> «{ for k in 0..2: mark[k]: if k == i then 0.7 else 0.1 }»'),
      {
        atOnce: true,
        fixes: ['else 0.1) / 0.9'],
      },
    ));
  test('a sum that is wrong in one state', () =>
    fires('distribution/sum', factored('observe go -> «{ mark[0]: 0.5, mark[1]: if x == 2 then 0.4 else 0.5 }»'), {
      says: 'add up to 0.9 for action go in state x=2',
      atOnce: false,
      fixes: ['mark[1]: rest }'],
    }));
  test('a sum just past the tolerance', () =>
    fires('distribution/sum', flat('observe listen -> «{ near: 1.00000001, far: rest }»'), { says: 'before `rest`' }));
  test('a negative entry', () =>
    fires('distribution/negative', flat('observe listen -> { near: «-0.1», far: rest }'), { atOnce: true }));
  test('two rests', () => fires('distribution/repeated-rest', flat('observe listen -> { near: rest, far: «rest» }')));
  test('an outcome written twice', async () => {
    const code = 'distribution/repeated-outcome';
    await fires(code, flat('observe listen -> { near: 0.25, far: 0.5, «near»: /* too */ 0.25 }'), {
      fixes: ['0.25 + 0.25'],
    });
    await fires(code, flat('observe listen -> { near: 0.25, far: 0.5, «near»: rest }'), {
      fixes: ['{ far: 0.5, near: rest }'],
    });
  });
  test('nothing to choose', () =>
    fires('distribution/empty', factored("transition go -> «uniform when x' > x»"), { says: 'x=2' }));
});

describe('rules', () => {
  const model = (rules: string) =>
    `pomdp M {\n  states a, b\n  actions «go»\n  observations o\n  initial a\n  ${rules}\n}`;

  test('a missing transition', () =>
    fires('model/missing-transition', model('transition go when a -> b // on\n  observe go -> o'), {
      says: 'for action go in state b',
      fixes: ['// on\n  transition go -> stay\n', 'transition any -> stay', 'terminal when b'],
    }));
  test('a missing observation', () =>
    fires('model/missing-observe', model('transition go -> b'), {
      says: 'in state b',
      fixes: ['  observe go -> uniform\n}', 'observe any'],
    }));
  test('no rule is needed where an action cannot lead, or in a terminal state', async () => {
    await quiet(unmarked(model('transition go -> b  observe go when b -> o')));
    await quiet(unmarked(model('transition go when a -> b  terminal when b  reward go when o: 1')));
  });
  test('a hidden rule', () =>
    fires(
      'model/hidden-rule',
      flat('transition open -> left // all\n  «transition open when left» /* one */ -> right'),
      {
        atOnce: true,
        fixes: ['-> right\n  transition open -> left // all', '// all\n  /* one */'],
      },
    ));
  test('a rule hidden by several', () =>
    fires(
      'model/hidden-rule',
      flat(
        'observe open when left -> near\n  observe any when right -> far\n  «observe open when left or right» -> far',
      ),
      { fixes: ['-> far\n  transition any'] },
    ));
  test('a repeated rule', () =>
    fires('model/hidden-rule', factored('observe go when x > 0 -> mark[0]\n  «observe go when x>0» -> mark[1]'), {
      fixes: ['mark[0]\n  transition'],
    }));
  test('a rule that exploring never uses', () =>
    fires('model/unused-rule', factored('observe go when x > 0 -> mark[0]\n  «observe go when x > 1» -> mark[1]'), {
      fixes: ['mark[0]\n  transition'],
    }));
  test('an update out of range', () =>
    fires('model/update-out-of-range', factored("transition go -> (x' = «x + 1»)"), {
      says: "sets 'x' to 3 for action go in state x=2",
      fixes: ['clamp(x + 1, 0, 2)'],
    }));
  test('an update outside an enumeration', () =>
    fires('model/update-out-of-range', factored("var a: {p, q}  var b: {q, r}  transition go -> (a' = «b»)"), {
      says: 'to r',
    }));
  test('an unreachable state', () =>
    fires(
      'model/unreachable-state',
      flat('states «attic», cellar // dark\n  reward any when attic: 1\n  transition open -> cellar').replace(
        'initial uniform',
        'initial uniform { left, right }',
      ),
      {
        fixes: ['states cellar // dark\n  transition open'],
      },
    ));
  test('a missing prime', () =>
    fires('model/bad-outcome', factored('transition go -> («x» = 0)'), { fixes: ["(x' = 0)"] }));

  test.each([
    ['model/bad-outcome', factored("transition go -> (x' = 0, «x' = 1»)"), 'second time'],
    ['model/bad-outcome', factored("var g[3]: bool  transition go -> (g[1]' = true, «g[x]' = false»)"), 'x=1'],
    ['model/bad-outcome', factored('transition go -> uniform when «x == 0»'), 'prime'],
    ['model/bad-outcome', flat('observe open -> «stay»'), 'only as the outcome of a transition'],
    ['model/bad-outcome', factored("observe go -> «(x' = 0)»"), 'cannot set'],
    ['model/incomplete', factored('var y: bool').replace('initial uniform', 'initial «(x = 0)»'), 'leaves y'],
    ['model/mixed', factored('«states» a'), 'not both'],
    ['value/not-finite', factored('reward go: «1 / x»'), 'divides by zero for action go in state x=0'],
    ['value/not-finite', factored('reward go: 1 + «sqrt(x - 1)»'), 'sqrt(-1)'],
    ['value/not-finite', factored('reward go: «10 ^ (200 * x)»'), 'x=2'],
    ['value/not-finite', factored('const c = «1e999»'), 'infinite'],
    ['value/not-finite', factored('reward go: «min(for i in 1..x: i)»'), 'x=0'],
    [
      'value/index-out-of-range',
      factored('const c = [1, 2]  reward go: c[«x»]'),
      'no index 2 for action go in state x=2',
    ],
    ['value/index-out-of-range', factored('reward look[«2»]: 1'), 'from 0 to 1'],
    ['value/index-out-of-range', factored('observe go -> mark[«3»]'), 'from 0 to 2'],
    ['value/bad-range', factored('var y: «3..2»'), 'empty'],
    ['value/bad-range', factored('reward go: sum(for i in «1..0»: i)'), 'empty'],
    ['value/bad-range', factored('actions none[«0»]'), '0 members'],
    ['block/bad-setting', flat().replace('0.9', '«1.5»'), 'from 0 to 1'],
    ['limit/exceeded', factored('var «good»[60]: bool'), '2^53'],
    ['limit/exceeded', factored('var good[40]: bool').replace('initial uniform', 'initial «uniform»'), 'states='],
    ['limit/exceeded', factored('actions «many»[100000][100000]'), 'actions'],
    ['limit/exceeded', factored('reward go: sum(for i in «0..1e12»: i)'), 'entries='],
    ['limit/exceeded', factored('reward go: sum(for i in 1..9999: for j in «1..9999»: i)'), 'entries='],
    ['limit/exceeded', controlled('start n[0]  node «n»[i in 0..1e10]: open -> n[0]'), 'nodes'],
  ])('%s %#', (code, text, says) => fires(code, text, { says }));

  test('an empty model', () =>
    fires('model/incomplete', 'pomdp «M» {\n  transition any -> stay\n  observe any -> uniform\n}', {
      fixes: ['  observations nothing\n  initial uniform\n}'],
    }));
});

describe('names and types', () => {
  test.each([
    [flat('observe listen -> «naer»'), ['listen -> near', 'near, far, naer']],
    [flat('reward «lisen»: 1'), ['reward listen', 'open, lisen']],
    [flat('reward any when «middle»: 1'), ['right, middle']],
    [flat('reward any: «prize» // gold'), ['const prize = 1\n  reward any']],
    [flat('reward any: «sqr»(2)'), ['sqrt(2)']],
    [flat('const `big-prize` = 9  const prize = 1  reward any: «big-prize»'), [': `big-prize`', 'const big = 1']],
    [controlled('start even\n  node even: listen -> «evne» // on'), ['-> even', '// on\n  node evne: listen -> evne']],
    [`${flat().replace('M', 'Doors')}controller C for «Door» { start n  node n: listen { near -> n } }`, ['for Doors']],
    [block('loss 1  with «acuracy» = 1', flat('const accuracy = 1')), ['with accuracy']],
    [factored('reward look[i], go: «i»'), []],
  ])('unknown %#', (text, fixes) => fires('name/unknown', text, { fixes }));

  test.each([
    [flat('actions wait, /* again */ «wait»'), ['wait /* again */']],
    [flat('const «left» = 1'), []],
    [flat('«discount 0.5» // other'), ['// other']],
    [flat('def f(a, «a») = a'), []],
    [controlled('start n  node n: open -> n  node «n»: open -> n'), []],
    [controlled('const «c» = 2  start n  node n: open -> n', flat('const c = 1')), []],
    [flat() + flat().replace('M', '«M»'), []],
    [block('loss 1\n  «value >= 2»'), ['loss 1\n}']],
    [block('loss 1  with c = 1, «c = 2»', flat('const c = 0')), ['with c = 1\n']],
  ])('duplicate %#', (text, fixes) => fires('name/duplicate', text, { fixes }));

  test.each([
    [flat('const «spare» = 1 // once'), ['  // once']],
    [flat('def «f»(a) = a'), ['uniform\n  transition']],
    [factored('var «y»: bool  reward go: x'), ['uniform\n  reward go']],
    [flat().replace('any -> uniform', 'any -> near').replace('far', '«far»'), ['observations near\n']],
  ])('unused %#', async (text, fixes) => {
    await fires('name/unused', text, { fixes });
    expect((await diagnose(unmarked(text)))[0].faded).toBe(true);
  });

  test('a state and an observation of one name', async () => {
    const fixes = ['when state(left)', 'when observed left'];
    await fires('name/ambiguous', flat('observations left  reward open when «left»: 1'), { fixes });
    await fires('name/ambiguous', flat('observations left  observe open -> uniform when «left» or near'), { fixes });
    await quiet(
      flat(
        "observations left  observe open when left -> left  reward open when left and observed left: 1  reward open when left': 1",
      ),
    );
  });

  test.each([
    ['name/cycle', flat('const «a» = b + 1  const b = a'), 'a → b → a'],
    ['name/cycle', flat('def «f»(n) = if n > 0 then f(n - 1) else 0'), 'f → f'],
    ['type/mismatch', flat('reward any: 1 + «left» + 2'), 'true or false'],
    ['type/mismatch', factored('reward any when «x + 1»: 1'), 'an integer'],
    ['type/mismatch', factored("transition go -> (x' = «x / 2»)"), 'floor('],
    ['type/mismatch', factored('reward any when «0 < x» < 2: 1'), 'a number'],
    ['type/mismatch', factored('var a: {p}  var b: {q}  reward any when «a == q»: 1'), 'never equal'],
    ['type/mismatch', factored('observe go -> «mark»'), 'one index'],
    ['type/mismatch', flat('reward any: «mod(1)»'), '2 arguments'],
    ['type/mismatch', flat('def f(n) = n + 1  reward any: «f(left)»'), "do not fit 'f'"],
    ['type/mismatch', flat('const c = [1, «true»]'), 'previous value'],
    ['type/mismatch', flat("const c = 1  reward any: «c'»"), 'prime'],
    ['type/not-readable', factored('const c = 1 + «x»'), 'constant cannot read the state'],
    ['type/not-readable', factored("transition go when «x'» == 0 -> stay"), 'next state'],
    ['type/not-readable', factored('reward look[«x»]: 1'), 'list of actions'],
    ['type/not-readable', factored('def d = x  var y: 0..«d»'), 'range'],
    [
      'type/not-readable',
      controlled('start n  node n: open { near when «left» -> n }'),
      'controller cannot read the state',
    ],
  ])('%s %#', (code, text, says) => fires(code, text, { says }));
});

describe('controllers', () => {
  test('a hidden edge', () =>
    fires(
      'controller/hidden-edge',
      controlled('start n\n  node n: listen {\n    else -> n, // all\n    «near» -> n // one\n  }'),
      {
        atOnce: true,
        fixes: ['near -> n,\n    else -> n // all', 'else -> n // all\n    // one'],
      },
    ));
  test('an edge that one member of a family takes is not hidden', () =>
    quiet(
      controlled('start n[0]  node n[i in 0..1]: listen { near when i == 0 -> n[1], near -> n[0], else -> n[i] }'),
    ));
  test('no start', () =>
    fires('controller/start', controlled('node n: listen -> n').replace('controller C', 'controller «C»'), {
      fixes: ['start n\n  node'],
    }));
  test('a start for a value that is not there', () =>
    fires('controller/start', controlled('start n  start n when «left»  node n: listen -> n')));
  test('a target out of range', () =>
    fires('value/index-out-of-range', controlled('start n[0]  node n[i in 0..2]: listen -> n[«i + 1»]'), {
      says: 'at node n[2]',
      fixes: ['n[min(i + 1, 2)]'],
    }));
});

describe('blocks', () => {
  const named = (text: string) => text.replace('robustness B', 'robustness «B»');
  test('no loss', () => fires('block/no-loss', named(block('sticky')), { fixes: ['sticky\n  loss 5%\n}'] }));
  test('a bound the wrong way', () => fires('block/bad-setting', block('value «<=» 3'), { fixes: ['value >= 3'] }));
  test.each([
    'loss «-1»',
    'loss 1 horizon «2.5»',
    'loss 1 floor «2»',
    'loss 1 tolerance «0»',
    'loss 1 require delta >= «5»',
  ])('%s', (lines) => fires('block/bad-setting', block(lines)));
  test.each([
    ['n = «true»', 'an integer'],
    ['n = «2.5»', 'where the constant is used'],
    ['n = «n + 1»', 'itself'],
    ['p = «1 / 0»', 'divides by zero'],
  ])('with %s', (line, says) =>
    fires(
      'value/bad-override',
      block(`loss 1  with ${line}`, flat('const n = 2  const p = 1  actions a[n]  reward a: p')),
      { says },
    ),
  );
});
