import type { AstNode } from 'langium';
import { refuse } from '../../model/diagnostic.js';
import { sumOf, trialProblem } from '../../model/measurements.js';
import { quote } from '../../model/quote.js';
import { readingOf } from '../checks/table-reading.js';
import type * as ast from '../generated/ast.js';
import { statementOf } from '../names/lookup.js';
import { BAD_COUNTS } from '../rules.js';
import { nodesOf, placeOf, spanOf } from '../syntax/places.js';
import { runner } from './code.js';
import { confusionMatrix } from './confusion-matrix.js';
import type { Emit, Sink } from './emit.js';
import type { Environment } from './environment.js';
import { evaluate, unroll } from './expression.js';
import { fail } from './fault.js';
import type { Measurer } from './measurer.js';
import { show } from './probabilities.js';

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
      ? "Give how many samples there were, not their share; or leave out 'counts'."
      : 'A count is a whole number from 0.';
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

export function compileTable(node: ast.TableFile, { scope }: Environment, sink: Sink): Emit {
  const { frame, measurer } = scope;
  const matrix = confusionMatrix(node, scope);
  const { file, direction, axis, observations, rows } = matrix;
  measurer.tables.set(node, readingOf(node, matrix));
  const columns = observations.map(runner).map(
    (observation): Emit =>
      (weight) =>
        sink(observation(), weight),
  );
  const emits = new Map(
    rows.map(({ digit, counts, place }): [number, Emit] => {
      const problem = trialProblem(counts);
      // A class that the test set lacks is no fault until a run needs its row.
      if (problem) return [digit, () => refuse(BAD_COUNTS, problem.join('. '), place)];
      return [
        digit,
        emitter(measurer, measurer.enrol(`${file} ${direction} ${axis} ${digit}`, { counts, place }), columns),
      ];
    }),
  );
  const line = direction === 'rows' ? 'row' : 'column';
  return (weight) => {
    const emit = emits.get(frame.digits[axis]);
    if (emit) return emit(weight);
    const label = quote(frame.axes[axis].domain.show(frame.digits[axis]));
    fail(
      BAD_COUNTS,
      node,
      `${quote(node.path)} has no ${line} ${label}, which is needed`,
      `Add the ${line}, or an earlier rule for this state.`,
    );
  };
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
