import type { AstNode } from 'langium';
import { attempt, InputError } from '../model/diagnostic.js';
import { trialProblem, type Trial } from '../model/measurements.js';
import { diagnosticsOf } from './checks/check-file.js';
import { withQuickScope } from './checks/foresee.js';
import { readingOf } from './checks/table-reading.js';
import { codeFrom, isList, type Value } from './compile/code.js';
import { countedEntries } from './compile/counts.js';
import { bind, type Environment } from './compile/environment.js';
import { compileMember } from './compile/expression.js';
import { asInputErrors } from './compile/fault.js';
import { compileModel } from './compile/model-code.js';
import { Probabilities, type WrittenEntry } from './compile/probabilities.js';
import { Ranges } from './compile/ranges.js';
import type { Scope } from './compile/scope.js';
import { readTable } from './compile/table-groups.js';
import type * as ast from './generated/ast.js';
import { bindersOf, ownersOf, roleOf, statementOf } from './names/lookup.js';
import type { ItemKind } from './names/namespaces.js';
import { codeOf, placeOf } from './syntax/places.js';
import { isRandom } from './types/draws.js';
import { arrayOf, innermost, typeOfVariable, type Type } from './types/type.js';
import { Typing } from './types/typing.js';

// What an editor shows about a node. Each function gives nothing where errors, or the cost, keep it from knowing.

export interface ResolvedEntry {
  readonly entry: ast.Entry;
  readonly outcome: string;
  readonly probability: number;
  /** Only where it has a range. */
  readonly range?: readonly [least: number, most: number];
}

interface ResolvedCount {
  readonly label: string;
  readonly count: number;
}

const MOST_ITEMS_SHOWN = 20;

/** Errors of these areas break what the compiler takes for granted. */
const UNSOUND = /^(syntax|import|name|type|limit)\/|^model\/(mixed|incomplete|bad-outcome)|^distribution\/counts/;

/** "int", "real[]", "{fine, coarse}"; for a function, the type of its result. */
export function typeText(node: ast.Constant | ast.Definition | ast.Variable): string | undefined {
  return quickly(node, () => textOfType(typeOf(node)));
}

/** A constant's value as source text. */
export function describeValue(node: ast.Constant): string | undefined {
  return quickly(node, (scope) => textOfValue(scope.constant(node), innermost(typeOf(node)), scope));
}

/** The entries with their loops written out and `rest` filled in, unless they depend on the state or the action. */
export function resolvedDistribution(node: ast.Distribution): ResolvedEntry[] | undefined {
  return quickly(node, (scope) => {
    const probabilities = new Probabilities(node, withUnknownIndices(node, scope));
    const ranges = Ranges.of(probabilities);
    if (!(ranges ?? probabilities).isConstant) return undefined;
    (ranges ?? probabilities).resolve();
    return probabilities.entries.map((written, index) => ({
      entry: written.node,
      outcome: outcomeText(written),
      probability: probabilities.values[index],
      range: ranges && ranges.least[index] < ranges.most[index] ? [ranges.least[index], ranges.most[index]] : undefined,
    }));
  });
}

/** Each row of counts that a node gives, unless they depend on the action. */
export function resolvedCounts(node: ast.Counts | ast.TableFile): ResolvedCount[][] | undefined {
  return quickly(node, (scope) => {
    if (node.$type === 'Counts') {
      const entries = countedEntries(node, withUnknownIndices(node, scope));
      return [entries.map((counted) => ({ label: outcomeText(counted), count: counted.count }))];
    }
    if (node.form !== 'counts') return [];
    return readTable(node, scope.root).parts.flatMap(({ matrix: { axis, outcomeNames, rows }, where }) => {
      const { domain } = scope.frame.axes[axis];
      return rows
        .filter(({ numbers }) => !trialProblem(numbers))
        .map(({ digit, numbers }) =>
          numbers.map((count, column) => ({ label: `${domain.show(digit)} → ${outcomeNames[column]}${where}`, count })),
        );
    });
  });
}

/** Which way a table is read, shown by one of its numbers. */
export function describeTable(node: ast.TableFile): string | undefined {
  return quickly(node, (scope) => readingOf(readTable(node, scope.root)).note);
}

/** All the rows of counts that a model holds. */
export function trialsOf(model: ast.Model): readonly Trial[] | undefined {
  return quickly(model, (scope) => {
    const ignore = (): void => undefined;
    compileModel(scope, ignore, ignore, () => false);
    return scope.measurer.trials;
  });
}

function quickly<T>(node: AstNode, work: (scope: Scope) => T): T | undefined {
  const [owner] = ownersOf(node);
  const isSound = diagnosticsOf(owner.$container).every(
    ({ severity, code }) => severity !== 'error' || !UNSOUND.test(code),
  );
  if (!isSound) return undefined;
  const result = attempt(() => asInputErrors(placeOf(node), () => withQuickScope(owner, new Map(), work)));
  return result instanceof InputError ? undefined : result;
}

function typeOf(node: ast.Constant | ast.Definition | ast.Variable): Type {
  return node.$type === 'Variable'
    ? arrayOf(typeOfVariable(node), node.sizes.length)
    : new Typing().declaration(node).type;
}

function textOfType(type: Type): string | undefined {
  if (innermost(type).kind === 'unknown') return undefined;
  if (type.kind === 'array') return `${textOfType(type.item)}[]`;
  return type.kind === 'enum' ? `{${type.values.join(', ')}}` : type.kind;
}

function textOfValue(value: Value, type: Type, scope: Scope): string {
  if (isList(value)) {
    const items = value.items.slice(0, MOST_ITEMS_SHOWN).map((item) => textOfValue(item, type, scope));
    return `[${items.join(', ')}${value.items.length > MOST_ITEMS_SHOWN ? ', …' : ''}]`;
  }
  if (type.kind === 'enum') return scope.symbolNames[value as number];
  return type.kind === 'bool' ? String(value === 1) : String(Number((value as number).toPrecision(12)));
}

/** Indices bound outside the distribution count as reading the state, so that nothing that uses them folds. */
function withUnknownIndices(node: ast.Distribution | ast.Counts, scope: Scope): Environment {
  const unknown = { ...codeFrom([], () => NaN), firstSlot: 0, lastSlot: 0 };
  const statement = statementOf(node);
  const indices: ast.Named[] =
    statement.$type === 'Behaviour' ? [...(bindersOf(statement as ast.Behaviour)?.values() ?? [])] : [];
  for (let above: AstNode = node; above !== statement; above = above.$container as AstNode) {
    if ('loops' in above) indices.push(...(above.loops as ast.Loop[]).map(({ index }) => index));
  }
  return indices.reduce((env, index) => bind(env, index, unknown), scope.root);
}

function outcomeText({ node: { outcome }, env }: Pick<WrittenEntry, 'node' | 'env'>): string {
  if (outcome.$type !== 'Member' || outcome.indices.some(isRandom)) return codeOf(outcome);
  const member = compileMember(outcome, env);
  return typeof member === 'number' ? env.scope.items(roleOf(outcome) as ItemKind).sourceText(member) : codeOf(outcome);
}
