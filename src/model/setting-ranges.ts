import { quote } from './quote.js';

const isProbability = (value: number): boolean => value >= 0 && value <= 1;

const RANGES = {
  loss: { accepts: (value: number) => value >= 0, wanted: 'at least 0' },
  threshold: { accepts: () => true, wanted: 'a finite number' },
  horizon: { accepts: (value: number) => Number.isInteger(value) && value >= 1, wanted: 'a whole number from 1' },
  discount: { accepts: isProbability, wanted: 'from 0 to 1' },
  floor: { accepts: isProbability, wanted: 'from 0 to 1' },
  tolerance: { accepts: (value: number) => value >= 1e-12 && value <= 0.1, wanted: 'from 1e-12 to 0.1' },
  timeout: { accepts: (value: number) => value > 0, wanted: 'more than 0 seconds' },
  gap: { accepts: isProbability, wanted: 'from 0 to 1, or to 100%' },
  nodes: { accepts: (value: number) => Number.isInteger(value) && value >= 1, wanted: 'a whole number from 1' },
  delta: { accepts: isProbability, wanted: 'from 0 to 1' },
};

export type NumericSetting = keyof typeof RANGES;

/** What is wrong with a number given for a setting, as a sentence; nothing when it is fine. */
export function settingProblem(name: NumericSetting, value: number): string | undefined {
  const { accepts, wanted } = RANGES[name];
  return Number.isFinite(value) && accepts(value) ? undefined : `The ${name} must be ${wanted}, not ${value}.`;
}

/** Likewise for a word. A misspelt one must not pass for the default. */
export function wordProblem(name: string, word: string, words: readonly string[]): string | undefined {
  return words.includes(word)
    ? undefined
    : `The ${name} must be one of ${words.join(', ')}, not ${quote(String(word))}.`;
}
