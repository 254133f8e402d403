import { Engine, type SearchOptions, type Witnessed } from '../../engine/engine.js';
import { bothValues } from '../../engine/explain/both-values.js';
import { WitnessModel } from '../../engine/explain/witness.js';
import { RangesTooWide } from '../../engine/out-of-reach.js';
import { buildProduct } from '../../engine/product/build.js';
import type { Product } from '../../engine/product/product.js';
import { MissingEdges } from '../../engine/product/trail.js';
import { quote } from '../../model/quote.js';
import { readPolicy } from '../../formats/read-policy.js';
import type { CompiledController } from '../../language/program.js';
import type { Witness } from '../../engine/search/brackets.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import type { Controller } from '../../model/controller.js';
import type { WorkContext } from '../../model/limits.js';
import { InputError, refuse, reworded, wordingOf, type Place } from '../../model/diagnostic.js';
import type { Allowance, Problem } from '../../model/problem.js';
import { describeBoth, modelOfLead, withRival, type BothValues, type RivalHeader } from '../../model/rival.js';
import type { StudyRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import { OpenFile, type Observer } from '../files/open-file.js';
import { importController, type Imported, type ImportedSource } from './imported-controller.js';
import { describeMissingEdges } from './missing-edges.js';
import type { Rival } from './rival.js';
import { select, type Declarations } from './select.js';
import { ModelStudy } from './model-study.js';
import { FEW_STATES, type OnDemand } from './reached-model.js';
import { hasSeparateTransitions, SEPARATE_TRANSITIONS } from './separate-rows.js';
import { requireOneOf } from './settings.js';
import { adviceOn } from './thin-data.js';
import { advice, joinWords, optionName, worded } from '../../model/audience.js';

/** One controller of a study, on its own. */
export interface Contender {
  readonly controller: Controller;
  readonly written?: CompiledController;
  readonly imported?: Imported;
  /** That of a finite-horizon policy. */
  readonly horizon?: number;
  /** It stands in for the places of a policy's nodes. */
  readonly home: Place;
}

/** A request made concrete: the one path from files to a problem, which every command and the editor share. */
export class Study extends ModelStudy {
  readonly problem: Problem;
  /** One of these two is set. */
  readonly written?: CompiledController;
  readonly imported?: Imported;
  /** The block's controller, and then its rival if it has one. `problem.controller` holds the nodes of both, in this order. */
  readonly contenders: readonly Contender[];
  private builtEngine?: Engine;
  private nominalValues?: BothValues;

  constructor(
    opened: OpenFile,
    request: StudyRequest,
    declarations: Declarations = select(opened.program, request),
    private readonly onDemand?: OnDemand,
  ) {
    super(opened, request, declarations, onDemand);
    const own = this.ownContender();
    const rival = this.rival && this.rivalContender(this.rival);
    [this.written, this.imported] = [own.written, own.imported];
    this.contenders = rival ? [own, rival] : [own];
    const horizons = this.contenders.flatMap(({ horizon }) => horizon ?? []);
    const setting = this.setting(horizons.length > 0 ? Math.min(...horizons) : undefined);
    this.problem = rival
      ? { ...setting, pomdp: modelOfLead(setting.pomdp), controller: withRival(own.controller, rival.controller) }
      : { ...setting, controller: own.controller };
  }

  private ownContender(): Contender {
    const { request, declarations } = this;
    const { controller } = declarations;
    if (controller?.source.kind !== 'written')
      return this.importPolicy(importedSource(request, declarations), controller?.name, controller?.place);
    const forPolicies = this.rival && !this.rival.declaration ? undefined : (request.unexpected ?? request.nodeBudget);
    if ((request.start ?? forPolicies) !== undefined) {
      const [start, unexpected, budget] = ['start', 'unexpected', 'node-budget'].map((name) => optionName(name));
      const message = worded`${start}, ${unexpected} and ${budget} are for policy files. Edit ${quote(controller.name)} instead.`;
      refuse(BAD_REQUEST, message, controller.place);
    }
    const written = controller.source.compile(this.model, this.opened);
    return { controller: written.controller, written, home: controller.place };
  }

  /** A declared rival is taken as it is declared. A policy file heeds the request, but for the start. */
  private rivalContender({ name, declaration, source }: Rival): Contender {
    if (source.kind === 'imported') {
      const asked = declaration ? source : policyChoices(source.file, { ...this.request, start: undefined });
      return this.importPolicy(asked, name, declaration?.place);
    }
    const written = source.compile(this.model, this.opened);
    return { controller: { ...written.controller, name }, written, home: declaration?.place ?? this.home };
  }

  private importPolicy(given: ImportedSource, name?: string, home: Place = { file: given.file }): Contender {
    const { opened } = this;
    const source = { ...given, audience: opened.audience };
    const pomdp = this.declaredPomdp;
    const policy = readPolicy(source.file, pomdp, opened.files, opened);
    const horizon = policy.kind === 'graph' ? policy.horizon : undefined;
    const asked = this.setting(horizon);
    // A goal asks about the policy as it is, which was solved for the model's rewards.
    const solved = { ...asked, pomdp, discount: this.settings.values.discount ?? pomdp.discount ?? asked.discount };
    const imported = this.locating(() => importController(policy, source, { asked, solved }, opened));
    return { controller: { ...imported.controller, name: name ?? imported.controller.name }, imported, horizon, home };
  }

  /** For questions about the controller as it is. Its model may have no rows for what that controller cannot reach. */
  static async open(request: StudyRequest, observer: Observer<never> = {}): Promise<Study> {
    const opened = await OpenFile.open(request, observer);
    opened.requireSound();
    return new Study(opened, request, select(opened.program, request), { wholeUpTo: FEW_STATES });
  }

  /**
   * The problem with another controller, whose tables cover all that it reaches if any observation can follow any action.
   * States may be numbered anew. Throws an `InputError` if those rows have a fault or pass a limit.
   */
  problemUnderOpenSupport(controller: Controller, context: WorkContext): Problem {
    if (!this.model.isPartial || !this.onDemand) return { ...this.problem, controller };
    const onDemand = { ...this.onDemand, widenedFor: controller };
    const widened = new ModelStudy(this.opened.within(context), this.request, this.declarations, onDemand);
    const setting = widened.setting();
    return { ...setting, pomdp: controller.rival ? modelOfLead(setting.pomdp) : setting.pomdp, controller };
  }

  /** Its first use builds the product and finds the nominal value. */
  get engine(): Engine {
    return (this.builtEngine ??= this.locating(() => new Engine(this.problem, this.opened, this.buildProduct())));
  }

  /** With a rival: what both are worth under the nominal model, as figures and in words. */
  get comparison(): { readonly rival: RivalHeader; readonly note: string } | undefined {
    const { pomdp, controller } = this.problem;
    if (!controller.rival || !pomdp.lead) return undefined;
    const nominal = (this.nominalValues ??= bothValues(this.engine, WitnessModel.nominal(this.engine)) as BothValues);
    const rival = { name: controller.rival.name, objective: pomdp.lead.between, nominal };
    const both = describeBoth({ controller: controller.name, goal: pomdp.success }, rival, nominal);
    const note = `With the nominal model, ${both}. The lead is the difference in favour of ${controller.name}, when both face the same fixed model.`;
    return { rival, note: hasSeparateTransitions(this.problem) ? `${note} ${SEPARATE_TRANSITIONS}` : note };
  }

  get options(): Pick<SearchOptions<never>, 'tolerance' | 'timeout'> {
    const { tolerance, timeout } = this.settings.values;
    return { tolerance, timeout };
  }

  buildProduct(): Product {
    try {
      return this.locating(() => buildProduct(this.problem, this.opened));
    } catch (error) {
      if (!(error instanceof MissingEdges)) throw error;
      throw new InputError(describeMissingEdges(error, this.problem, (node) => this.ownerOf(node)));
    }
  }

  /** Whose a node of `problem.controller` is, and its number there. */
  ownerOf(node: number): Contender & { readonly node: number } {
    const [own, rival] = this.contenders;
    const { length } = own.controller.nodes;
    return node < length ? { ...own, node } : { ...rival, node: node - length };
  }

  admissibleDelta(onProgress?: SearchOptions<DeltaOutcome>['onProgress']): Witnessed<DeltaOutcome> {
    return this.withAllowance((allowance) => this.engine.admissibleDelta(allowance, { ...this.options, onProgress }));
  }

  /** Runs engine work that may find the threshold out of reach. Where ranges are the cause, says what to measure; and with a rival, both values. */
  withAllowance<T>(work: (allowance: Allowance) => T): T {
    const { engine, settings } = this;
    return this.locating(() => {
      try {
        return work(settings.allowance());
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const [refusal] = error.diagnostics;
        const more = [
          error instanceof RangesTooWide ? adviceOn(error, engine, this) : undefined,
          refusal.missed && this.comparison?.note,
        ].filter((words) => words !== undefined);
        if (more.length === 0) throw error;
        throw new InputError([reworded(refusal, joinWords([wordingOf(refusal), ...more], ' '))]);
      }
    }, settings.placeOf('allowance'));
  }

  /** The worst case at `delta`; without one, at the admissible δ. */
  witnessAt(delta: number | undefined): Witness {
    if (delta === undefined) return this.admissibleDelta().witness;
    return this.locating(() => this.engine.worstValue(delta, this.options)).witness;
  }
}

function importedSource(request: StudyRequest, { controller, model }: Declarations): ImportedSource {
  const declared = controller?.source.kind === 'imported' ? controller.source : undefined;
  const file = request.controllerFile ?? declared?.file;
  if (file === undefined) {
    const first = advice({ command: 'Give a policy for it with --controller FILE', editor: 'Solve it' });
    const message = worded`${quote(model.name)} is only a model. ${first}, or write a controller in a .leeway file.`;
    refuse(BAD_REQUEST, message, model.place);
  }
  return policyChoices(file, request, declared);
}

function policyChoices(file: string, request: StudyRequest, declared?: ImportedSource): ImportedSource {
  const { start = declared?.start, unexpected = declared?.unexpected, nodeBudget } = request;
  requireOneOf('place for unexpected observations', unexpected, ['stay', 'restart']);
  if (nodeBudget !== undefined && !(Number.isInteger(nodeBudget) && nodeBudget >= 1)) {
    refuse(BAD_REQUEST, 'The node budget must be a whole number from 1.');
  }
  return { file, start, unexpected, nodeBudget };
}
