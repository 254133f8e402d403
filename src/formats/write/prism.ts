import { LEAST_PROBABILITY, type IntervalChain } from '../../model/interval-chain.js';
import type { Limits } from '../../model/limits.js';
import { Output, type Written } from './output.js';
import { shellWord } from './shell-word.js';

/** At its default tolerance PRISM stops while its result is still far off, and so seems to refute a true bound. */
const PRECISE = '-epsilon 1e-13 -maxiters 10000000';

export const PRISM_EXTENSIONS = ['.tra', '.lab', '.srew', '.props'] as const;

/** PRISM's explicit files for an interval DTMC, by extension. */
export function writePrism(chain: IntervalChain, limits: Limits): Record<(typeof PRISM_EXTENSIONS)[number], Written> {
  const { rewards, offsets, targets, lower, upper } = chain;
  const [transitions, labels, stateRewards, property] = [1, 2, 3, 4].map(() => new Output(limits));
  transitions.line(`${rewards.length} ${targets.length}`);
  stateRewards.line(`${rewards.length} ${rewards.filter((reward) => reward > 0).length}`);
  rewards.forEach((reward, state) => {
    if (reward > 0) stateRewards.line(`${state} ${reward}`);
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
      const least = lower[edge] > 0 ? lower[edge] : Math.min(LEAST_PROBABILITY, upper[edge]);
      transitions.line(`${state} ${targets[edge]} [${least},${upper[edge]}]`);
    }
  });
  if (lower.includes(0) && chain.withoutZeros === undefined) {
    transitions.warn(
      `PRISM has no lower bound of 0, so those became ${LEAST_PROBABILITY}. Its result is off by about that share of the rewards, a step.`,
    );
  }
  if (chain.withoutZeros !== undefined) {
    transitions.warn(
      `PRISM has no lower bound of 0, so those became ${LEAST_PROBABILITY}, and that changes the answer: PRISM's is ${chain.withoutZeros}. ` +
        'Here an observation or a transition can vanish altogether, which keeps runs from ending. Export a smaller δ, or give a floor.',
    );
  }
  for (const line of ['0="init" 1="deadlock" 2="end"', '0: 0', `${rewards.length - 1}: 2`]) labels.line(line);
  property.line(`// ${mappingOf(chain)}`);
  property.line(`R${chain.seeks === 'least' ? 'min' : 'max'}=? [ F "end" ]`);
  return {
    '.tra': transitions.finish(),
    '.lab': labels.finish(),
    '.srew': stateRewards.finish(),
    '.props': property.finish(),
  };
}

export function mappingOf({ noun, sign, offset }: IntervalChain): string {
  return `worst ${noun} = ${sign < 0 ? `${offset + 0} - result` : `result ${offset < 0 ? '+' : '-'} ${Math.abs(offset)}`}`;
}

/** A sentence, and then the command that checks the files called `stem`. */
export function prismAdvice(stem: string): string[] {
  const path = stem.startsWith('-') ? `./${stem}` : stem;
  const [model, property] = [`${path}.tra,lab,srew`, `${path}.props`].map(shellWord);
  // PRISM takes what follows a colon for options, unless the colon is a drive's.
  const canBeNamed = model !== undefined && !/:(?!\\)/.test(path);
  const lead = canBeNamed
    ? 'Run it'
    : 'Rename the files to chain.tra and so on, as no command can hold this name, and run it';
  return [
    `${lead} with these flags, without which it stops too early to agree:`,
    `prism -importmodel ${canBeNamed ? `${model} ${property}` : 'chain.tra,lab,srew chain.props'} ${PRECISE}`,
  ];
}
