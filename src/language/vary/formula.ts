import type { AstNode } from 'langium';
import { cached } from '../cached.js';
import { Cell, isList, listOf, runner, type Scalar, type Value } from '../compile/code.js';
import { bind, type Environment } from '../compile/environment.js';
import { checkRange, compile, compileCondition, compileValue, unroll } from '../compile/expression.js';
import { fail, Fault, onFault, postponed } from '../compile/fault.js';
import { GUARD_IT, itemAt } from '../compile/operators.js';
import type { Scope } from '../compile/scope.js';
import type * as ast from '../generated/ast.js';
import { BUILTINS, builtinOf, type Builtin } from '../names/builtins.js';
import { usedName } from '../names/lookup.js';
import { NOT_A_NUMBER, NOT_POLYNOMIAL } from '../rules.js';
import { partOf } from '../syntax/places.js';
import { Reads } from '../types/type.js';
import { Typing } from '../types/typing.js';
import { isFixed, LARGEST_TERM, type Algebra, type Form } from './algebra.js';
import { describeRead, NONE_MOVING, type Dependence, type Moving } from './dependence.js';
import { isRoundedZero } from './exact.js';
import type { Smooth } from './expressions.js';
import { degreeOf } from './polynomial.js';

const MOST_DEGREE = 64;
const MOST_TERMS = 1000;
const WHAT_WORKS =
  'A varied constant may be used in sums, differences, products, quotients and powers, and in exp, log and sqrt. For any other formula, make the probability or the reward itself a constant, and vary that constant.';

const SMOOTH = new Map<Builtin, Smooth>([
  [BUILTINS.exp, 'exp'],
  [BUILTINS.log, 'log'],
  [BUILTINS.sqrt, 0.5],
]);

type Forms = Form | Items;
/** `low` is the first index, where that is not 0. */
type Items = readonly Forms[] & { readonly low?: number };

/** An expression's value in the present state, as a form or an array of them. */
type Formula<Result = Forms> = () => Result;

/** An environment of the ordinary compiler, and beside it the arguments that move. */
interface Surroundings {
  readonly env: Environment;
  readonly moving: Moving;
  readonly formulas: ReadonlyMap<AstNode, Formula>;
}

/** Compiles what reads a varied constant, and leaves every part that does not to the ordinary compiler. */
export class Formulas {
  private readonly shared = new Map<AstNode, Formula>();
  private readonly typing: Typing;

  constructor(
    private readonly scope: Scope,
    private readonly dependence: Dependence,
    private readonly algebra: Algebra,
  ) {
    this.typing = new Typing(scope.overrides);
  }

  of(node: ast.Expression, env: Environment): Formula<Form> {
    return this.scalar(node, { env, moving: NONE_MOVING, formulas: new Map() });
  }

  private scalar(node: ast.Expression, around: Surroundings): Formula<Form> {
    return this.compile(node, around) as Formula<Form>;
  }

  /** A fault waits until the formula runs, as a guard may keep it from ever doing so. */
  private compile(node: ast.Expression, around: Surroundings): Formula {
    this.scope.work.spend(node);
    const moves = this.dependence.firstRead(node, around.moving) !== undefined;
    return onFault(() => (moves ? this.moving(node, around) : this.lift(compileValue(node, around.env))), postponed);
  }

  private lift(value: Value): Formula {
    if (isList(value)) {
      const items = all(value.items.map((item) => this.lift(item)));
      return () => Object.assign(items(), { low: value.low });
    }
    const run = runner(value);
    return () => this.algebra.number(run());
  }

  private moving(node: ast.Expression, around: Surroundings): Formula {
    switch (node.$type) {
      case 'Group':
        return this.compile(node.value, around);
      case 'Unary': {
        if (node.operator !== '-') break;
        const operand = this.scalar(node.operand, around);
        return () => this.algebra.sum([], [operand()]);
      }
      case 'Binary':
        return this.binary(node, around);
      case 'Power':
        return this.power(node, around);
      case 'Conditional': {
        const holds = runner(this.fixed(node.condition, 'in a condition', around));
        const [yes, no] = [this.compile(node.yes, around), this.compile(node.no, around)];
        return () => (holds() ? yes() : no());
      }
      case 'ListLiteral':
        return this.elements(node.elements, around);
      case 'Reference':
        return this.indexed(node, this.reference(node, around), around);
    }
    return this.refuse(node, 'in a condition', around);
  }

  /** A part that must not move. */
  private fixed(node: ast.Expression, where: string, around: Surroundings): Scalar {
    if (this.dependence.firstRead(node, around.moving)) this.refuse(node, where, around);
    return compile(node, around.env);
  }

  private refuse(node: AstNode, where: string, { moving }: Surroundings): never {
    const read = this.dependence.firstRead(node, moving);
    return fail(
      NOT_POLYNOMIAL,
      node,
      `${read ? describeRead(read) : 'This varies'}, so it cannot be used ${where}`,
      WHAT_WORKS,
    );
  }

