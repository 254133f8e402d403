import { isDeepStrictEqual } from 'node:util';
import type { LangiumDocument } from 'langium';
import { unmetRequirement } from '../../src/analysis/tasks/requirement.js';
import type { NodeValue } from '../../src/analysis/requests.js';
import type { Diagnostic } from '../../src/model/diagnostic.js';
import type { RuleSensitivity } from '../../src/model/explanation.js';
import type { AssistSources, BlockSensitivities } from '../assist/sources.js';
import type { BackgroundChecks } from './background-checks.js';
import { fileOf } from '../documents/places.js';
import type { KnownResult } from './result-cache.js';
import type { Runs } from './runs.js';
import type { OpenBlock, Snapshot } from '../documents/snapshot.js';
import type { SnapshotStore } from '../documents/snapshot-store.js';

/** What checks and searches have found that holds for the present text. */
export class CurrentResults implements AssistSources {
  constructor(
    private readonly snapshots: SnapshotStore,
    private readonly checks: BackgroundChecks,
    private readonly runs: Runs,
  ) {}

  /** They may lie in the files that it imports, and may repeat each other. */
  diagnosticsOf(snapshot: Snapshot): Diagnostic[] {
    const checked = this.checks.resultOf(snapshot)?.diagnostics ?? snapshot.diagnostics;
    const checkedMessages = new Set(checked.map(({ message }) => message));
    const ofBlocks = snapshot.blocks.flatMap((block) => this.blockDiagnostics(block));
    return [...checked, ...ofBlocks.filter(({ message }) => !checkedMessages.has(message))];
  }

  nodeValues(document: LangiumDocument): readonly NodeValue[] {
    const snapshot = this.snapshots.current(document.uri.toString());
    const controllers = (snapshot && this.checks.resultOf(snapshot)?.controllers) ?? [];
    return controllers.flatMap(({ nodeValues }) => nodeValues).filter(({ place }) => place.file === snapshot?.file);
  }

  ruleSensitivities(document: LangiumDocument): readonly BlockSensitivities[] {
    const file = fileOf(document.uri.toString());
    return this.snapshots
      .allCurrent()
      .flatMap(({ blocks }) => blocks)
      .flatMap((block) => {
        const { known } = this.runs.stateOf(block);
        if (!known) return [];
        const rules = relocatedRules(known, block).filter(({ place }) => place.file === file);
        return rules.length > 0 ? { block: block.declaration.name, objective: known.result.objective, rules } : [];
      });
  }

  private blockDiagnostics(block: OpenBlock): Diagnostic[] {
    const { known, refusal = [] } = this.runs.stateOf(block);
    const { place } = block.declaration;
    const found = [
      block.staleAnnotation,
      known && unmetRequirement(block.declaration, known.result),
      ...refusal.map((diagnostic) => ({ ...diagnostic, place: diagnostic.place ?? place })),
    ];
    return found.filter((diagnostic) => diagnostic !== undefined);
  }
}

/** A result outlives changes of layout. The rules are then the same and in the same order, but have moved. */
function relocatedRules(known: KnownResult, block: OpenBlock): RuleSensitivity[] {
  return (known.result.explanation?.rules ?? []).flatMap((rule) => {
    const place = block.sensorRules[known.sensorRules.findIndex((before) => isDeepStrictEqual(before, rule.place))];
    return place ? { ...rule, place } : [];
  });
}
