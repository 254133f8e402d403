import { counted } from '../../model/counts.js';
import { NO_EDGE } from '../../model/controller.js';
import { enforceLimit, throwIfCancelled, type WorkContext } from '../../model/limits.js';
import type { Pomdp } from '../../model/pomdp.js';
import { Growable } from '../../model/sparse.js';
import { DECLARED_TWICE, MALFORMED, POLICY_MISFIT } from '../rules.js';
import { Scanner } from '../scanner.js';
import type { Source } from '../source.js';
import { checkAction, WRONG_MODEL } from './fit.js';

/** One `.pg` file, by node. Its successors are unchecked, since they may be nodes of another file. */
export interface GraphLayer {
  readonly source: Source;
  readonly actions: Int32Array;
  readonly next: Int32Array;
  /** Where each node's line starts. */
  readonly offsets: Int32Array;
}

const LARGEST_NODE = 2 ** 31 - 1;

export function readGraphLayer(source: Source, pomdp: Pomdp, context: WorkContext): GraphLayer {
  const input = new Scanner(source.text);
  const fields = new Growable(Int32Array);
  const starts: number[] = [];
  do {
    if (starts.length % 4096 === 0) throwIfCancelled(context);
    starts.push(input.start);
    readLine(input, source, pomdp, fields);
  } while (!input.atEnd());
  const subject = `This policy graph has ${counted(starts.length, 'node')}`;
  enforceLimit(context.limits, 'states', starts.length, subject, { file: source.file });
  return orderByNode(source, fields.items, starts, pomdp.observations.length);
}

/** Appends a node, its action and its successors to `fields`. */
function readLine(input: Scanner, source: Source, pomdp: Pomdp, fields: Growable<Int32Array>): void {
  const { start } = input;
  const takeIndex = (wanted: string): number => {
    const index = input.index();
    if (index < 0 || index > LARGEST_NODE) source.refuse(MALFORMED, input.expected(wanted), input.start, input.end);
    input.advance();
    return index;
  };
  fields.push(takeIndex("a node's number"));
  if (input.startsLine()) source.refuse(MALFORMED, 'A line needs a node, its action and its successors.', start);
  const action = takeIndex("an action's number");
  checkAction(action, pomdp, source, start);
  fields.push(action);
  let successors = 0;
  for (; !input.atEnd() && !input.startsLine(); successors++) {
    fields.push(input.take('-') || input.take('X') ? NO_EDGE : takeIndex("a node's number or '-'"));
  }
  if (successors === pomdp.observations.length) return;
  const sizes = `${counted(successors, 'successor')}, but the model has ${counted(pomdp.observations.length, 'observation')}`;
  source.refuse(POLICY_MISFIT, `This node has ${sizes}. ${WRONG_MODEL}`, start);
}

function orderByNode(source: Source, fields: Int32Array, starts: readonly number[], observations: number): GraphLayer {
  const actions = new Int32Array(starts.length);
  const next = new Int32Array(starts.length * observations);
  const offsets = new Int32Array(starts.length).fill(-1);
  starts.forEach((start, line) => {
    const first = line * (observations + 2);
    const node = fields[first];
    if (node >= starts.length) {
      const message = `This is node ${node}, but the file has ${counted(starts.length, 'node')}. Number the nodes from 0, with no gaps.`;
      source.refuse(MALFORMED, message, start);
    }
    if (offsets[node] >= 0) source.refuse(DECLARED_TWICE, `Node ${node} is given twice. Remove one of them.`, start);
    offsets[node] = start;
    actions[node] = fields[first + 1];
    next.set(fields.subarray(first + 2, first + 2 + observations), node * observations);
  });
  return { source, actions, next, offsets };
}