  private binary(node: ast.Binary, around: Surroundings): Formula {
    const { algebra } = this;
    if (!['+', '-', '*', '/'].includes(node.operator)) return this.refuse(node, 'in a condition', around);
    const left = this.scalar(node.left, around);
    const right = this.scalar(node.right, around);
    if (node.operator === '/') return () => this.product([left(), this.reciprocal(right(), node)], node);
    if (node.operator === '*') return () => this.product([left(), right()], node);
    return () => (node.operator === '+' ? algebra.sum([left(), right()]) : algebra.sum([left()], [right()]));
  }

  private reciprocal(divisor: Form, node: ast.Binary): Form {
    const { algebra } = this;
    if (divisor.terms.length === 0) fail(NOT_A_NUMBER, node, 'This divides by zero', GUARD_IT);
    if (algebra.boundsOf(divisor)[1] >= 0) return this.smooth(-1, divisor, node.right, 'This divisor');
    return algebra.sum([], [this.smooth(-1, algebra.sum([], [divisor]), node.right, 'This divisor')]);
  }

  private power(node: ast.Power, around: Surroundings): Formula {
    const [base, exponent] = [this.scalar(node.base, around), this.scalar(node.exponent, around)];
    return () => {
      const [raised, by] = [base(), exponent()];
      const subject = `The base of this power, whose exponent is not a whole number from 0 to ${MOST_DEGREE},`;
      if (!isFixed(by))
        return this.smooth('exp', this.product([by, this.smooth('log', raised, node.base, subject)], node), node);
      const times = this.algebra.nominalOf(by).value;
      if (!(Number.isInteger(times) && times >= 0 && times <= MOST_DEGREE))
        return this.smooth(times, raised, node.base, subject);
      return this.product(new Array<Form>(times).fill(raised), node);
    };
  }

  /** Only exp takes any argument. The others have no bounded slope at 0, which a proof needs. */
  private smooth(kind: Smooth, argument: Form, node: AstNode, subject = 'This'): Form {
    const { algebra } = this;
    const [least] = algebra.boundsOf(argument);
    if (isFixed(argument)) {
      const value = typeof kind === 'number' ? (kind === -1 ? 1 / least : least ** kind) : Math[kind](least);
      return Number.isFinite(value)
        ? algebra.number(value)
        : fail(NOT_A_NUMBER, node, 'This value is not a finite number', GUARD_IT);
    }
    if (kind !== 'exp' && !(least > 0)) {
      const advice =
        "Give the constants ranges that keep this value away from 0, as in 'vary rate in 0.1..0.3'. Or make the probability itself a constant, and vary that constant.";
      fail(NOT_POLYNOMIAL, node, `${subject} may reach 0 as the constants vary`, advice);
    }
    const result = algebra.smooth(kind, argument);
    if (algebra.boundsOf(result)[1] <= LARGEST_TERM) return result;
    return fail(
      NOT_POLYNOMIAL,
      node,
      'This may grow too large for floating point as the constants vary',
      'Narrow their ranges.',
    );
  }

  private product(factors: readonly Form[], node: AstNode): Form {
    return factors.reduce((sofar, factor) => multiply(this.algebra, sofar, factor, node), this.algebra.one);
  }

  private indexed(node: ast.Reference, whole: Formula, around: Surroundings): Formula {
    return node.indices.reduce((outer: Formula, index, level) => {
      const position = runner(this.fixed(index, 'in an index', around));
      return () => {
        const [items, at] = [outer() as Items, position()];
        const { low = 0 } = items;
        // Where there is no such item, the ordinary look-up has the words for it.
        if (items[at - low] === undefined)
          itemAt(
            node,
            level,
            listOf(
              items.map(() => 0),
              low,
            ),
            at,
          );
        return items[at - low];
      };
    }, whole);
  }

  private reference(node: ast.Reference, around: Surroundings): Formula {
    const target = this.scope.targetOf(node);
    const builtin = builtinOf(target);
    if (builtin) return this.builtinCall(node, builtin, around);
    const readsNext = node.primed || around.env.readsNext;
    if (
      target.$type === 'Definition' &&
      (target.parameters.length > 0 || readsNext || this.typing.declaration(target).reads > Reads.state)
    )
      return this.call(node, target, around);
    if (target.$type === 'Constant' || target.$type === 'Definition') return this.declared(target);
    // Anything else is here only for an index that moves, which is refused next.
    return around.formulas.get(target) ?? (() => []);
  }

  /** A constant is worked out once, and a function of the state alone once in each state. */
  private declared(target: ast.Constant | ast.Definition): Formula {
    return cached(this.shared, target, () => {
      const position = this.dependence.varied.indexOf(target as ast.Constant);
      const value = this.dependence.valueOf(target);
      const top = { env: this.scope.root, moving: NONE_MOVING, formulas: new Map() };
      const formula = position >= 0 ? (): Form => this.algebra.constant(position) : this.compile(value, top);
      const run = value === target.value ? formula : (): Forms => onFault(formula, (fault) => blame(target, fault));
      let last: { readonly key: number; readonly forms: Forms } | undefined;
      return () => {
        const key = target.$type === 'Constant' ? 0 : this.scope.frame.key;
        if (last?.key !== key) last = { key, forms: run() };
        return last.forms;
      };
    });
  }

