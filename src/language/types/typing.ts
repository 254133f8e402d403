import type { AstNode } from 'langium';
import { diagnose, type Diagnostic, type Fix, type Rule } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { dimensionAt, statementOf, targetOf, usedName } from '../names/lookup.js';
import { DEFINITION_CYCLE, NOT_READABLE, TYPE_MISMATCH } from '../rules.js';
import { namePlace, placeOf, spanOf, syntaxOf, type Span } from '../syntax/places.js';
import { typeOfReference } from './references.js';
import { BOOL, INT, REAL, Reads, UNKNOWN, UNTYPED, describeType, fits, join } from './type.js';
import { typeOfIndex, type Type, type Typed } from './type.js';

/** Where an expression stands. */
export interface Site {
  /** What it may read: bits of {@link Reads}. */
  readonly may: number;
  /** The start of a sentence: "A constant". */
  readonly subject: string;
  /** The way out where it reads the observation, in place of the usual one. */
  readonly onObservation?: string;
  readonly parameters?: ReadonlyMap<ast.Parameter, Type>;
}

export const CONSTANT_SITE: Site = { may: Reads.nothing, subject: 'A constant' };

export type Overrides = ReadonlyMap<ast.Constant, ast.Expression>;

const READABLE = [
  [Reads.observation, 'the observation', 'Only a reward can read it.'],
  [Reads.next, 'the next state', 'Only a reward, or `uniform when` in a transition, can read it.'],
  [Reads.state, 'the state', 'Use constants and indices only.'],
] as const;

const ONLY_DRAWS =
  "A random value is allowed only in an update, as in (x' = if … then … else { … }), or as an index of the observation in an observe rule.";

const AS_NUMBER: Partial<Record<Type['kind'], string>> = {
  real: ' Use floor(…), ceil(…) or round(…).',
  bool: " To turn a condition into a number, write 'if … then 1 else 0'. To chain comparisons, write 'a < b and b < c'.",
};

/** Works out the types of expressions, and collects what is wrong with them. */
export class Typing {
  diagnostics: Diagnostic[] = [];
  private readonly declarations = new Map<AstNode, Typed & { readonly isBroken: boolean }>();
  private readonly calls = new Map<AstNode, Map<string, Typed & { readonly problem?: string }>>();
  private readonly open = new Set<ast.Constant | ast.Definition>();

  constructor(private readonly overrides: Overrides = new Map()) {}

  of(node: ast.Expression, site: Site): Typed {
    switch (node.$type) {
      case 'NumberLiteral':
        return { type: Number.isInteger(node.value) && !syntaxOf(node).text.includes('.') ? INT : REAL, reads: 0 };
      case 'BooleanLiteral':
        return { type: BOOL, reads: Reads.nothing };
      case 'Group':
        return this.of(node.value, site);
      case 'Unary':
        return this.expect(node.operand, node.operator === 'not' ? BOOL : REAL, site);
      case 'Power':
        return this.arithmetic(node.base, node.exponent, site);
      case 'Binary':
        return this.binary(node, site);
      case 'Conditional':
        return this.conditional(node, site);
      case 'RandomValue':
        this.report(TYPE_MISMATCH, node, ONLY_DRAWS);
        return UNTYPED;
      case 'ListLiteral':
        return this.array(node, site);
      case 'Observed':
        return this.reading(node, BOOL, Reads.observation | this.member(node.observation, site), site);
      case 'Reference':
        return typeOfReference(node, site, this);
    }
  }

  expect(node: ast.Expression, wanted: Type, site: Site): Typed {
    const typed = this.of(node, site);
    if (fits(typed.type, wanted)) return typed;
    const isNumeric = wanted === INT || wanted === REAL;
    const advice = (isNumeric && AS_NUMBER[typed.type.kind]) || '';
    const found = typed.type === REAL && wanted === INT ? 'a real number' : describeType(typed.type);
    this.report(TYPE_MISMATCH, node, `This is ${found}, but it must be ${describeType(wanted)}.${advice}`);
    return { ...typed, type: UNKNOWN };
  }

