import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, scratch } from './support.js';

/** Both only guard against a runaway: a process that passes either has no exit status. */
const HEAP_MEGABYTES = 256;
const GUARD_MS = 30_000;

function capped(folder: string, args: string) {
  const words = [`--max-old-space-size=${HEAP_MEGABYTES}`, CLI, ...args.split(' ')];
  return spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8', timeout: GUARD_MS });
}

function expectRefusal({ status, stderr }, place: string, says: string) {
  expect(status, stderr).toBe(2);
  expect(stderr).toContain(place);
  expect(stderr).toContain(says);
  expect(stderr).not.toMatch(/^\s+at .*:\d+|RangeError|TypeError/m);
}

/** `line` is the second of the file. */
const model = (line: string) => `pomdp M {
${line}
  discount 0.9  var x: 0..2  actions go  observations seen  initial uniform
  transition any -> stay  observe any -> seen
}
controller C for M { start n  node n: go -> n }
robustness B of C { loss 5% }
`;

const dense = (size: number, outcome: string) => model(`transition go -> ${outcome}`).replace('0..2', `0..${size - 1}`);
const chain = (first: string, next: (before: string) => string, last: string) =>
  model(`def f0${first} ${Array.from({ length: 60 }, (_, at) => `def f${at + 1}${next(`f${at}`)}`).join(' ')} ${last}`);

const ENTITIES = `<?xml version="1.0"?>
<!DOCTYPE pomdpx [ <!ENTITY e0 "ha"> ${Array.from({ length: 12 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`).join(' ')} ]>
<pomdpx version="1.0"><Description>&e12;</Description></pomdpx>
`;
const POMDP = (states: string, reward = '1') =>
  `discount: 0.9\nvalues: reward\nstates: ${states}\nactions: 1\nobservations: 1\nT: * identity\nO: * uniform\nR: * : * : * : * ${reward}\n`;
const BINARY = Buffer.from(Array.from({ length: 4096 }, (_, at) => (at * at * 31 + (at >> 3)) % 256));

test.each([
  ['60 truth values', 'm.leeway:2:5', model('var good[60]: bool'), '2^53 combinations'],
  ['40 truth values', 'm.leeway:3:', model('var good[40]: bool'), '--limit states='],
  ['four billion states', 'm.pomdp:3:', POMDP('4000000000'), '--limit states='],
  ['100,000 open brackets', 'm.leeway:2:', model(`const c = ${'('.repeat(100_000)}`), '--limit nesting='],
  ['a horizon of 1e12', 'm.leeway:7:', model('').replace('5%', '5% horizon 1e12'), '--limit horizon='],
  ['XML entity expansion', 'm.pomdpx:2:', ENTITIES, 'entit'],
  ['NaN', 'm.leeway:2:12', model('reward go: sqrt(x - 1)'), 'sqrt(-1) has no finite value'],
  ['NaN in a table', 'm.pomdp:8:', POMDP('2', 'NaN'), 'NaN'],
  ['infinity', 'm.leeway:2:12', model('reward go: 1e999'), 'infinite'],
  ['infinity in a table', 'm.pomdp:8:', POMDP('2', '1e999'), '1e999'],
  ['division by zero', 'm.leeway:2:12', model('reward go: 1 / x'), 'divides by zero for action go in state x=0'],
  ['an index out of range', 'm.leeway:2:31', model('const a = [1, 2] reward go: a[x]'), "'a' has no index 2"],
  ['an empty range', 'm.leeway:2:8', model('var y: 3..1'), 'is empty'],
  ['an empty file', 'm.leeway', '', 'declares no model'],
  ['an empty table', 'm.pomdp:1:1', '', "needs the line 'states:'"],
  ['a binary file', 'm.leeway', BINARY, 'text'],
  ['a binary table', 'm.pomdp', BINARY, 'text'],
  [
    'functions that double',
    'm.leeway:2:',
    chain('(a) = a', (f) => `(a) = ${f}(2 * a) + ${f}(2 * a + 1)`, 'reward go: f60(x)'),
    '--limit entries=',
  ],
  [
    'conditions that double',
    'm.leeway:2:',
    chain(' = x == 1', (f) => ` = ${f} and ${f}`, 'reward go when f60: 1'),
    '--limit entries=',
  ],
  [
    'loops that nest ever deeper',
    'm.leeway:2:',
    chain('(a) = a', (f) => `(a) = sum(for i in 0..x: ${f}(a + i))`, 'reward go: f60(x)'),
    '--limit entries=',
  ],
  [
    'a dense product of draws',
    'm.leeway:1:7',
    dense(300, "(x' = uniform, y' = uniform) var y: 0..299"),
    '--limit entries=',
  ],
  ['a dense table', 'm.leeway:1:7', dense(200_000, 'uniform'), '--limit entries='],
  ['a dense draw', 'm.leeway:1:7', dense(200_000, "(x' = uniform)"), '--limit entries='],
])(
  '%s is refused at its place',
  (_name, place, content, says) => {
    const [file] = place.split(':');
    const { folder } = scratch({ [file]: content });
    expectRefusal(capped(folder, `${file.endsWith('.leeway') ? 'run' : 'check'} ${file}`), place, says);
  },
  2 * GUARD_MS,
);

test(
  'a directory is refused by its name',
  () => {
    const { folder, path } = scratch();
    mkdirSync(path('m.leeway'));
    expectRefusal(capped(folder, 'run m.leeway'), 'm.leeway', 'folder');
  },
  2 * GUARD_MS,
);

test.each([
  ['nesting=300', model(`reward go: ${'('.repeat(210)}1${')'.repeat(210)}`)],
  ['horizon=1000001', model('reward go: 1').replace('5%', '5% horizon 1000001')],
])(
  '--limit %s lets through what the default refuses',
  (limit, text) => {
    const { folder } = scratch({ 'm.leeway': text });
    expectRefusal(capped(folder, 'run m.leeway'), 'm.leeway:', `--limit ${limit.split('=')[0]}=`);
    const { status, stdout } = capped(folder, `run m.leeway --json --limit ${limit}`);
    expect(status).toBe(0);
    expect(JSON.parse(stdout).results[0].nominalValue).toBeCloseTo(1 / (1 - 0.9), 5);
  },
  3 * GUARD_MS,
);

test.each([
  ['states', 100],
  ['entries', 100 * 100],
])(
  'the limit %s is exact',
  (name, size) => {
    const { folder } = scratch({ 'm.leeway': dense(100, 'uniform').replace(/controller[^]*/, '') });
    expectRefusal(capped(folder, `check m.leeway --limit ${name}=${size - 1}`), 'm.leeway:', `--limit ${name}=`);
    expect(capped(folder, `check m.leeway --limit ${name}=${size}`).status).toBe(0);
  },
  3 * GUARD_MS,
);
