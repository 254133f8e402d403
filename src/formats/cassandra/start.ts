import { SparseRowsBuilder, type SparseRows } from '../../model/sparse.js';
import { BAD_DISTRIBUTION, UNKNOWN_ITEM } from '../rules.js';
import { ANY } from '../tables/layered-table.js';
import { Row, wrongSum } from '../tables/row.js';
import type { Items } from './items.js';
import type { Statements } from './statements.js';

export function uniformStart(states: Items): SparseRows {
  return uniformOver(new Uint8Array(states.length).fill(1));
}

/** Reads a `start` statement in any of its forms. */
export function readStart(input: Statements, states: Items): SparseRows {
  const { start } = input;
  input.advance();
  const excludes = input.take('exclude');
  const isSet = excludes || input.take('include');
  input.advance();
  if (!isSet && input.is('uniform')) {
    if (states.has('uniform'))
      input.fail("A state is named 'uniform', so this is ambiguous. Rename the state.", UNKNOWN_ITEM);
    input.advance();
    return uniformStart(states);
  }
  if (!isSet && isVector(input, states)) return readVector(input, states, start);
  const members = new Uint8Array(states.length).fill(excludes ? 1 : 0);
  while (!input.atStatementEnd()) {
    const state = states.take();
    if (state === ANY)
      input.fail("'*' is not allowed here. Write 'start: uniform'.", UNKNOWN_ITEM, start, input.previousEnd);
    members[state] = excludes ? 0 : 1;
  }
  if (!members.includes(1)) input.fail('This leaves no state to start in.', BAD_DISTRIBUTION, start, input.previousEnd);
  return uniformOver(members);
}

/** A lone whole number is an index, unless it is the 1 of a model with one state. */
function isVector(input: Statements, states: Items): boolean {
  const { start } = input;
  const index = input.index();
  const isNumber = !Number.isNaN(input.takeNumber());
  const isLoneIndex = index >= 0 && input.atStatementEnd() && !(states.length === 1 && index === 1);
  input.moveTo(start);
  return isNumber && !isLoneIndex;
}

function readVector(input: Statements, states: Items, start: number): SparseRows {
  const row = new Row(states.length);
  for (let state = 0; state < states.length; state++) row.put(state, input.probability(states.length));
  const initial = new SparseRowsBuilder();
  if (!row.addDistribution(initial)) {
    input.fail(`The start probabilities ${wrongSum(row.sum())}`, BAD_DISTRIBUTION, start, input.previousEnd);
  }
  initial.endRow();
  return initial.finish();
}

function uniformOver(members: Uint8Array): SparseRows {
  const count = members.reduce((sum, member) => sum + member, 0);
  const initial = new SparseRowsBuilder();
  members.forEach((member, state) => initial.add(state, member / count));
  initial.endRow();
  return initial.finish();
}
