import { nodeValues, evaluateNominal } from '../../../engine/values/nominal.js';
import { MissingEdges } from '../../../engine/product/trail.js';
import type { Product } from '../../../engine/product/product.js';
import { ENDLESS_SUM } from '../../../engine/rules.js';
import type { BlockDeclaration, CompiledController, ControllerDeclaration } from '../../../language/program.js';
import type { Diagnostic } from '../../../model/diagnostic.js';
import { signOf } from '../../../model/pomdp.js';
import { readRival } from '../../../model/rival.js';
import { constantsAt, pointsOf, sweepUnder } from '../../../model/sweep.js';
import type { ControllerSummary } from '../../requests.js';
import type { OpenFile } from '../../files/open-file.js';
import { NOT_CONVERGED } from '../../rules.js';
import { headerOf } from '../../study/header.js';
import { modelFor, type OnDemand } from '../../study/reached-model.js';
import { AppliedSettings, NEARLY_UNDISCOUNTED } from '../../study/settings.js';
import { Study } from '../../study/study.js';
import { keyOf, type DiagnosticSet } from './diagnostic-set.js';
import { firstNodes, type CheckRequest, type GraphedController } from './first-nodes.js';

const MOST_NODE_VALUES = 2000;

interface Usage {
  readonly written: CompiledController;
  readonly nodes: Uint8Array;
  readonly edges: Uint8Array;
}

/** Checks one controller on its own and under each block that uses it. */
export class ControllerCheck {
  /** By the model's constants, since they may change the nodes. */
  private readonly usages = new Map<string, Usage>();

  constructor(
    private readonly opened: OpenFile,
    private readonly request: CheckRequest,
    private readonly controller: ControllerDeclaration,
    private readonly found: DiagnosticSet,
  ) {}

  private get onDemand(): OnDemand | undefined {
    const { wholeUpTo } = this.request;
    return wholeUpTo === undefined ? undefined : { wholeUpTo };
  }

  /** As a rival it is checked with another's block, and may use other parts there. */
  private get isRival(): boolean {
    const { blocks } = this.opened.program;
    return blocks.some(({ settings: { beats } }) => beats && readRival(beats).name === this.controller.name);
  }

  run(): ControllerSummary | undefined {
    const blocks = this.opened.program.blocks.filter(({ controller }) => controller === this.controller);
    // Whether a policy fits is for its blocks to say, as they may change the model.
    const summary = this.found.attempt(
      () => this.summarise(blocks),
      (diagnostic) => (diagnostic.code !== NOT_CONVERGED.code || blocks.length === 0 ? diagnostic : []),
    );
    const allChecked = blocks.map((block) => this.checkBlock(block)).every(Boolean);
    if (summary && allChecked && !this.isRival && this.opened.program.controllers.includes(this.controller))
      this.found.add(this.unusedParts());
    return summary;
  }

  /** A controller that only blocks with short horizons use may lack edges, so with blocks it is they that decide. */
  private summarise(blocks: readonly BlockDeclaration[]): GraphedController {
    const { opened, controller, request } = this;
    const { constants } = request.overrides ?? {};
    const declarations = { model: controller.model, controller };
    const settings = new AppliedSettings(declarations, { constants }, controller.place);
    const { objective, discount: own } = modelFor(opened, declarations, settings, this.onDemand).pomdp;
    const discount = request.overrides?.discount ?? own;
    // A policy is judged by its discount, which a block may be the one to give.
    const solvedWith = request.overrides?.discount ?? blocks.at(0)?.settings.discount ?? own;
    const isPolicy = controller.source.kind === 'imported';
    const overrides = { constants, discount: Math.min((isPolicy ? solvedWith : discount) ?? 1, NEARLY_UNDISCOUNTED) };
    const study = new Study(opened, { ...request, overrides }, declarations, this.onDemand);
    const { problem, written, imported } = study;
    this.found.add([...(written?.diagnostics ?? []), ...(imported && blocks.length === 0 ? imported.warnings : [])]);
    const { nodes } = problem.controller;
    const graph = request.withGraphs && { graph: firstNodes(problem) };
    const summary = {
      name: controller.name,
      place: controller.place,
      nodes: nodes.length,
      objective,
      nodeValues: [],
      ...graph,
    };
    if (blocks.length === 0 && !this.isRival) this.recordUsage(study, study.buildProduct());
    // The model's own goal asks for another value than that of its discounted rewards.
    if (discount === undefined || problem.horizon < Infinity || study.goalStates) return summary;
    try {
      const solution = study.locating(() => evaluateNominal({ ...problem, discount }, opened));
      if (!Number.isFinite(solution.value)) return summary;
      const sign = signOf(problem.pomdp);
      this.recordUsage(study, solution.product);
      const values = nodeValues(solution, nodes.length)
        .map((figures, node) => ({ ...figures, node }))
        .filter(({ visits }) => visits > 0)
        .sort((a, b) => b.visits - a.visits)
        .slice(0, written ? MOST_NODE_VALUES : 0)
        .map(({ node, visits, value }) => ({
          name: nodes[node],
          place: written?.nodePlace(node) ?? controller.place,
          visits,
          value: sign * value + 0,
        }));
      return { ...summary, nominalValue: sign * solution.value + 0, nodeValues: values };
    } catch (error) {
      if (error instanceof MissingEdges) return summary;
      throw error;
    }
  }

  private checkBlock(block: BlockDeclaration): boolean {
    const { opened, controller, found } = this;
    // A swept block is checked at its first point. Other points may meet the threshold, and use other nodes.
    const { overrides } = this.request;
    const sweep = sweepUnder(block.settings, overrides);
    const constants = { ...overrides?.constants, ...(sweep && constantsAt(pointsOf(sweep)[0])) };
    const request = sweep ? { ...this.request, overrides: { ...overrides, constants } } : this.request;
    const checked = found.attempt(
      () => {
        const study = new Study(opened, request, { model: controller.model, controller, block }, this.onDemand);
        const { engine } = study;
        found.add(headerOf(study).warnings);
        this.recordUsage(study, engine.product);
        if (!sweep && study.settings.hasAllowance) study.withAllowance((allowance) => engine.thresholdFor(allowance));
        return !sweep;
      },
      // Such a block is sound, and runs with --horizon or --discount.
      (diagnostic) => (diagnostic.code === ENDLESS_SUM.code ? { ...diagnostic, severity: 'warning' } : diagnostic),
    );
    return checked === true;
  }

  private recordUsage({ written, settings }: Study, product: Product): void {
    if (!written) return;
    const key = JSON.stringify(settings.values.constants);
    const { nodes, next } = written.controller;
    const usage = this.usages.get(key) ?? {
      written,
      nodes: new Uint8Array(nodes.length),
      edges: new Uint8Array(next.length),
    };
    this.usages.set(key, usage);
    // A rival's nodes and edges come after these.
    for (const node of product.nodeOf.subarray(0, product.pairCount)) if (node < nodes.length) usage.nodes[node] = 1;
    product.takenEdges.subarray(0, next.length).forEach((taken, edge) => (usage.edges[edge] |= taken));
  }

  /** What no use of the controller reaches. */
  private unusedParts(): readonly Diagnostic[] {
    const [first = [], ...others] = [...this.usages.values()].map(({ written, nodes, edges }) =>
      written.unusedParts(nodes, edges),
    );
    const keys = others.map((diagnostics) => new Set(diagnostics.map(keyOf)));
    return first.filter((diagnostic) => keys.every((set) => set.has(keyOf(diagnostic))));
  }
}
