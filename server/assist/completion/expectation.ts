import type { IToken } from 'chevrotain';
import { BUILTINS } from '../../../src/language/names/builtins.js';
import { endsOperand, isCloser, isName, isOpener, unquoted, type Statement } from '../sketch.js';

/** What kind of thing comes next. `fresh` is a name that the user makes up. */
export type Slot =
  | 'fresh'
  | 'type'
  | 'expression'
  | 'probability'
  | 'draw'
  | 'outcome'
  | 'variable'
  | 'constant'
  | 'action'
  | 'observation'
  | 'edge'
  | 'node'
  | 'visible';

export interface Expectation {
  /** Absent after a complete operand. */
  readonly slot?: Slot;
  /** Keywords that fit here besides. */
  readonly words: readonly string[];
  /** Indices and parameters in scope. */
  readonly locals: readonly string[];
  readonly depth: number;
}

/** The line itself, or an open bracket in it. */
interface Frame {
  readonly opener: string;
  /** The slot after a comma. */
  readonly first: Slot;
  readonly takesLoops: boolean;
  slot: Slot;
  locals: string[];
  /** The slot to return to after a loop's colon. */
  looping?: Slot;
  readonly branches: { readonly slot: Slot; next: 'then' | 'else' }[];
}

const FIRST_SLOTS: Readonly<Record<string, Slot>> = {
  initial: 'outcome',
  transition: 'action',
  observe: 'action',
  reward: 'action',
  cost: 'action',
  perturb: 'action',
  start: 'node',
  with: 'constant',
  discount: 'expression',
};

const SECOND_WORDS: Readonly<Record<string, readonly string[]>> = {
  transition: ['any'],
  observe: ['any'],
  reward: ['any'],
  cost: ['any'],
  terminal: ['when'],
  support: ['open', 'closed'],
  require: ['delta'],
};

/** What may follow the start of a line. Any tokens will do. */
export function expectationAfter(statement: Statement): Expectation {
  const reader = new Reader(statement[0].image);
  for (let index = 1; index < statement.length; index++) reader.read(statement, index);
  return reader.expectation(statement);
}

function frame(opener: string, slot: Slot, takesLoops = false): Frame {
  return { opener, first: slot, takesLoops, slot, locals: [], branches: [] };
}

function takesLoops(before: IToken, opener: string, slot: Slot): boolean {
  if (slot !== 'expression') return slot === 'outcome' || slot === 'variable';
  return opener === '(' ? BUILTINS[before.image]?.kind === 'aggregate' : !endsOperand(before);
}

class Reader {
  private readonly frames: Frame[];

  constructor(private readonly keyword: string) {
    this.frames = [frame('', FIRST_SLOTS[keyword] ?? 'fresh')];
  }

  private get top(): Frame {
    return this.frames[this.frames.length - 1];
  }

  read(statement: Statement, index: number): void {
    const token = statement[index];
    if (isOpener(token)) this.open(statement[index - 1], token.image);
    else if (isCloser(token)) this.frames.length = Math.max(1, this.frames.length - 1);
    else if (isName(token) && token.image !== 'in') this.noteLocal(statement, index);
    else this.top.slot = this.slotAfter(token.image);
  }

  expectation(statement: Statement): Expectation {
    const last = statement[statement.length - 1];
    const common = { locals: this.frames.flatMap(({ locals }) => locals), depth: this.frames.length - 1 };
    if (statement.length === 1) return { ...common, slot: this.top.slot, words: SECOND_WORDS[this.keyword] ?? [] };
    if (last.image === 'observed') return { ...common, slot: 'observation', words: [] };
    const isElseEdge = last.image === 'else' && this.top.slot === 'edge';
    if (isElseEdge || (endsOperand(last) && last.image !== 'in')) return { ...common, words: this.wordsAfter(last) };
    const { takesLoops, first, slot } = this.top;
    const mayLoop = takesLoops && slot === first && /^[([{,:]$/.test(last.image);
    return { ...common, slot, words: mayLoop ? ['for'] : [] };
  }

  private open(before: IToken, opener: string): void {
    const slot = this.slotWithin(opener);
    this.frames.push(frame(opener, slot, takesLoops(before, opener, slot)));
  }

  private slotWithin(opener: string): Slot {
    const { slot } = this.top;
    if (opener === '[') return slot === 'fresh' && this.keyword === 'node' ? 'fresh' : 'expression';
    if (opener === '(') return slot === 'outcome' ? 'variable' : slot === 'fresh' ? 'fresh' : 'expression';
    if (this.keyword === 'node') return 'edge';
    return slot === 'outcome' ? 'outcome' : slot === 'type' ? 'fresh' : 'expression';
  }

  private slotAfter(word: string): Slot {
    const { top } = this;
    switch (word) {
      case ',':
        if (top.slot !== 'action' && top.slot !== 'edge') top.locals = [];
        return top.first;
      case ':':
        return this.slotAfterColon();
      case '->':
        return this.keyword === 'node' ? 'node' : 'outcome';
      case '=':
        return top.first === 'variable' ? 'draw' : 'expression';
      case 'when':
        return this.keyword === 'start' ? 'visible' : 'expression';
      case 'for':
        top.looping = top.slot;
        return 'fresh';
      case 'if':
        top.branches.push({ slot: top.slot === 'outcome' ? 'outcome' : 'expression', next: 'then' });
        return 'expression';
      case 'then': {
        const branch = top.branches.at(-1);
        if (branch) branch.next = 'else';
        return branch?.slot ?? top.slot;
      }
      case 'else':
        return top.branches.pop()?.slot ?? top.slot;
      default:
        return word === 'in' || /^(type|probability|draw)$/.test(top.slot) ? 'expression' : top.slot;
    }
  }

  private slotAfterColon(): Slot {
    const { looping, opener } = this.top;
    this.top.looping = undefined;
    if (looping) return looping;
    if (opener === '{') return 'probability';
    return this.keyword === 'node' ? 'action' : this.keyword === 'var' ? 'type' : 'expression';
  }

  private noteLocal(statement: Statement, index: number): void {
    const { slot, opener, looping } = this.top;
    const outer = this.frames.at(-2);
    const name = unquoted(statement[index].image);
    const isWholeIndex = statement[index - 1].image === '[' && statement.at(index + 1)?.image === ']';
    if (slot === 'fresh' && looping) this.top.locals.push(name);
    else if (slot === 'fresh' && opener !== '{') outer?.locals.push(name);
    else if (isWholeIndex && (outer?.slot === 'action' || outer?.slot === 'edge')) outer.locals.push(name);
  }

  private wordsAfter(last: IToken): string[] {
    const { slot, first, opener, looping, branches } = this.top;
    const pending = branches.slice(-1).map(({ next }) => next);
    if (slot === 'fresh') return looping || opener === '[' ? ['in'] : [];
    if (slot === 'edge' || (first === 'action' && slot === 'action' && this.keyword !== 'perturb')) return ['when'];
    if (slot === 'outcome') return last.image === 'uniform' ? ['when', ...pending] : pending;
    if (!/^(expression|probability|draw)$/.test(slot) || last.image === 'rest') return [];
    return [...pending, ...(looping ? ['when'] : []), 'and', 'or'];
  }
}
