import { buildProduct } from '../../engine/product/build.js';
import type { Product } from '../../engine/product/product.js';
import { MissingEdges } from '../../engine/product/trail.js';
import { quote } from '../../model/quote.js';
import { readPolicy } from '../../formats/read-policy.js';
import type { CompiledController, CompiledModel } from '../../language/program.js';
import { InputError, refuse, type Diagnostic, type Place } from '../../model/diagnostic.js';
import type { Problem } from '../../model/problem.js';
import type { Subject } from '../../model/result.js';
import { fingerprintOf } from '../fingerprint.js';
import type { Target } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import type { Project } from '../project.js';
import { importController, type Imported, type ImportedSource } from './imported-controller.js';
import { describeMissingEdges } from './missing-edges.js';
import { blocksLeftOut, select, type Selection } from './select.js';
import { AppliedSettings, requireOneOf } from './settings.js';

/** A target made concrete: the one path from files to a problem, which every command and the editor share. */
export class Study {
  readonly settings: AppliedSettings;
  readonly model: CompiledModel;
  readonly problem: Problem;
  /** One of these two is set. */
  readonly written?: CompiledController;
  readonly imported?: Imported;
  /** Where a fault that has no line of its own is reported. */
  readonly home: Place;
  private readonly source?: ImportedSource;

  constructor(
    readonly project: Project,
    private readonly target: Target,
    readonly selection: Selection = select(project.program, target),
  ) {
    const { block, controller, model } = selection;
    this.home = (block ?? controller ?? model).place;
    this.settings = new AppliedSettings(block, target.overrides ?? {}, this.home);
    this.model = project.compile(model, this.settings.values.constants);
    const { pomdp } = this.model;
    if (controller?.source.kind === 'written') {
      if ((target.start ?? target.unexpected ?? target.nodeBudget) !== undefined) {
        const message = `--start, --unexpected and --node-budget are for policy files. Edit ${quote(controller.name)} instead.`;
        refuse(BAD_REQUEST, message, controller.place);
      }
      this.written = controller.source.compile(this.model, project);
      this.problem = { ...this.settings.setting(pomdp, project.limits), controller: this.written.controller };
      return;
    }
    this.source = importedSource(target, selection);
    const policy = readPolicy(this.source.file, pomdp, project.files, project);
    const setting = this.settings.setting(pomdp, project.limits, policy.kind === 'graph' ? policy.horizon : undefined);
    const { source } = this;
    this.imported = this.locating(() => importController(policy, source, setting, project));
    const name = controller?.name ?? this.imported.controller.name;
    this.problem = { ...setting, controller: { ...this.imported.controller, name } };
  }

  buildProduct(): Product {
    try {
      return this.locating(() => buildProduct(this.problem, this.project));
    } catch (error) {
      if (!(error instanceof MissingEdges)) throw error;
      const home = this.selection.controller?.place ?? { file: this.source?.file ?? this.home.file };
      throw new InputError(describeMissingEdges(error, this.problem, this.written, home));
    }
  }

  /** Runs engine work, which knows no files, and gives a place to what it refuses. */
  locating<T>(work: () => T, place: Place = this.home): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.diagnostics.map((diagnostic) => ({ ...diagnostic, place: diagnostic.place ?? place })),
      );
    }
  }

  subject(furtherWarnings: readonly Diagnostic[]): Subject {
    const { pomdp, controller, variant, horizon, discount, floor, support, perturbed } = this.problem;
    const { files, program } = this.project;
    const { constants = {} } = this.settings.values;
    const diagnostics = [...files.diagnostics, ...this.model.diagnostics, ...(this.written?.diagnostics ?? [])];
    const visibleNote = 'Fully observed variables reach the controller exactly, and are not perturbed.';
    return {
      name: this.selection.block?.name ?? controller.name,
      file: program.file,
      model: this.selection.model.name,
      controller: controller.name,
      variant,
      objective: pomdp.objective,
      horizon: Number.isFinite(horizon) ? horizon : null,
      discount,
      floor,
      support,
      perturb: perturbed?.map((action) => pomdp.actions[action]),
      constants: Object.keys(constants).length > 0 ? constants : undefined,
      inputs: this.fingerprint(),
      policyBound: this.imported?.policyBound,
      notes: [
        ...(this.imported?.notes ?? []),
        ...(pomdp.visible ? [visibleNote] : []),
        ...blocksLeftOut(program.blocks, this.selection),
      ],
      warnings: [...diagnostics, ...(this.imported?.warnings ?? []), ...furtherWarnings].filter(
        ({ severity }) => severity === 'warning',
      ),
    };
  }

  /** A block run as written gets the fingerprint of its annotation. */
  private fingerprint(): string {
    const { controller, model } = this.selection;
    const { controllerFile, start, unexpected, nodeBudget } = this.target;
    const own = (controller ?? model).inputs();
    const choices = [start, unexpected, nodeBudget];
    const inputs = {
      tokens: choices.some((choice) => choice !== undefined) ? [...own.tokens, JSON.stringify(choices)] : own.tokens,
      files: controllerFile === undefined ? own.files : [...own.files, controllerFile],
    };
    return fingerprintOf(inputs, this.settings.values, this.project.files);
  }
}

function importedSource(target: Target, { controller, model }: Selection): ImportedSource {
  const declared = controller?.source.kind === 'imported' ? controller.source : undefined;
  const file = target.controllerFile ?? declared?.file;
  if (file === undefined) {
    const message = `${quote(model.name)} is only a model. Give a policy for it with --controller FILE, or write a controller in a .leeway file.`;
    refuse(BAD_REQUEST, message, model.place);
  }
  const { start = declared?.start, unexpected = declared?.unexpected, nodeBudget } = target;
  requireOneOf('place for unexpected observations', unexpected, ['stay', 'restart']);
  if (nodeBudget !== undefined && !(Number.isInteger(nodeBudget) && nodeBudget >= 1)) {
    refuse(BAD_REQUEST, 'The node budget must be a whole number from 1.');
  }
  return { file, start, unexpected, nodeBudget };
}
