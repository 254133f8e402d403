import type * as ast from '../generated/ast.js';
import { bindersOf } from '../names/lookup.js';
import { spellingOf } from '../syntax/places.js';
import { possibleValues, type Scalar } from './code.js';
import type { Emit } from './emit.js';
import { compileGuarded, type Destination } from './outcome.js';
import { RuleTable } from './rule-table.js';
import { forEachAction } from './rules-by-action.js';
import type { Scope } from './scope.js';

export interface CompiledBehaviour {
  /** Its position in `Model.rules`. */
  readonly position: number;
  readonly condition: Scalar;
  readonly emit: Emit;
}

export interface Behaviours {
  /** By action. */
  readonly tables: readonly RuleTable<CompiledBehaviour>[];
  /** The rules that can never be the first to match, each with the first rule that is in its way. */
  readonly hidden: ReadonlyMap<ast.Behaviour, ast.Behaviour>;
}

/** Compiles the `transition` rules, or the `observe` rules. */
export function compileBehaviours(kind: ast.Behaviour['kind'], scope: Scope, to: Destination): Behaviours {
  const actions = scope.items('actions').names;
  const tables = actions.map(() => new RuleTable<CompiledBehaviour>(scope.frame.values, 0));
  const covers = actions.map(() => new Cover());
  const hidden = new Map<ast.Behaviour, ast.Behaviour>();
  scope.model.rules.forEach((node, position) => {
    if (node.kind !== kind) return;
    const hiders: (ast.Behaviour | undefined)[] = [];
    forEachAction(
      node,
      scope,
      (env, condition) => ({ position, condition, emit: compileGuarded(node.outcome, env, to, condition === 1) }),
      (action, condition, rule) => {
        const hider = covers[action].claim(node, condition);
        if (hider !== node) hiders.push(hider);
        if (!hider) tables[action].add(rule());
      },
    );
    if (hiders.length > 0 && !hiders.includes(undefined)) hidden.set(node, earliest(hiders as ast.Behaviour[]));
  });
  return { tables, hidden };
}

function earliest(rules: readonly ast.Behaviour[]): ast.Behaviour {
  return rules.reduce((first, rule) => ((rule.$containerIndex ?? 0) < (first.$containerIndex ?? 0) ? rule : first));
}

/** What the rules so far are sure to match for one action, as far as shows without exploring. */
class Cover {
  private whole?: ast.Behaviour;
  /** By the value of the first variable, or by the spelling of the condition. */
  private readonly byValue = new Map<number, ast.Behaviour>();
  private readonly bySpelling = new Map<string, ast.Behaviour>();

  /** Adds a rule, unless the rules before cover it. Then gives the first that is in its way. */
  claim(node: ast.Behaviour, condition: Scalar): ast.Behaviour | undefined {
    const possible = possibleValues(condition, 0);
    const owners = possible?.values.map((value) => this.byValue.get(value) ?? this.whole);
    if (owners?.every((owner) => owner !== undefined)) return earliest(owners);
    if (this.whole) return this.whole;
    if (possible?.isExact) {
      for (const value of possible.values) if (!this.byValue.has(value)) this.byValue.set(value, node);
    } else if (condition === 1) this.whole = node;
    else if (node.condition && !bindersOf(node)) {
      const spelling = spellingOf(node.condition);
      if (this.bySpelling.has(spelling)) return this.bySpelling.get(spelling);
      this.bySpelling.set(spelling, node);
    }
    return undefined;
  }
}
