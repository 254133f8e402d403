// Runs the benchmarks, each case in a process of its own so that its peak memory is its own. Arguments choose groups.
// With --against FILE or --against COMMIT, the group `scale` is compared with that build of the command.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cpus, loadavg, totalmem } from 'node:os';
import { delimiter, join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { otherBuild } from './other-build.mjs';

const BUNDLE = '.cache/bench/case.cjs';
const STICKY_ROWS = [2, 4, 8, 16, 32, 64];

const { values: flags, positionals } = parseArgs({ options: { against: { type: 'string' } }, allowPositionals: true });
const other = flags.against === undefined ? [] : [otherBuild(flags.against)];

/** LEEWAY_TARGETS names a JSON file of values to reach, by the name of a model in the folder LEEWAY_MODELS. */
function solveCases({ LEEWAY_MODELS: folder = '.', LEEWAY_TARGETS: targets }) {
  if (!targets)
    return ['tiger', 'crying-baby', 'sumatran-tiger', 'rock-sample'].map((name) => [
      'solve',
      `examples/${name}.leeway`,
    ]);
  return Object.entries(JSON.parse(readFileSync(targets, 'utf8'))).map(([name, value]) => [
    'solve',
    join(folder, name),
    value,
  ]);
}

const GROUPS = {
  search: [
    ['search', 'rock-sample', 'Discounted', 'n=8', 'paper'],
    ['search', 'rock-sample', 'Discounted', 'n=12'],
    ['search', 'rock-sample', 'Fixed', 'n=12'],
    ['search', 'patrol', 'Small', 'size=30', 'paper'],
    ['search', 'patrol', 'Small', 'size=100', 'paper'],
    ['search', 'patrol', 'Small', 'size=320'],
  ],
  sweep: [30, 100, 320].map((size) => ['sweep', size]),
  discount: [['discount']],
  goal: ['pits all over', 'one pit by the beacon', 'no pit'].map((name) => ['goal', name]),
  curve: [
    ['curve', 'patrol', 'Small', 'size=30'],
    ['curve', 'patrol', 'Small', 'size=100'],
    ['curve', 'rock-sample', 'Discounted', 'n=8'],
  ],
  sticky: [
    ...STICKY_ROWS.filter((rows) => rows >= 8).map((rows) => ['sticky', 'rovers', rows]),
    ...['random', 'crossed'].flatMap((family) => STICKY_ROWS.map((rows) => ['sticky', family, rows])),
  ],
  solve: solveCases(process.env),
  // LEEWAY_SARSOP lists the models, as the PATH lists folders. SARSOP reads none of the examples.
  sarsop: (process.env.LEEWAY_SARSOP?.split(delimiter) ?? []).map((model) => ['sarsop', model]),
  harden: [
    ['harden', 'examples/tiger.leeway', 'Miscalibration'],
    ['harden', 'examples/crying-baby.leeway', 'Drift'],
    ['harden', 'examples/part-inspection.leeway', 'Accurate'],
    ['harden', 'examples/rover-navigation.leeway', 'Arrives'],
    ['harden', 'examples/waste-sorting.leeway', 'Deployed'],
    ['harden', 'examples/rock-sample.leeway', 'Discounted'],
    ['harden', 'examples/patrol.leeway', 'Small', 8],
    // LEEWAY_HARDEN lists further models, such as Hallway, as the PATH lists folders.
    ...(process.env.LEEWAY_HARDEN?.split(delimiter) ?? []).map((model) => ['harden', model]),
  ],
  vary: [30, 100].map((size) => ['vary', size]),
  drift: [['drift', 100]],
  ranged: [10, 30].map((loss) => ['ranged', loss]),
  read: [5, 50].map((megabytes) => ['read', megabytes]),
  command: [
    ['command', 'run examples/tiger.leeway'],
    ['command', 'run test/fixtures/paper/tiger.pomdp --controller test/fixtures/paper/tiger.pg --loss 25%'],
    ['command', 'run examples/rock-sample.leeway --name Discounted --set n=8'],
  ],
  scale: [
    ...[12, 14, 16].map((size) => ['scale', 'rock-sample', `--name Discounted --set n=${size} --loss 0.5%`, ...other]),
    ...[100, 320].map((size) => ['scale', 'patrol', `--name Small --set size=${size} --timeout 600`, ...other]),
  ],
  certificate: ['--loss 5%', '--threshold 78'].map((allowed) => [
    'certificate',
    'patrol',
    `--name Small --set size=92 ${allowed}`,
  ]),
  editor: ['tiger', 'cancer', 'rock-sample', '10000 rules', '10000 rules, syntax error'].map((subject) => [
    'editor',
    subject,
  ]),
};

const chosen = positionals.length > 0 ? positionals : Object.keys(GROUPS);
if (!chosen.every((group) => Object.hasOwn(GROUPS, group))) {
  console.error(`The groups are ${Object.keys(GROUPS).join(', ')}.`);
  process.exit(2);
}

await build({ entryPoints: ['bench/case.ts'], outfile: BUNDLE, bundle: true, platform: 'node', logLevel: 'warning' });
const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(`Node ${process.versions.node} on ${machine}, load ${loadavg()[0].toFixed(1)}`);

for (const group of chosen) {
  console.log(`\n### ${group}\n`);
  GROUPS[group].forEach((args, index) => {
    const output = execFileSync(process.execPath, [BUNDLE, ...args.map(String)], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const row = JSON.parse(output);
    const line = (cells) => console.log(`| ${cells.join(' | ')} |`);
    if (index === 0) [Object.keys(row), Object.keys(row).map(() => '---')].forEach(line);
    line(Object.values(row));
  });
}
