import type { WorkContext } from '../../model/limits.js';
import type * as ast from '../generated/ast.js';
import { sourcesOf } from '../workspace/sources.js';
import type { ImportedStates } from '../workspace/stand-ins.js';
import type { Value } from './code.js';
import { Frame, type Axis } from './frame.js';
import { namedDomain } from './layout.js';
import { Scope } from './scope.js';

/** Lets a condition read the state of another tool's model. */
export class ImportedScope extends Scope {
  private readonly states: ImportedStates;
  private readonly stateFrame: Frame;

  constructor(model: ast.Model, context: WorkContext) {
    super(model, new Map(), context);
    this.states = sourcesOf(model).importedStates(model);
    const { variables } = this.states;
    const domains = variables.map(([{ values }]) => {
      const names = values.map(({ name }) => name);
      return { ...namedDomain(names), symbols: names.map((name) => this.symbol(name)) };
    });
    // A state's own name reads the first axis, as in a flat model. Its digit is the whole key: see `load`.
    const whole = { size: Number.MAX_SAFE_INTEGER, low: 0, show: String };
    const axes = [whole, ...domains].map((domain): Axis => ({ name: '', domain, stride: 1 }));
    const axesOf = variables.flatMap((names, index) => names.map((variable) => [variable, index + 1] as const));
    this.stateFrame = new Frame(axes, new Map(axesOf));
  }

  override get frame(): Frame {
    return this.stateFrame;
  }

  override membersOf(family: ast.Listed): Value {
    return this.states.list.items.indexOf(family as ast.Item);
  }

  /** `key` is the state's number in the file. */
  override load(key: number): void {
    this.frame.load(key);
    this.frame.values[0] = key;
  }
}
