import type { Fix } from '../../model/diagnostic.js';
import type * as ast from '../generated/ast.js';
import { dimensionAt, endsOf, targetOf, usedName, type Head } from '../names/lookup.js';
import { BAD_COUNTS, BAD_OUTCOME, BAD_PROBABILITY_RANGE, REPEATED_REST } from '../rules.js';
import { addPrime, endOfName, fix, replaceSpan } from '../syntax/edits.js';
import { TWO_SENSORS } from '../syntax/measured-mistakes.js';
import { partOf, spanOf } from '../syntax/places.js';
import { asOutcome, drawOf, isRandom } from './draws.js';
import { typeTable } from './table.js';
import { BOOL, INT, REAL, Reads, UNKNOWN, typeOfIndex, typeOfVariable, type Type } from './type.js';
import { CONSTANT_SITE, type Site, type Typing } from './typing.js';

const SIZE_SITE: Site = { may: Reads.nothing, subject: 'A size or a range' };
const HEAD_SITE: Site = { may: Reads.nothing, subject: "An index in a rule's list of actions" };
const COUNT_SITE: Site = { may: Reads.nothing, subject: 'A count' };
const CONTROLLER_SITE: Site = {
  may: Reads.nothing,
  subject: 'A controller',
  onObservation:
    "A node chooses its action before it observes. Read the observation after '->' or in an edge's 'when', and go to another node from there.",
};
const EDGE_SITE: Site = { may: Reads.observation, subject: 'A controller' };
export const GOAL_SITE: Site = { may: Reads.state, subject: 'A goal' };
export const REWARD_SITE: Site = { may: Reads.all, subject: 'A reward' };

interface OutcomeSite extends Site {
  readonly kind: 'initial' | 'transition' | 'observe';
  /** In a draw, the type of the variable or the index. */
  readonly drawn?: Type;
}

export function typeModel(model: ast.Model, typing: Typing): void {
  for (const declaration of [...model.constants, ...model.definitions]) typing.declaration(declaration);
  for (const { value } of model.discounts) typing.expect(value, REAL, { ...CONSTANT_SITE, subject: 'The discount' });
  for (const { value } of model.horizons) typing.expect(value, INT, { ...CONSTANT_SITE, subject: 'The horizon' });
  for (const { condition } of model.goals) typing.expect(condition, BOOL, GOAL_SITE);
  for (const { sizes } of [...model.lists.flatMap((list) => list.items), ...model.variables]) {
    for (const size of sizes) if (size.$type === 'Dimension') typing.interval(size, SIZE_SITE);
  }
  for (const { range } of model.variables) if (range) typing.interval(range, SIZE_SITE);
  for (const { condition } of model.terminals)
    typing.expect(condition, BOOL, { may: Reads.state, subject: '`terminal`' });
  for (const { outcome } of model.initials) {
    typeOutcome(outcome, { kind: 'initial', may: Reads.nothing, subject: 'This part of `initial`' }, typing);
  }
  for (const rule of model.rules) {
    const site = { kind: rule.kind, may: Reads.state, subject: `This ${rule.kind} rule` };
    typeHead(rule, HEAD_SITE, site, typing);
    typeOutcome(rule.outcome, site, typing);
  }
  for (const reward of model.rewards) {
    typeHead(reward, HEAD_SITE, REWARD_SITE, typing);
    typing.expect(reward.value, REAL, REWARD_SITE);
  }
}

export function typeController(controller: ast.Controller, typing: Typing): void {
  for (const declaration of [...controller.constants, ...controller.definitions]) typing.declaration(declaration);
  for (const { node } of controller.starts) typeDecision(node, CONTROLLER_SITE, typing);
  for (const node of controller.nodes) {
    for (const index of node.indices) typing.interval(endsOf(index), CONTROLLER_SITE);
    typeDecision(node.action, CONTROLLER_SITE, typing);
    if (node.next) typeDecision(node.next, EDGE_SITE, typing);
    for (const edge of node.edges) {
      typeHead(edge, CONTROLLER_SITE, EDGE_SITE, typing);
      typeDecision(edge.next, EDGE_SITE, typing);
    }
  }
}

function typeDecision(node: ast.Decision, site: Site, typing: Typing): void {
  if (node.$type === 'Member') return void typing.member(node, site);
  typing.expect(node.condition, BOOL, site);
  typeDecision(node.yes, site, typing);
  typeDecision(node.no, site, typing);
}

function typeHead(head: Head, indexSite: Site, site: Site, typing: Typing): void {
  for (const pattern of head.patterns) typing.member(pattern, indexSite, true);
  if (head.condition) typing.expect(head.condition, BOOL, site);
}

function typeOutcome(node: ast.Outcome, site: OutcomeSite, typing: Typing): void {
  switch (node.$type) {
    case 'Stay':
      if (site.kind !== 'transition')
        typing.report(BAD_OUTCOME, node, '`stay` is allowed only as the outcome of a transition.');
      return;
    case 'Member':
      if (site.kind === 'observe' && node.indices.some(isRandom)) return typeReadings(node, site, typing);
      typing.member(node, site);
      return;
    case 'DrawnValue':
      if (isRandom(node.value)) return typeOutcome(asOutcome(node.value), site, typing);
      typing.expect(node.value, site.drawn ?? UNKNOWN, site);
      return;
    case 'Branch':
      typing.expect(node.condition, BOOL, site);
      typeOutcome(node.yes, site, typing);
      return typeOutcome(node.no, site, typing);
    case 'Uniform':
      for (const choice of node.choices) typeChoice(choice, site, typing);
      return node.condition && typeCandidates(node.condition, site, typing);
    case 'Distribution':
      return typeDistribution(node, site, typing);
    case 'Counts':
      return typeCounts(node, site, typing);
    case 'TableFile':
      return typeTable(node, site, typing);
    case 'Update':
      return typeUpdate(node, site, typing);
  }
}

