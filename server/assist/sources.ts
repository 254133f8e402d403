import type { LangiumDocument } from 'langium';
import type { NodeValue } from '../../src/analysis/requests.js';
import type { RuleSensitivity } from '../../src/model/explanation.js';

/** The sensitivities of one robustness block's result. */
export interface BlockSensitivities {
  readonly block: string;
  readonly objective: 'reward' | 'cost';
  /** The `observe` rules in the document asked about, the most harmful first. */
  readonly rules: readonly RuleSensitivity[];
}

/**
 * What background work has learnt about a document, for hover and inlay hints. Every answer is for the present text,
 * places included: it is empty until there is one.
 */
export interface AssistSources {
  nodeValues(document: LangiumDocument): readonly NodeValue[];
  /** One entry for each block, in any open file, whose result bears on rules of this document. */
  ruleSensitivities(document: LangiumDocument): readonly BlockSensitivities[];
}
