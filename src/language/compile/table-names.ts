import { labelFinder, looseFinder, type LooseMatch } from '../../formats/counts/labels.js';
import type { TableRequest } from '../../formats/counts/request.js';
import { roleInSensor, roleInTransition, type RoleOf } from '../../formats/counts/roles.js';
import { cached } from '../cached.js';
import type * as ast from '../generated/ast.js';
import { statementOf } from '../names/lookup.js';
import type { Domain } from './frame.js';
import type { Scope } from './scope.js';
import { outcomesOf, valuesOf, type TableOutcomes } from './table-outcomes.js';

/** So many values of each variable are looked at, to tell which one a table is about. */
const MOST_VALUES_TRIED = 2000;

/** What the labels along one side of a table may stand for. */
export class Meanings {
  readonly noun: string;
  readonly names: readonly string[];
  readonly exact: (label: string) => number | undefined;
  private finder?: (label: string) => LooseMatch | undefined;

  constructor(
    { noun, names }: TableOutcomes,
    private readonly roleOf: RoleOf,
  ) {
    [this.noun, this.names] = [noun, names];
    this.exact = labelFinder(names);
  }

  loose(label: string): LooseMatch | undefined {
    const index = this.exact(label);
    return index === undefined ? (this.finder ??= looseFinder(this.names, this.roleOf))(label) : { index };
  }
}

/** The names of a model that one rule's table may use. */
export class TableNames {
  readonly request: TableRequest;
  /** In a draw for one variable: its axis, or those of its members. */
  readonly ownAxes: readonly number[];
  private readonly outcomes?: Meanings;
  private readonly byAxis = new Map<number, Meanings>();
  private readonly tried = new Map<Domain, Meanings>();

  constructor(
    readonly node: ast.TableFile,
    readonly scope: Scope,
  ) {
    const isTransition = statementOf(node).kind === 'transition';
    const roleOf = isTransition ? roleInTransition : roleInSensor;
    const outcomes = outcomesOf(node, scope);
    this.outcomes = outcomes && new Meanings(outcomes, roleOf);
    this.ownAxes = outcomes?.axes ?? [];
    const headings = (isPooled: boolean): string[] =>
      node.filters.flatMap(({ any, column }) => (any === isPooled ? column.heading : []));
    const isGiven = (label: string): boolean => scope.frame.axes.some((_, axis) => this.triedFor(axis).loose(label));
    this.request = {
      form: node.form,
      isTransition,
      roleOf,
      using: node.given && node.drawn && [node.given.heading, node.drawn.heading],
      grouped: headings(false),
      pooled: headings(true),
      isGiven,
      isDrawn: (label) => (this.outcomes ? this.outcomes.loose(label) !== undefined : isGiven(label)),
      isVariable: (heading) => this.axisNamed(heading) !== undefined,
    };
  }

  axisNamed(heading: string): number | undefined {
    return this.scope.isFlat ? undefined : labelFinder(this.scope.frame.axes.map(({ name }) => name))(heading);
  }

  given(axis: number): Meanings {
    return cached(this.byAxis, axis, () => new Meanings(valuesOf(this.scope.frame.axes[axis]), this.request.roleOf));
  }

  /** A transition of the whole state moves the variable that it reads. */
  drawn(axis: number): Meanings {
    return this.outcomes ?? this.given(axis);
  }

  get movesState(): boolean {
    return !this.outcomes;
  }

  /** Like `given`, but quick for a variable of any size. */
  triedFor(axis: number): Meanings {
    const whole = this.scope.frame.axes[axis];
    if (this.scope.isFlat) return this.given(axis);
    const domain = { ...whole.domain, size: Math.min(whole.domain.size, MOST_VALUES_TRIED) };
    return cached(this.tried, whole.domain, () => new Meanings(valuesOf({ ...whole, domain }), this.request.roleOf));
  }
}
