import type * as ast from '../generated/ast.js';
import { bindersOf } from '../names/lookup.js';
import { spellingOf } from '../syntax/places.js';
import { possibleValues, type Scalar } from './code.js';
import type { Emit } from './emit.js';
import { compileGuarded, type Destination } from './outcome.js';
import { RuleTable } from './rule-table.js';
import { forEachAction } from './rules-by-action.js';
import type { Scope } from './scope.js';

interface CompiledBehaviour {
  /** Its position in `Model.rules`. */
  readonly position: number;
  readonly condition: Scalar;
  readonly emit: Emit;
}

export interface Behaviours {
  /** By action. */
  readonly tables: readonly RuleTable<CompiledBehaviour>[];
  /** The rules that can never be the first to match, each with the rules that are in its way. */
  readonly hidden: ReadonlyMap<ast.Behaviour, readonly ast.Behaviour[]>;
}

/** Compiles the `transition` rules, or the `observe` rules. */
export function compileBehaviours(kind: ast.Behaviour['kind'], scope: Scope, to: Destination): Behaviours {
  const actions = scope.items('actions').names;
  const tables = actions.map(() => new RuleTable<CompiledBehaviour>(scope.frame.values, 0));
  const covers = actions.map(() => new Cover());
  const hidden = new Map<ast.Behaviour, ast.Behaviour[]>();
  scope.model.rules.forEach((node, position) => {
    if (node.kind !== kind) return;
    const hiders = new Set<ast.Behaviour>();
    let isKept = false;
    forEachAction(
      node,
      scope,
      (env, condition) => ({ position, condition, emit: compileGuarded(node.outcome, env, to, condition === 1) }),
      (action, condition, rule) => {
        const inTheWay = covers[action].claim(node, condition);
        if (inTheWay) return inTheWay.forEach((hider) => hiders.add(hider));
        tables[action].add(rule());
        isKept = true;
      },
    );
    if (hiders.size > 0 && !isKept) hidden.set(node, [...hiders]);
  });
  return { tables, hidden };
}

/** What the rules so far are sure to match for one action, as far as shows without exploring. */
class Cover {
  private whole?: ast.Behaviour;
  /** By the value of the first variable, or by the spelling of the condition. */
  private readonly byValue = new Map<number, ast.Behaviour>();
  private readonly bySpelling = new Map<string, ast.Behaviour>();

  /** Adds a rule, unless the rules before cover it. Then gives those that are in its way. */
  claim(node: ast.Behaviour, condition: Scalar): readonly ast.Behaviour[] | undefined {
    const possible = possibleValues(condition, 0);
    const owners = possible?.values.map((value) => this.byValue.get(value) ?? this.whole);
    if (owners?.every((owner) => owner !== undefined)) return owners;
    if (this.whole) return [this.whole];
    if (possible?.isExact) {
      for (const value of possible.values) if (!this.byValue.has(value)) this.byValue.set(value, node);
    } else if (condition === 1) this.whole = node;
    else if (node.condition && !bindersOf(node)) {
      const spelling = spellingOf(node.condition);
      const same = this.bySpelling.get(spelling);
      if (same) return [same];
      this.bySpelling.set(spelling, node);
    }
    return undefined;
  }
}
