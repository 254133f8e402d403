import { DEFAULT_LIMITS, type Limits } from '../../model/limits.js';
import { rowIndex, type Pomdp } from '../../model/pomdp.js';
import { declareItems } from './cassandra-names.js';
import { entriesOf, movesOf, stateNames, usualReward, VISIBLE_NOT_KEPT, type RowEntry } from './model-parts.js';
import { Output, wrap, type Written } from './output.js';
import { advice, worded } from '../../model/audience.js';
import { hasRanges, type RangedModel } from '../../model/uncertainty.js';

const COSTS_NEGATED =
  "The costs are written as negative rewards, since SARSOP ignores 'values: cost'. So all values have the opposite sign.";
const TERMINALS_ABSORB =
  'The format has no terminal states, so each one became an absorbing state with a reward of 0. ' +
  'A controller now needs edges for the observations in those states.';
const RANGES_NOT_KEPT =
  'The format has no counts or ranges, so the file has the nominal probabilities only. ' +
  'A δ found from this file treats them as exact, and so may be too large.';
const BY_DISCOUNT = advice({ command: 'with --discount', editor: 'in the model' });
const UNDISCOUNTED = worded`SARSOP will refuse this file, because its discount is 1. For SARSOP, give a discount below 1 ${BY_DISCOUNT}. pomdp-solve accepts the file if you use -horizon.`;

/** A Cassandra `.pomdp` file in the forms that both pomdp-solve and SARSOP take, with every item at its own index. */
export function writeCassandra(pomdp: RangedModel, limits: Limits = DEFAULT_LIMITS): Written {
  const output = new Output(limits);
  warnOfChanges(pomdp, output);
  output.line(`discount: ${decimal(pomdp.discount ?? 1)}`);
  output.line('values: reward');
  const states = declareItems('state', stateNames(pomdp), output);
  const actions = declareItems('action', pomdp.actions, output);
  const observations = declareItems('observation', pomdp.observations, output);
  writeStart(pomdp, output);
  // `write` returns the entries that a reader counts for the row.
  const forEachRow = (write: (head: string, row: number, state: number) => number): void => {
    output.line();
    let entries = 0;
    actions.forEach((actionName, action) =>
      states.forEach((name, state) => {
        entries += write(`${actionName} : ${name}`, rowIndex(pomdp, state, action), state);
        output.allow('entries', entries, 'entries in a table');
      }),
    );
  };
  // Solvers want every row, even one that no run meets.
  const writeRow = (head: string, entries: RowEntry[], names: readonly string[], fallback: number): number => {
    if (entries.length === 0) entries.push({ column: fallback, value: 1 });
    for (const { column, value } of entries) output.line(`${head} : ${names[column]} ${decimal(value)}`);
    return entries.length;
  };
  forEachRow((head, row, state) =>
    writeRow(`T: ${head}`, pomdp.terminal?.[state] ? [] : entriesOf(pomdp.transitions, row), states, state),
  );
  forEachRow((head, row) => writeRow(`O: ${head}`, entriesOf(pomdp.sensor, row), observations, 0));
  forEachRow((head, row, state) =>
    pomdp.terminal?.[state] ? 0 : writeRewards(pomdp, `R: ${head}`, row, states, output),
  );
  return output.finish();
}

function warnOfChanges({ objective, terminal, visible, discount, ranges }: RangedModel, output: Output): void {
  const changes = [
    objective === 'cost' && COSTS_NEGATED,
    terminal?.includes(1) && TERMINALS_ABSORB,
    visible && VISIBLE_NOT_KEPT,
    hasRanges(ranges) && RANGES_NOT_KEPT,
    discount === 1 && UNDISCOUNTED,
    discount === undefined &&
      worded`The model has no discount, and solvers need one, so the file has a discount of 1. For SARSOP, give a discount below 1 ${BY_DISCOUNT}.`,
  ];
  for (const change of changes) {
    if (!change) continue;
    output.warn(change);
    for (const line of wrap(String(change).split(' '), ' ')) output.line(`# ${line}`);
  }
}

function writeStart(pomdp: Pomdp, output: Output): void {
  const belief = new Array<string>(pomdp.states.length).fill('0.0');
  for (const { column, value } of entriesOf(pomdp.initial, 0)) belief[column] = decimal(value);
  output.line(`start: ${wrap(belief, ' ').join('\n  ')}`);
}

function writeRewards(pomdp: Pomdp, head: string, row: number, states: readonly string[], output: Output): number {
  const sign = pomdp.objective === 'cost' ? -1 : 1;
  const moves = (pomdp.moveRewards ?? pomdp.observationRewards) ? movesOf(pomdp, row) : [];
  const usual = moves.length > 0 ? usualReward(moves) : pomdp.rewards[row];
  if (usual !== 0) output.line(`${head} : * : * ${decimal(sign * usual)}`);
  let entries = 0;
  // Later statements replace earlier ones, so these carry the common part too.
  for (const { state, reward, profile } of moves) {
    if (profile) {
      const amounts = Array.from(profile, (extra) => decimal(sign * (reward + extra)));
      output.line(`${head} : ${states[state]} ${amounts.join(' ')}`);
      entries += profile.length;
    } else if (reward !== usual) output.line(`${head} : ${states[state]} : * ${decimal(sign * reward)}`);
  }
  return entries;
}

/** Always with a point: solvers wrap whole numbers at 32 bits. */
function decimal(value: number): string {
  return String(value).replace(/^-?\d+(?=e|$)/, '$&.0');
}
