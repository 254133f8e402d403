// Follows the grammar one token at a time.
import type { GrammarAST } from 'langium';

/** The parts of a rule that our grammar uses. */
export type Element =
  | GrammarAST.Action
  | GrammarAST.Alternatives
  | GrammarAST.Assignment
  | GrammarAST.CrossReference
  | GrammarAST.Group
  | GrammarAST.Keyword
  | GrammarAST.RuleCall;

/** A part of a rule, with the calls that have led into that rule. */
interface Visit {
  readonly element: GrammarAST.AbstractElement;
  readonly caller?: Visit;
}

/** A place where the grammar takes a token. */
export interface Step extends Visit {
  /** A keyword, or one of the terminals `ID`, `NUMBER` and `STRING`. */
  readonly token: string;
}

export function firstSteps(element: GrammarAST.AbstractElement, caller?: Visit): Step[] {
  const part = element as Element;
  switch (part.$type) {
    case 'Action':
      return [];
    case 'Alternatives':
      return part.elements.flatMap((each) => firstSteps(each, caller));
    case 'Group':
      return firstOfSequence(part.elements, caller);
    case 'Assignment':
      return firstSteps(part.terminal, caller);
    case 'CrossReference':
      return [{ element, caller, token: 'ID' }];
    case 'Keyword':
      return [{ element, caller, token: part.value }];
    case 'RuleCall': {
      const rule = part.rule.ref as GrammarAST.ParserRule | GrammarAST.InfixRule | GrammarAST.TerminalRule;
      if (rule.$type === 'TerminalRule') return [{ element, caller, token: rule.name }];
      return firstSteps(rule.$type === 'InfixRule' ? rule.call : rule.definition, { element, caller });
    }
  }
}

/** Those of the innermost rule come first. */
export function stepsAfter({ element, caller }: Visit): Step[] {
  const parent = element.$container as
    Element | GrammarAST.ParserRule | GrammarAST.InfixRule | GrammarAST.InfixRuleOperatorList;
  const again = element.cardinality === '*' || element.cardinality === '+' ? firstSteps(element, caller) : [];
  const afterRule = (): Step[] => (caller ? stepsAfter(caller) : []);
  switch (parent.$type) {
    case 'ParserRule':
      return [...again, ...afterRule()];
    case 'InfixRule': {
      const operators = parent.operators.precedences.flatMap((level) => level.operators);
      return [...operators.flatMap((operator) => firstSteps(operator, caller)), ...afterRule()];
    }
    case 'InfixRuleOperatorList':
      return firstSteps(parent.$container.$container.call, caller);
    default: {
      const rest = parent.$type === 'Group' ? parent.elements.slice(parent.elements.indexOf(element) + 1) : [];
      const beyond = rest.some(isRequired) ? [] : stepsAfter({ element: parent, caller });
      return [...again, ...firstOfSequence(rest, caller), ...beyond];
    }
  }
}

function firstOfSequence(parts: readonly GrammarAST.AbstractElement[], caller?: Visit): Step[] {
  return parts.slice(0, parts.findIndex(isRequired) + 1 || parts.length).flatMap((part) => firstSteps(part, caller));
}

function isRequired({ $type, cardinality }: GrammarAST.AbstractElement): boolean {
  return $type !== 'Action' && cardinality !== '?' && cardinality !== '*';
}
