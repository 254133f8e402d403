// Computes the figures in docs/paper.md with the built library. With --check, fails if the page is out of date.
import { analyse, evaluate, load } from '../dist/index.js';
import { updatePage } from './update-page.mjs';

const PERCENTS = [5, 25, 45, 65, 85];
const loss = (percent) => ({ kind: 'relative', percent });
const byLoss = (study, example, name, published, settings = {}) =>
  published.map((figure, index) => ({
    study: `${study}, ${PERCENTS[index]}% loss`,
    ...{ example, name, published: figure, settings: { ...settings, allowance: loss(PERCENTS[index]) } },
  }));
const bySize = (variant, name, published) =>
  published.map((figure, index) => ({
    study: `RockSample(${index + 3},${index + 3}), ${variant}, 10% loss`,
    ...{ example: 'rock-sample', name, published: figure, settings: { constants: { n: `${index + 3}` } } },
  }));
const row = (study, example, name, published, more) => ({ study, example, name, published, ...more });

const ROWS = [
  ...byLoss('Tiger, non-sticky', 'tiger', 'Drift', ['0.0031', '0.0149', '0.0260', '0.0367', '0.0469']),
  ...byLoss('Tiger, sticky', 'tiger', 'Miscalibration', ['0.0031', '0.0149', '0.0261', '0.0368', '0.0470']),
  ...byLoss('Crying baby, non-sticky', 'crying-baby', 'Drift', ['0.0268', '0.1405', '0.2622', '0.3848', '0.4980']),
  ...byLoss('Crying baby, sticky', 'crying-baby', 'Miscalibration', ['0.0268', '0.1403', '0.2598', '0.3766', '0.4797']),
  ...byLoss('RockSample(3,3), sticky', 'rock-sample', 'Fixed', ['0.1241', '0.6207', '1.000'], {
    constants: { n: '3' },
    horizon: 21,
  }),
  ...bySize('non-sticky', 'Discounted', ['0.2798', '0.3654', '0.4678', '0.5903', '0.7361', '0.4235']),
  ...bySize('sticky', 'Fixed', ['0.2483', '0.2983', '0.3483', '0.3983', '0.4476', 'not run']),
  row('Toy rover, non-sticky, 10% loss', 'toy-rover', 'Drift', '0.1006'),
  row('Toy rover, sticky, 10% loss', 'toy-rover', 'Miscalibration', '0.1078'),
  row('Toy rover, non-sticky, at δ = 0.1', 'toy-rover', 'Drift', '0.8466', { delta: 0.1 }),
  row('Toy rover, sticky, at δ = 0.1', 'toy-rover', 'Miscalibration', '0.8521', { delta: 0.1 }),
  row('Rover navigation, non-sticky, 20% loss', 'rover-navigation', 'Drift', '0.2'),
  row('Cancer screening, at δ = 0', 'cancer', 'ThirtyYears', '98.53', { delta: 0 }),
  row('Cancer screening, non-sticky, loss 30', 'cancer', 'ThirtyYears', 'about 0.3'),
  row('Cancer screening, sticky, loss 30', 'cancer', 'ThirtyYears', 'out of reach', {
    settings: { variant: 'sticky' },
  }),
  row('Part inspection, policy 1, loss 0.1', 'part-inspection', 'Accurate', 'a chart'),
  row('Part inspection, policy 2, loss 0.1', 'part-inspection', 'Rough', 'a chart'),
];

/** The two variants of a study may differ in these, and their δs then cannot be compared. */
const settingsOf = ({ discount, horizon, floor }) =>
  [`discount ${discount}`, horizon && `horizon ${horizon}`, floor && `floor ${floor}`].filter(Boolean).join(', ');

const lines = ['| Study | Settings | Figure | Published | Leeway |', '|---|---|---|---|---|'];
for (const { study, example, name, published, settings, delta } of ROWS) {
  const source = await load(`examples/${example}.leeway`);
  const options = { name, ...settings };
  const result = delta === undefined ? await analyse(source, options) : await evaluate(source, delta, options);
  if (result.status !== 'certified') throw new Error(`${study} is not certified.`);
  const [figure, value] =
    delta === undefined ? ['δ', Math.floor(result.delta * 1e6) / 1e6] : ['value', result.witnessValue];
  lines.push(`| ${study} | ${settingsOf(result)} | ${figure} | ${published} | ${value.toFixed(6)} |`);
}

updatePage('docs/paper.md', 'npm run paper', (page) =>
  page.replace(/^\| Study .*\n(\|.*\n)+/m, `${lines.join('\n')}\n`),
);
console.log(lines.join('\n'));
