import { AstUtils, type AstNode } from 'langium';
import { cached } from '../../src/language/cached.js';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { syntaxOf, textOf } from '../../src/language/syntax/places.js';
import type { Sensitivity } from '../../src/model/explanation.js';
import { formatValue } from '../../src/model/figures.js';
import type { AssistSources } from './sources.js';
import { codeSpan, oneLine } from './markdown.js';

const DIGITS = 3;

/** How much one rule, or the start, matters to one robustness block. */
export interface Rate extends Sensitivity {
  readonly block: string;
  readonly objective: 'reward' | 'cost';
  readonly isSteady?: boolean;
}

export function ratesByRule(file: SourceFile, sources: AssistSources): (rule: AstNode) => readonly Rate[] {
  const byOffset = new Map<number, Rate[]>();
  for (const { block, objective, rules } of sources.ruleSensitivities(AstUtils.getDocument(file))) {
    for (const { place, atZero, atDelta, isSteady } of rules) {
      const offset = place.range ? textOf(file).offsetAt(place.range.start) : -1;
      cached(byOffset, offset, () => []).push({ block, objective, atZero, atDelta, isSteady });
    }
  }
  return (rule) => byOffset.get(syntaxOf(rule).offset) ?? [];
}

/** In Markdown. */
export function describeRates(rates: readonly Rate[]): string {
  const lines = rates.map(({ block, objective, atZero, atDelta, isSteady }) => {
    if (isSteady)
      return `- ${codeSpan(oneLine(block))} has no sensitivity to this rule, because the rule stays within its own ranges at every δ.`;
    const rate = `${objective === 'cost' ? 'adds a cost of' : 'loses'} **${formatValue(atZero, DIGITS)}** per unit of δ`;
    return `- ${codeSpan(oneLine(block))} ${rate} at δ = 0, and **${formatValue(atDelta, DIGITS)}** at the admissible δ.`;
  });
  return `Sensitivity to this rule:\n\n${lines.join('\n')}`;
}

/** The first block's rate at its admissible δ, as plain text. VS Code cuts a line's hints at 43 characters. */
export function summariseRates([{ block, objective, atZero, atDelta, isSteady }]: readonly Rate[]): string {
  if (isSteady) return `no drift in ${oneLine(block, 10)}`;
  // A rule that has done all its harm before the admissible δ must not seem harmless.
  const isSpent = atDelta === 0 && atZero > 0;
  const rate = `${objective === 'cost' ? 'costs' : 'loses'} ${formatValue(isSpent ? atZero : atDelta, DIGITS)} per δ`;
  return `${isSpent ? 'at first ' : ''}${rate} in ${oneLine(block, 10)}`;
}