  /** Checks the indices of a member of a family, and gives what they read. */
  member(node: ast.Member | ast.Assignment, site: Site, mayOmit = false): number {
    const target = node.$type === 'Member' ? targetOf(node) : targetOf(node);
    const wanted = target && (target.$type === 'Node' ? target.indices : target.sizes).length;
    return this.indices(node, mayOmit && node.indices.length === 0 ? 0 : wanted, site);
  }

  indices(node: ast.Member | ast.Assignment | ast.Reference, wanted: number | undefined, site: Site): number {
    this.countIndices(node, wanted);
    return node.indices.reduce(
      (reads, index) => reads | this.expect(index, typeOfIndex(dimensionAt(index)), site).reads,
      0,
    );
  }

  countIndices(node: ast.Member | ast.Assignment | ast.Reference, wanted: number | undefined): void {
    if (wanted === undefined || wanted === node.indices.length) return;
    const count = wanted === 0 ? 'no index' : wanted === 1 ? 'one index' : `${wanted} indices`;
    const name = usedName(node);
    const isCompared = node.$container.$type === 'Binary' && wanted === 1 && statementOf(node).$type === 'Node';
    const isReading = isCompared && targetOf(node)?.$type === 'Item';
    const advice = isReading
      ? ` To compare that index, write edges for the node, as in '{ ${name}[k] when k >= 2 -> …, else -> … }'.`
      : '';
    this.report(TYPE_MISMATCH, node, `'${name}' takes ${count}, not ${node.indices.length}.${advice}`);
  }

  interval({ low, high }: ast.Interval | ast.Dimension, site: Site): number {
    return this.expect(low, INT, site).reads | (high ? this.expect(high, INT, site).reads : 0);
  }

  /** `boundsSite` is stricter where the loops are written out before any state is known. */
  loops(loops: readonly ast.Loop[], site: Site, boundsSite = site): number {
    let reads = 0;
    for (const { index, condition } of loops) {
      reads |= this.interval(index.range, boundsSite);
      if (condition) reads |= this.expect(condition, BOOL, site).reads;
    }
    return reads;
  }

  /** Reports a node that reads what its site may not. */
  reading(node: AstNode, type: Type, reads: number, site: Site): Typed {
    const forbidden = READABLE.find(([bit]) => reads & bit & ~site.may);
    if (forbidden) {
      const [bit, what, advice] = forbidden;
      const wayOut = (bit === Reads.observation && site.onObservation) || advice;
      this.report(NOT_READABLE, node, `${site.subject} cannot read ${what}. ${wayOut}`);
    }
    return { type, reads: reads & site.may };
  }

  /** The type of a constant, or of a function when nothing is known of its arguments. */
  declaration(node: ast.Constant | ast.Definition): Typed & { readonly isBroken?: boolean } {
    const known = this.declarations.get(node);
    if (known) return known;
    if (this.open.has(node)) return this.cycle(node);
    this.open.add(node);
    const before = this.diagnostics.length;
    const typed =
      node.$type === 'Constant'
        ? this.of(this.overrides.get(node) ?? node.value, CONSTANT_SITE)
        : this.of(node.value, { may: Reads.all, subject: 'A function' });
    this.open.delete(node);
    const result = { ...typed, isBroken: this.diagnostics.length > before };
    this.declarations.set(node, result);
    return result;
  }

  /** The type of a function for these arguments. What they break in its body is reported at the call. */
  call(node: ast.Reference, definition: ast.Definition, types: readonly Type[]): Typed {
    const general = this.declaration(definition);
    if (types.length === 0 || general.isBroken !== false) return general;
    const calls = this.calls.get(definition) ?? new Map<string, Typed & { problem?: string }>();
    this.calls.set(definition, calls);
    const signature = JSON.stringify(types);
    const typed = calls.get(signature) ?? this.body(definition, types);
    calls.set(signature, typed);
    if (typed.problem)
      this.report(TYPE_MISMATCH, node, `These arguments do not fit '${definition.name}'. ${typed.problem}`);
    return typed;
  }

