import { resolve } from 'node:path';
import type { StudyRequest } from '../src/analysis/requests.js';

export function timed<T>(work: () => T): [result: T, milliseconds: number] {
  const start = performance.now();
  const result = work();
  return [result, performance.now() - start];
}

export function quantile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1];
}

/** Median times of several pieces of work, which take turns so that they meet the same machine. */
export function medianTimes(rounds: number, ...works: (() => unknown)[]): number[] {
  const samples = Array.from({ length: rounds }, () => works.map((work) => timed(work)[1]));
  return works.map((_, index) =>
    quantile(
      samples.map((round) => round[index]),
      0.5,
    ),
  );
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000
    ? `${Number(milliseconds.toPrecision(2))} ms`
    : `${Number((milliseconds / 1000).toPrecision(3))} s`;
}

export function ratio(numerator: number, denominator: number): string {
  return `${Number((numerator / denominator).toPrecision(2)).toLocaleString('en-US')}×`;
}

export function peakMegabytes(): number {
  return Math.round(process.resourceUsage().maxRSS / 1024);
}

/** `constant` is "name=value". */
export function exampleRequest(example: string, name: string, constant: string): StudyRequest {
  return {
    file: resolve(`examples/${example}.leeway`),
    name,
    overrides: { constants: Object.fromEntries([constant.split('=')]) },
  };
}
