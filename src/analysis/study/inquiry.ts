import { Engine, type Witnessed, type SearchOptions } from '../../engine/engine.js';
import type { DeltaOutcome } from '../../model/outcome.js';
import type { Subject } from '../../model/result.js';
import type { Target } from '../requests.js';
import { Project, type Observer } from '../project.js';
import { Study } from './study.js';
import { warnAbout } from './warnings.js';

/** A study with its engine: the product is built, and the nominal value known. */
export class Inquiry {
  readonly engine: Engine;
  readonly subject: Subject;

  constructor(readonly study: Study) {
    const product = study.buildProduct();
    this.engine = study.locating(() => new Engine(study.problem, study.project, product));
    this.subject = study.subject(warnAbout(study, this.engine));
  }

  static async open(target: Target, observer: Observer<never>): Promise<Inquiry> {
    const project = await Project.open(target, observer);
    project.requireSound();
    return new Inquiry(new Study(project, target));
  }

  get options(): Pick<SearchOptions<never>, 'tolerance' | 'timeout'> {
    const { tolerance, timeout } = this.study.settings.values;
    return { tolerance, timeout };
  }

  admissibleDelta(onProgress?: SearchOptions<DeltaOutcome>['onProgress']): Witnessed<DeltaOutcome> {
    const { study, engine } = this;
    const search = (): Witnessed<DeltaOutcome> =>
      engine.admissibleDelta(study.settings.allowance(), { ...this.options, onProgress });
    return study.locating(search, study.settings.placeOf('allowance'));
  }

  /** The worst case at `delta`; without one, at the admissible δ. */
  witnessAt(delta: number | undefined): Witnessed<unknown>['harm'] {
    return (
      delta === undefined
        ? this.admissibleDelta()
        : this.study.locating(() => this.engine.worstValue(delta, this.options))
    ).harm;
  }
}
