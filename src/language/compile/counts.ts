import type { AstNode } from 'langium';
import { refuse } from '../../model/diagnostic.js';
import { sumOf, trialProblem } from '../../model/measurements.js';
import { quote } from '../../model/quote.js';
import { cached } from '../cached.js';
import { readingOf } from '../checks/table-reading.js';
import type * as ast from '../generated/ast.js';
import { statementOf, targetOf } from '../names/lookup.js';
import { BAD_COUNTS } from '../rules.js';
import { nodesOf, placeOf, spanOf } from '../syntax/places.js';
import { runner, type Scalar, type Value } from './code.js';
import type { MatrixRow } from './confusion-matrix.js';
import type { Emit, Sink } from './emit.js';
import type { Environment } from './environment.js';
import { compileIndices, evaluate, unroll } from './expression.js';
import { fail } from './fault.js';
import type { Measurer } from './measurer.js';
import { select } from './operators.js';
import { show } from './probabilities.js';
import { readTable, type ReadTable, type TablePart } from './table-groups.js';
import { assignmentOf } from './table-outcomes.js';

export interface CountedEntry {
  readonly node: ast.Entry;
  readonly env: Environment;
  readonly count: number;
}

/** The entries with their loops written out, checked. */
export function countedEntries(node: ast.Counts, outer: Environment): CountedEntry[] {
  const entries = node.entries.flatMap((entry) =>
    unroll(entry.loops, outer)
      .filter(({ guard }) => runner(guard)())
      .map(({ env }) => ({ node: entry, env, count: countOf(entry.probability as ast.Expression, env) })),
  );
  const problem = trialProblem(
    entries.map(({ count }) => count),
    statementOf(node).kind === 'observe',
  );
  return problem ? fail(BAD_COUNTS, node, ...problem) : entries;
}

function countOf(node: ast.Expression, env: Environment): number {
  const value = evaluate(node, env);
  // 0.07 * 100 is a hair over 7.
  const count = Math.round(value);
  if (count >= 0 && Math.abs(value - count) <= 4 * Number.EPSILON * count) return count + 0;
  const advice =
    value > 0 && value < 1
      ? "Give the number of samples, not a proportion. If these numbers are probabilities, remove 'counts'."
      : 'A count must be a whole number, 0 or more.';
  return fail(BAD_COUNTS, node, `This count is ${show(value)}`, advice);
}

export function compileCounts(
  node: ast.Counts,
  env: Environment,
  compileOutcome: (node: ast.Outcome, env: Environment) => Emit,
): Emit {
  const { measurer } = env.scope;
  const entries = countedEntries(node, env);
  const outcomes = entries.map((entry) => compileOutcome(entry.node.outcome, entry.env));
  const counts = entries.map(({ count }) => count);
  const trial = measurer.enrol(identityOf(node, env), { counts, place: placeOf(node) });
  return emitter(measurer, trial, outcomes);
}

/** Counts that read an index are another trial for each of its values. */
function identityOf(node: ast.Counts, { scope, bindings }: Environment): string {
  const read = new Set<AstNode>(
    nodesOf(node).flatMap((part) => (part.$type === 'Reference' ? scope.targetOf(part as ast.Reference) : [])),
  );
  return [spanOf(node).offset, ...[...bindings].flatMap(([index, value]) => (read.has(index) ? value : []))].join();
}

/** The sink gets an index into the names of `outcomesOf`, or else the key of the next state. */
export function compileTable(node: ast.TableFile, env: Environment, sink: Sink): Emit {
  const { scope } = env;
  const table = readTable(node, env);
  // The reading is of all that the rule may take, whatever its indices are.
  cached(scope.measurer.tables, node, () => readingOf(env.bindings.size > 0 ? readTable(node, scope.root) : table));
  const emits = new Map(table.parts.map((part) => [part, compilePart(table, part, env, sink)]));
  const [only] = emits.values();
  if (table.isFixed) return only;
  return (weight) => (emits.get(table.current()) as Emit)(weight);
}

function compilePart({ names }: ReadTable, part: TablePart, env: Environment, sink: Sink): Emit {
  const { node, request } = names;
  const { frame, measurer } = env.scope;
  const { table, direction, axis, outcomes, rows } = part.matrix;
  const { stride, domain } = frame.axes[axis];
  const keyOf = (outcome: number): number =>
    names.movesState ? frame.key + (outcome - frame.digits[axis]) * stride : outcome;
  const columns = outcomes.map(
    (outcome): Emit =>
      (weight) =>
        sink(keyOf(outcome), weight),
  );
  const emitOf = ({ digit, numbers, place }: MatrixRow): Emit => {
    // A class that the test set lacks is no fault until a run needs its row.
    const problem = node.form === 'counts' ? trialProblem(numbers, !request.isTransition) : sharesProblem(numbers);
    if (problem) return () => refuse(BAD_COUNTS, problem.join('. '), place);
    if (node.form === 'probabilities')
      return (weight) => numbers.forEach((share, column) => share > 0 && columns[column](weight * share));
    const identity = [table.source.file, direction, axis, digit, part.identity, numbers].join(' ');
    return emitter(measurer, measurer.enrol(identity, { counts: numbers, place }), columns);
  };
  const emits = new Map(rows.map((row) => [row.digit, emitOf(row)]));
  const axisRead = axis === names.ownAxes.at(0) ? axisDrawn(node, env) : runner(axis);
  const line = table.layout === 'log' ? 'row with' : direction.slice(0, -1);
  return (weight) => {
    const digit = frame.digits[axisRead()];
    const emit = emits.get(digit);
    if (emit) return emit(weight);
    fail(
      BAD_COUNTS,
      node,
      `${quote(node.path)} has no ${line} ${quote(domain.show(digit))}${part.where}, which is needed`,
      `Add the ${direction.slice(0, -1)}, or add an earlier rule for this state.`,
    );
  };
}

function sharesProblem(shares: readonly number[]): [cause: string, advice: string] | undefined {
  return sumOf(shares) > 0 ? undefined : ['These probabilities are all 0', 'Make them add up to 1.'];
}

/** Each member of a family of variables reads the row of its own value. */
function axisDrawn(node: ast.TableFile, env: Environment): () => number {
  const assignment = assignmentOf(node) as ast.Assignment;
  const axes = env.scope.frame.axesOf.get(targetOf(assignment) as ast.Variable) as Value;
  return runner(select(assignment, axes, compileIndices(assignment, env)) as Scalar);
}

function emitter(measurer: Measurer, trial: number, outcomes: readonly Emit[]): Emit {
  const { counts } = measurer.trials[trial];
  const total = sumOf(counts);
  return (weight) => {
    const isNominal = measurer.wanted() === 'nominal';
    const outer = measurer.counts;
    counts.forEach((count, index) => {
      if (!isNominal) {
        measurer.counts = [...outer, [trial, index]];
        outcomes[index](weight);
      } else if (count > 0) outcomes[index](weight * (count / total));
    });
    measurer.counts = outer;
  };
}
