import type { LangiumDocument } from 'langium';
import type { ModelSummary, NodeValue } from '../../src/analysis/requests.js';
import type { GraphedController } from '../../src/analysis/tasks/check/first-nodes.js';
import type { Place } from '../../src/model/diagnostic.js';
import type { RuleSensitivity } from '../../src/model/explanation.js';
import type { RunResult } from '../../src/model/result.js';

/** The sensitivities of one robustness block's result. */
export interface BlockSensitivities {
  readonly block: string;
  readonly objective: 'reward' | 'cost';
  /** The rules in the document asked about, the most harmful first. */
  readonly rules: readonly RuleSensitivity[];
}

/**
 * What background work has learnt about a document, for hover and inlay hints. Every answer is for the present text,
 * places included: it is empty until there is one.
 */
export interface AssistSources {
  /** These three take the place of a declaration's name, in any open file. */
  modelAt(place: Place): ModelSummary | undefined;
  controllerAt(place: Place): GraphedController | undefined;
  resultAt(place: Place): RunResult | undefined;
  nodeValues(document: LangiumDocument): readonly NodeValue[];
  /** One entry for each block, in any open file, whose result bears on rules of this document. */
  ruleSensitivities(document: LangiumDocument): readonly BlockSensitivities[];
}
