import { isDeepStrictEqual } from 'node:util';
import type { LangiumDocument } from 'langium';
import { contradictedAnnotation, contradictedBySweep } from '../../src/analysis/tasks/annotation.js';
import { unmetRequirement } from '../../src/analysis/tasks/requirement.js';
import type { CheckResult, ControllerSummary, ModelSummary, NodeValue } from '../../src/analysis/requests.js';
import type { Diagnostic, Place } from '../../src/model/diagnostic.js';
import type { RuleSensitivity } from '../../src/model/explanation.js';
import type { RunResult } from '../../src/model/result.js';
import { atPoints, gathered, type SweepResult } from '../../src/model/sweep-result.js';
import type { AssistSources, BlockSensitivities } from '../assist/sources.js';
import type { BackgroundChecks } from './background-checks.js';
import { fileOf, uriOf } from '../documents/places.js';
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

  /** The check's, and then each block's. They may lie in the files that it imports, and may repeat each other. */
  diagnosticsOf(snapshot: Snapshot): (readonly Diagnostic[])[] {
    const checked = this.checks.resultOf(snapshot)?.diagnostics ?? snapshot.diagnostics;
    const checkedMessages = new Set(checked.map(({ message }) => message));
    const isNew = ({ message }: Diagnostic): boolean => !checkedMessages.has(message);
    return [checked, ...snapshot.blocks.map((block) => this.blockDiagnostics(block).filter(isNew))];
  }

  modelAt(place: Place): ModelSummary | undefined {
    return this.checkOf(place)?.models.find((model) => isDeepStrictEqual(model.place, place));
  }

  controllerAt(place: Place): ControllerSummary | undefined {
    return this.checkOf(place)?.controllers.find((controller) => isDeepStrictEqual(controller.place, place));
  }

  resultAt(place: Place): RunResult | undefined {
    const blocks = this.snapshots.current(uriOf(place.file))?.blocks;
    const block = blocks?.find(({ declaration }) => isDeepStrictEqual(declaration.place, place));
    return block && this.runs.stateOf(block).known?.result;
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

  private checkOf({ file }: Place): CheckResult | undefined {
    const snapshot = this.snapshots.current(uriOf(file));
    return snapshot && this.checks.resultOf(snapshot);
  }

  private blockDiagnostics(block: OpenBlock): Diagnostic[] {
    const { known, swept, refusal = [] } = this.runs.stateOf(block);
    const { place } = block.declaration;
    const found = [
      block.staleAnnotation,
      known && contradictedAnnotation(block.declaration, known.result),
      known && unmetRequirement(block.declaration, known.result),
      ...(swept ? sweepDiagnostics(block, swept.found) : []),
      ...refusal.map((diagnostic) => ({ ...diagnostic, place: diagnostic.place ?? place })),
    ];
    return found.filter((diagnostic) => diagnostic !== undefined);
  }
}

/** One for each kind of refusal. They stand on the `sweep` line, as a result outlives the places that it was found with. */
function sweepDiagnostics({ declaration }: OpenBlock, found: SweepResult): (Diagnostic | undefined)[] {
  const place = declaration.settingPlaces.sweep ?? declaration.place;
  const kinds = gathered(found.points, ({ refusal = [] }) => refusal.slice(0, 1).map(({ code }) => code));
  const refusals = kinds.flatMap(({ where }) =>
    (where[0].refusal ?? []).slice(0, 1).map(({ code, severity, message }) => {
      const others = where.length > 1 ? ` The report shows this point and ${where.length - 1} more like it.` : '';
      return { code, severity, place, message: `${atPoints([where[0]])}: ${message}${others}` };
    }),
  );
  return [contradictedBySweep(declaration, found), unmetRequirement(declaration, found), ...refusals];
}

/** A result outlives changes of layout. The rules are then the same and in the same order, but have moved. */
function relocatedRules(known: KnownResult, block: OpenBlock): RuleSensitivity[] {
  return (known.result.explanation?.rules ?? []).flatMap((rule) => {
    const place = block.rulePlaces[known.rulePlaces.findIndex((before) => isDeepStrictEqual(before, rule.place))];
    return place ? { ...rule, place } : [];
  });
}
