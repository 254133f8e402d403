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
      `PRISM does not accept a lower bound of 0, so such bounds became ${LEAST_PROBABILITY}. For each step, PRISM's result is off by about that fraction of the rewards.`,
    );
  }
  if (chain.withoutZeros !== undefined) {
    transitions.warn(
      `PRISM does not accept a lower bound of 0, so such bounds became ${LEAST_PROBABILITY}. This changes the answer, and PRISM's answer is ${chain.withoutZeros}. ` +
        'At this δ, the probability of an observation or a transition can fall to 0, which prevents runs from ending. Export a smaller δ, or give a floor.',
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
    ? 'Run PRISM'
    : 'This file name cannot be used in a command, so rename the files to chain.tra and so on. Then run PRISM';
  return [
    `${lead} with these flags, or it will stop too early to agree with Leeway:`,
    `prism -importmodel ${canBeNamed ? `${model} ${property}` : 'chain.tra,lab,srew chain.props'} ${PRECISE}`,
  ];
}