/** An observation whose indices are drawn, each on its own. */
function typeReadings(node: ast.Member, site: OutcomeSite, typing: Typing): void {
  typing.countIndices(node, (targetOf(node) as ast.Item | undefined)?.sizes.length);
  for (const index of node.indices)
    typeOutcome(asOutcome(index), { ...site, drawn: typeOfIndex(dimensionAt(index)) }, typing);
}

function typeLoops(loops: readonly ast.Loop[], site: Site, typing: Typing): void {
  typing.loops(loops, site, { may: Reads.nothing, subject: 'The range of this `for`, unlike its `when`,' });
}

function typeChoice({ loops, outcome }: ast.Choice | ast.Entry, site: OutcomeSite, typing: Typing): void {
  typeLoops(loops, site, typing);
  typeOutcome(outcome, site, typing);
}

function typeCandidates(condition: ast.Expression, site: OutcomeSite, typing: Typing): void {
  const may = Reads.state | (site.kind === 'observe' ? Reads.observation : Reads.next);
  const { type, reads } = typing.expect(condition, BOOL, { may, subject: 'This condition' });
  if (type !== BOOL || site.kind === 'initial' || reads !== Reads.state) return;
  const advice =
    site.kind === 'observe'
      ? 'Name the observations that the condition should select.'
      : "Mark the next state with a prime, as in x'.";
  typing.report(
    BAD_OUTCOME,
    condition,
    `This condition reads only the present state, so it cannot select among the outcomes. ${advice}`,
  );
}

function typeDistribution(node: ast.Distribution, site: OutcomeSite, typing: Typing): void {
  let hasRest = false;
  for (const entry of node.entries) {
    typeChoice(entry, site, typing);
    if (entry.range) typeRange(entry, entry.range, site, typing);
    if (entry.probability) typing.expect(entry.probability, REAL, site);
    else if (hasRest || entry.loops.length > 0) {
      const message =
        'Only one entry can be `rest`. To share the remaining probability evenly, write `uniform { … }: rest`.';
      typing.reportAt(REPEATED_REST, entry, partOf(entry, 'rest'), message);
    } else hasRest = true;
  }
}

function typeRange(entry: ast.Entry, range: ast.Interval, site: OutcomeSite, typing: Typing): void {
  if (entry.rest) {
    const message =
      '`rest` cannot have its own range, because its range follows from the other entries. Put the ranges on those entries, or replace `rest` with a number.';
    typing.report(BAD_PROBABILITY_RANGE, range, message);
  }
  for (const end of [range.low, range.high]) typing.expect(end, REAL, site);
}

function removeRange(entry: ast.Entry, range: ast.Interval): Fix {
  const { end: offset } = entry.probability ? spanOf(entry.probability) : partOf(entry, 'rest');
  return fix(
    'Remove the range, and treat the probability as exact',
    replaceSpan(entry, { offset, end: spanOf(range).end }, ''),
  );
}

function typeCounts(node: ast.Counts, site: OutcomeSite, typing: Typing): void {
  for (const entry of node.entries) {
    const { loops, outcome, probability, range } = entry;
    typing.loops(loops, COUNT_SITE);
    const isCountable = outcome.$type === 'Member' || outcome.$type === 'Counts' || site.drawn !== undefined;
    if (isCountable || site.kind !== 'observe') typeOutcome(outcome, site, typing);
    else
      typing.report(BAD_COUNTS, outcome, 'Each count must belong to a single observation. Name that observation here.');
    if (probability) typing.expect(probability, REAL, COUNT_SITE);
    else
      typing.reportAt(
        BAD_COUNTS,
        entry,
        partOf(entry, 'rest'),
        '`rest` cannot be used with counts, because their total is not known. Write the count as a number.',
      );
    if (range)
      typing.report(
        BAD_COUNTS,
        range,
        'A count cannot have a range, because Leeway computes the ranges from the counts.',
        [removeRange(entry, range)],
      );
  }
}

function typeUpdate(node: ast.Update, site: OutcomeSite, typing: Typing): void {
  if (site.kind === 'observe') {
    return typing.report(
      BAD_OUTCOME,
      node,
      `An observe rule gives an observation. It cannot set variables.${node.assignments.length > 1 ? ` ${TWO_SENSORS}` : ''}`,
    );
  }
  for (const assignment of node.assignments) {
    typeLoops(assignment.loops, site, typing);
    typing.member(assignment, site);
    const variable = targetOf(assignment);
    const drawn = variable ? typeOfVariable(variable) : UNKNOWN;
    const draw = drawOf(assignment);
    if (draw) typeOutcome(draw, { ...site, drawn }, typing);
    else typing.expect(assignment.value as ast.Expression, drawn, site);
    if (site.kind === 'transition' && !assignment.primed) reportMissingPrime(assignment, typing);
  }
}

function reportMissingPrime(assignment: ast.Assignment, typing: Typing): void {
  const span = { offset: partOf(assignment, 'target').offset, end: endOfName(assignment) };
  const message = `An update sets the next value, which is written with a prime: ${usedName(assignment)}'.`;
  typing.reportAt(BAD_OUTCOME, assignment, span, message, [fix('Add the prime', addPrime(assignment))]);
}