  report(rule: Rule, node: AstNode, message: string, fixes?: readonly Fix[]): void {
    this.reportAt(rule, node, spanOf(node), message, fixes);
  }

  reportAt(rule: Rule, node: AstNode, span: Span, message: string, fixes?: readonly Fix[]): void {
    this.diagnostics.push(diagnose(rule, message, placeOf(node, span), fixes));
  }

  private body(definition: ast.Definition, types: readonly Type[]): Typed & { problem?: string } {
    const outer = this.diagnostics;
    this.diagnostics = [];
    const parameters = new Map(definition.parameters.map((parameter, index) => [parameter, types[index]]));
    const typed = this.of(definition.value, { may: Reads.all, subject: 'A function', parameters });
    const first = this.diagnostics.at(0);
    this.diagnostics = outer;
    return { ...typed, problem: first && `In its body: ${first.message}` };
  }

  private cycle(node: ast.Constant | ast.Definition): Typed {
    const open = [...this.open];
    const path = [...open.slice(open.indexOf(node)), node].map(({ name }) => name).join(' → ');
    const message = `'${node.name}' depends on itself: ${path}. Change one of these definitions to break the cycle.`;
    this.diagnostics.push(diagnose(DEFINITION_CYCLE, message, namePlace(node)));
    return UNTYPED;
  }

  private arithmetic(leftNode: ast.Expression, rightNode: ast.Expression, site: Site): Typed {
    const left = this.expect(leftNode, REAL, site);
    const right = this.expect(rightNode, REAL, site);
    return { type: join(left.type, right.type) ?? UNKNOWN, reads: left.reads | right.reads };
  }

  private binary(node: ast.Binary, site: Site): Typed {
    const { left, operator, right } = node;
    if (operator === 'and' || operator === 'or') {
      return { type: BOOL, reads: this.expect(left, BOOL, site).reads | this.expect(right, BOOL, site).reads };
    }
    if (operator === '==' || operator === '!=') return this.equality(node, site);
    const typed = this.arithmetic(left, right, site);
    if (operator === '+' || operator === '-' || operator === '*') return typed;
    return { ...typed, type: operator === '/' ? REAL : BOOL };
  }

  private equality(node: ast.Binary, site: Site): Typed {
    const left = this.single(node.left, site);
    const right = this.single(node.right, site);
    if (!fits(left.type, right.type) && !fits(right.type, left.type)) {
      const sides = `The left side is ${describeType(left.type)} and the right side is ${describeType(right.type)}`;
      this.report(TYPE_MISMATCH, node, `${sides}, so they are never equal.`);
    }
    return { type: BOOL, reads: left.reads | right.reads };
  }

  private conditional(node: ast.Conditional, site: Site): Typed {
    const { reads } = this.expect(node.condition, BOOL, site);
    const yes = this.single(node.yes, site);
    const no = this.single(node.no, site);
    return { type: this.common(yes.type, no.type, node.no), reads: reads | yes.reads | no.reads };
  }

  private array(node: ast.ListLiteral, site: Site): Typed {
    let item: Type | undefined;
    let reads = 0;
    for (const { loops, value } of node.elements) {
      const typed = this.of(value, site);
      reads |= typed.reads | this.loops(loops, { ...site, may: Reads.nothing, subject: "An array's `for`" });
      item = item ? this.common(item, typed.type, value) : typed.type;
    }
    return { type: { kind: 'array', item: item ?? UNKNOWN }, reads };
  }

  private common(earlier: Type, type: Type, node: AstNode): Type {
    const joined = join(earlier, type);
    if (!joined) {
      this.report(
        TYPE_MISMATCH,
        node,
        `This is ${describeType(type)}, but the previous value is ${describeType(earlier)}.`,
      );
    }
    return joined ?? UNKNOWN;
  }

  private single(node: ast.Expression, site: Site): Typed {
    const typed = this.of(node, site);
    if (typed.type.kind !== 'array') return typed;
    this.report(TYPE_MISMATCH, node, 'This is a whole array. Pick one of its values with an index.');
    return { ...typed, type: UNKNOWN };
  }
}
