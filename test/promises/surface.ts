import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { leeway } from '../cli/support.js';

const TIGER = '../../examples/tiger.leeway';

/** Every path in a JSON value, with the type found there. */
function shapeOf(value, path) {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => shapeOf(item, `${path}[]`))];
  if (value === null || typeof value !== 'object') return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, member]) => shapeOf(member, `${path}.${key}`));
}

/** All that programs can depend on, one item a line. `out` gives a path that may be written. */
export async function currentSurface(out) {
  const { contributes, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  const uses = [
    `run ${TIGER} --explain --perturb listen --set accuracy=0.85`.split(' '),
    `run ${TIGER} --threshold 10`.split(' '),
    'run ../../examples/patrol.leeway --name Small --loss 1 --timeout 0.000001'.split(' '),
    `run ${TIGER} --name Missing`.split(' '),
    'run formats/door.pomdpx --controller formats/door.policy --loss 1'.split(' '),
    `evaluate ${TIGER} --delta 0.1`.split(' '),
    `simulate ${TIGER} --episodes 2`.split(' '),
    `check ${TIGER} probes/sum-off-1e-4.pomdp`.split(' '),
    `format ${TIGER} --check`.split(' '),
    `simulate ${TIGER} --name Drift --episodes 2 --trace`.split(' '),
    'run promises/stored/goals.leeway --explain'.split(' '),
    'run promises/stored/sensors.leeway --explain'.split(' '),
    'run promises/stored/doubt.leeway --explain'.split(' '),
    'simulate promises/stored/doubt.leeway --episodes 2 --trace'.split(' '),
    'run promises/stored/doubt.leeway --name Drifting --threshold 82'.split(' '),
    `run ${TIGER} --threshold 100`.split(' '),
    `solve ${TIGER} --loss 5%`.split(' '),
    `harden ${TIGER} --name Drift --loss 50%`.split(' '),
    ['report', TIGER, '--threshold', '20', '--points', '2', '--out', out('missed.html')],
    'run promises/stored/beats.leeway --explain'.split(' '),
    'run promises/swept.leeway --sweep price=8,9'.split(' '),
    ['report', 'promises/swept.leeway', '--sweep', 'price=8,9', '--out', out('swept.html')],
    ['run', TIGER, '--name', 'Drift', '--certificate', out('proof.json')],
    'verify promises/certificates/tiger.json'.split(' '),
    'verify promises/certificates/tiger.json promises/stored/tiger.leeway --floor 0.1'.split(' '),
    'run promises/stored/until.leeway'.split(' '),
    'run ../../examples/taxinet.leeway --name Safe'.split(' '),
    'run promises/plans.leeway --name Blind'.split(' '),
    ['convert', TIGER, '--out', out('t.pg')],
    ['report', TIGER, '--points', '2', '--out', out('t.html')],
  ];
  const commands = [...new Set(uses.map(([command]) => command))];
  const items = [
    ...Object.keys(bin).map((name) => `bin ${name}`),
    ...Object.keys(await import(pathToFileURL('dist/index.js').href)).map((name) => `export ${name}`),
    ...commands.flatMap((command) =>
      leeway([command, '--help'])
        .stdout.match(/(?<=^ {2})--[\w-]+/gm)
        .map((flag) => `flag ${command} ${flag}`),
    ),
    ...uses.flatMap((use) => shapeOf(leeway([...use, '--json']).json, `json ${use[0]} `)),
    ...readFileSync('docs/diagnostics.md', 'utf8')
      .match(/(?<=^## )\S+/gm)
      .map((code) => `diagnostic ${code}`),
    ...[contributes.configuration]
      .flat()
      .flatMap(({ properties }) => Object.keys(properties))
      .map((name) => `setting ${name}`),
    ...contributes.commands.map(({ command }) => `command ${command}`),
  ];
  return [...new Set(items)].sort();
}