  private call(node: ast.Reference, definition: ast.Definition, around: Surroundings): Formula {
    this.scope.work.allow(this.scope.termsOf(definition), node);
    const bindings = new Map<AstNode, Value>();
    const moving = new Map<AstNode, ast.Constant>();
    const formulas = new Map<AstNode, Formula>();
    const passed: Formula[] = [];
    let values: readonly Forms[] = [];
    definition.parameters.forEach((parameter, position) => {
      const argument = node.elements[position].value;
      const read = this.dependence.firstRead(argument, around.moving);
      if (!read) return void bindings.set(parameter, compileValue(argument, around.env));
      const slot = passed.push(this.compile(argument, around)) - 1;
      moving.set(parameter, read.varied);
      formulas.set(parameter, () => values[slot]);
    });
    const body = this.compile(definition.value, {
      env: { ...around.env, bindings, readsNext: node.primed || around.env.readsNext },
      moving,
      formulas,
    });
    return () => {
      values = passed.map((argument) => argument());
      return body();
    };
  }

  private builtinCall(node: ast.Reference, builtin: Builtin, around: Surroundings): Formula {
    const smooth = SMOOTH.get(builtin);
    if (smooth !== undefined) {
      const { value } = node.elements[0];
      const argument = this.scalar(value, around);
      return () => this.smooth(smooth, argument(), value, `The argument of ${usedName(node)}`);
    }
    if (builtin !== BUILTINS.sum && builtin !== BUILTINS.product)
      return this.refuse(node, `in ${usedName(node)}(…)`, around);
    const elements = this.elements(node.elements, around);
    return () => {
      const parts = flatten(elements());
      return builtin === BUILTINS.sum ? this.algebra.sum(parts) : this.product(parts, node);
    };
  }

  private elements(elements: readonly ast.Element[], around: Surroundings): Formula<Forms[]> {
    const parts = elements.map((element) => this.copies(element, 0, around));
    return () => parts.flatMap((part) => part());
  }

  /** An element's values over its loops from `depth` inward. */
  private copies(element: ast.Element, depth: number, around: Surroundings): Formula<Forms[]> {
    if (depth === element.loops.length) return all([this.compile(element.value, around)]);
    const loop = element.loops[depth];
    if (this.dependence.firstRead(loop, around.moving)) this.refuse(loop, "in a loop's range or condition", around);
    const copy = (env: Environment, guard: Scalar): Formula<Forms[]> => {
      const inner = onFault(() => this.copies(element, depth + 1, { ...around, env }), postponed);
      const holds = runner(guard);
      return () => (holds() ? inner() : []);
    };
    const { range } = loop.index;
    const ends = [compile(range.low, around.env), compile(range.high, around.env)];
    if (ends.every((end) => typeof end === 'number')) {
      const written = unroll([loop], around.env).map(({ env, guard }) => copy(env, guard));
      return () => written.flatMap((each) => each());
    }
    const cell = new Cell();
    const env = bind(around.env, loop.index, cell.code);
    const turn = copy(env, compileCondition(loop.condition, env));
    return () => {
      const [first, last] = ends.map((end) => runner(end)());
      checkRange(range, first, last, true);
      this.scope.work.allow(last - first + 1, range);
      const found: Forms[][] = [];
      for (cell.value = first; cell.value <= last; cell.value++) {
        this.scope.work.tick();
        found.push(turn());
      }
      return found.flat();
    };
  }
}

/** Refuses a product at `node` if it is too long to search. */
export function multiply(algebra: Algebra, left: Form, right: Form, node: AstNode): Form {
  const product = algebra.product(left, right);
  const terms = product.terms.filter(({ coefficient }) => !isRoundedZero(coefficient));
  if (terms.length <= MOST_TERMS && terms.every((term) => degreeOf(term) <= MOST_DEGREE)) return product;
  const cause = `When expanded, this formula has over ${MOST_TERMS} terms or a degree over ${MOST_DEGREE}`;
  return fail(
    NOT_POLYNOMIAL,
    node,
    cause,
    'Vary fewer constants, or make this probability a constant and vary that constant.',
  );
}

function all(formulas: readonly Formula[]): Formula<Forms[]> {
  return () => formulas.map((formula) => formula());
}

function flatten(forms: Forms): Form[] {
  return 'terms' in forms ? [forms] : forms.flatMap(flatten);
}

/** A value from `with` or a flag has no place of its own in the model. */
function blame(target: ast.Constant | ast.Definition, { rule, cause, details }: Fault): never {
  const span = partOf(target, 'name');
  throw new Fault(rule, target, `The value given for '${target.name}' causes an error. ${cause}`, {
    advice: details.advice,
    span,
  });
}
