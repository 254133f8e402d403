import type { WorkContext } from '../../model/limits.js';
import { cached } from '../cached.js';
import type * as ast from '../generated/ast.js';
import { isExpression } from '../generated/ast.js';
import { targetOf } from '../names/lookup.js';
import { itemsOf, type ItemKind } from '../names/namespaces.js';
import { BAD_OVERRIDE } from '../rules.js';
import { partOf, walk } from '../syntax/places.js';
import type { Overrides } from '../types/typing.js';
import { codeFrom, isList, runner, scalarsOf, type Code, type Value } from './code.js';
import type { Environment } from './environment.js';
import { compileValue } from './expression.js';
import { Fault, onFault } from './fault.js';
import { Frame } from './frame.js';
import { factoredFrame, itemTable, namedDomain, type NameTable } from './layout.js';
import { Measurer } from './measurer.js';
import { NodeTable } from './node-table.js';
import { Work } from './work.js';

interface Shared {
  readonly value: Value;
  readonly terms: number;
}

/** What the declarations of a model and its controllers come to, for one choice of constants. Each is worked out on demand. */
export class Scope {
  readonly work: Work;
  readonly measurer = new Measurer();
  readonly root: Environment = { scope: this, bindings: new Map(), readsNext: false, repeats: 1 };
  /** The names of the values of enumerations, by their numbers. */
  readonly symbolNames: string[] = [];
  private readonly symbols = new Map<string, number>();
  private readonly constants = new Map<ast.Constant, Value>();
  private readonly definitions = [new Map<ast.Definition, Shared>(), new Map<ast.Definition, Shared>()];
  private readonly targets = new Map<ast.Reference, ast.Named>();
  private readonly termCounts = new Map<ast.Definition, number>();
  private readonly itemTables = new Map<ItemKind, NameTable<ast.Item>>();
  private readonly nodeTables = new Map<ast.Controller, NodeTable>();
  private builtFrame?: Frame;

  constructor(
    readonly model: ast.Model,
    readonly overrides: Overrides,
    context: WorkContext,
  ) {
    this.work = new Work(context);
  }

  get isFlat(): boolean {
    return this.model.variables.length === 0;
  }

  get frame(): Frame {
    return (this.builtFrame ??= this.isFlat
      ? new Frame([{ name: '', domain: namedDomain(this.items('states').names), stride: 1 }], new Map())
      : factoredFrame(this.model.variables, this.root));
  }

  /** Makes this the state that compiled code reads. */
  load(key: number): void {
    this.frame.load(key);
  }

  items(kind: ItemKind): NameTable<ast.Item> {
    return cached(this.itemTables, kind, () => itemTable(itemsOf(this.model, kind), this.root));
  }

  nodes(controller: ast.Controller): NodeTable {
    return cached(this.nodeTables, controller, () => new NodeTable(controller.nodes, this.root));
  }

  /** Remembered, as loops and calls meet the same reference many times. */
  targetOf(node: ast.Reference): ast.Named {
    return cached(this.targets, node, () => targetOf(node) as ast.Named);
  }

  membersOf(family: ast.Listed): Value {
    const members =
      family.$type === 'Node'
        ? this.nodes(family.$container).families.get(family.name)
        : this.items(family.$container.kind).members.get(family);
    return members as Value;
  }

  /** Values of the same name are the same value, in whichever enumeration. */
  symbol(name: string): number {
    return cached(this.symbols, name, () => this.symbolNames.push(name) - 1);
  }

  constant(constant: ast.Constant): Value {
    return cached(this.constants, constant, () => {
      const override = this.overrides.get(constant);
      if (!override) return this.evaluate(constant.value);
      return onFault(
        () => this.evaluate(override),
        ({ cause }) => {
          const details = { advice: 'Give the constant a different value.', span: partOf(constant, 'name') };
          throw new Fault(
            BAD_OVERRIDE,
            constant,
            `The value given for '${constant.name}' causes an error. ${cause}`,
            details,
          );
        },
      );
    });
  }

  /** A function with no parameters is compiled once. Each use counts for its terms again, unless they run once a state. */
  definition(definition: ast.Definition, readsNext: boolean): Value {
    const cache = this.definitions[readsNext ? 1 : 0];
    const shared = cache.get(definition);
    if (shared) {
      this.work.spend(definition, shared.terms);
      return shared.value;
    }
    const before = this.work.terms;
    const value = compileValue(definition.value, { ...this.root, readsNext });
    const isOfState =
      typeof value !== 'number' &&
      !isList(value) &&
      (!value.shape || value.shape.kind === 'operation') &&
      value.lastSlot >= 0 &&
      value.lastSlot < this.frame.axes.length;
    const terms = typeof value === 'number' || isOfState ? 0 : this.work.terms - before;
    return cached(cache, definition, () => ({ value: isOfState ? this.oncePerState(value) : value, terms })).value;
  }

  /** The terms of a function with parameters and of those that it calls, with each loop taken once. */
  termsOf(definition: ast.Definition): number {
    return cached(this.termCounts, definition, () => {
      let terms = 0;
      walk(definition.value, (node) => {
        const target = node.$type === 'Reference' ? targetOf(node as ast.Reference) : undefined;
        if (target?.$type === 'Definition' && target.parameters.length > 0) terms += this.termsOf(target);
        if (isExpression(node)) terms++;
      });
      return terms;
    });
  }

  private oncePerState(code: Code): Code {
    const { frame } = this;
    const last = new Float64Array([NaN, 0]);
    return codeFrom([code], () => {
      if (last[0] !== frame.key) {
        last[1] = code.run();
        last[0] = frame.key;
      }
      return last[1];
    });
  }

  private evaluate(node: ast.Expression): Value {
    const value = compileValue(node, this.root);
    // Whatever did not fold holds a fault that waits to be run.
    for (const scalar of scalarsOf(value)) if (typeof scalar !== 'number') runner(scalar)();
    return value;
  }
}
