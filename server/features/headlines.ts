// What a lens and a hover say in one line.
import type { ControllerSummary, ModelSummary } from '../../src/analysis/requests.js';
import { NOTHING_MOVES } from '../../src/analysis/rules.js';
import { DOUBTFUL_MARK, HEADING_DISAGREES, POOLED_GROUPS, UNTOLD_DIRECTION } from '../../src/formats/rules.js';
import { counted } from '../../src/model/counts.js';
import { describeMiss, formatAnswer, formatDelta, formatValue, nounOf } from '../../src/model/figures.js';
import { formatNeeds } from '../../src/model/miss-figures.js';
import type { Miss } from '../../src/model/miss.js';
import type { Shortfall } from '../../src/model/outcome.js';
import { percentOf } from '../../src/model/percent.js';
import type { OpenZeros, RunResult } from '../../src/model/result.js';
import { formatValues, provesNothing } from '../../src/model/scale.js';
import { formatOpenZeros } from '../../src/model/zero-figures.js';
import type { Phrase } from '../../src/model/phrases.js';

const SHORTFALLS: Record<Shortfall, string[]> = {
  running: ['searching…'],
  timeout: ['time limit reached', 'timed out'],
  stopped: ['stopped'],
  precision: ['limit of precision', 'precision limit'],
};

/** After one of these warnings, δ may be far too large for the system that the table was taken from. */
const DOUBTS_ON_TABLES = [POOLED_GROUPS, UNTOLD_DIRECTION, HEADING_DISAGREES, DOUBTFUL_MARK];

/** A caveat on δ may be shortened, but only the values and what is good news may be left out. */
export function phrasesOfRun(result: RunResult): Phrase[] {
  const { reason, warnings, openZeros, hasUncheckedZeros, policyBound, shortfall } = result;
  const isIdle = warnings.some(({ code }) => code === NOTHING_MOVES.code);
  const inShort = result.varied ? 'no varied constant matters' : 'but see the warning';
  return [
    { forms: answerForms(result), yields: 3 },
    { forms: [formatValues(result), provesNothing(result) ? 'nothing proved' : ''], yields: 2 },
    reason && isIdle ? { forms: [reason, inShort] } : [],
    reason && !isIdle ? { forms: [reason, 'the worst allowed case passes', ''], yields: 1 } : [],
    caveatOnTables([result]),
    openZeros ? { forms: zeroForms(openZeros) } : [],
    hasUncheckedZeros && !shortfall ? { forms: ['zeros not checked'] } : [],
    policyBound === undefined ? [] : { forms: [`policy's own bound ${formatValue(policyBound)}`, ''], yields: 4 },
    shortfall ? { forms: SHORTFALLS[shortfall], yields: 3 } : [],
  ].flat();
}

export function caveatOnTables(results: readonly RunResult[]): Phrase[] {
  const codes = new Set(results.flatMap(({ warnings }) => warnings.map(({ code }) => code)));
  const isInDoubt = DOUBTS_ON_TABLES.some(({ code }) => codes.has(code));
  return isInDoubt ? [{ forms: ['but see the warning on the table', 'see the warning'] }] : [];
}

function answerForms(result: RunResult): string[] {
  const { supportedValue, confidence } = result;
  const answer = formatAnswer(result);
  if (supportedValue === undefined) return [answer];
  if (confidence === undefined) return [`${answer} beyond the ranges`];
  return ['confidence ranges', 'ranges'].map((ranges) => `${answer} beyond the ${percentOf(confidence)}% ${ranges}`);
}

function zeroForms(openZeros: OpenZeros): string[] {
  const shorter = openZeros.withSupportOpen ? [] : [`${formatDelta(openZeros)} if zeros can rise`];
  return [formatOpenZeros(openZeros), ...shorter, 'less if zeros can rise'];
}

export function phrasesOfMiss(missed: Miss): Phrase[] {
  const needs = missed.needs ? [{ forms: [formatNeeds(missed), 'hover for what it needs', ''] }] : [];
  return [{ forms: [describeMiss(missed)] }, ...needs];
}

export function describeModel({ states, actions, observations }: ModelSummary): string {
  return [counted(states, 'state'), counted(actions, 'action'), counted(observations, 'observation')].join(' · ');
}

export function describeController({ nodes, objective, nominalValue }: ControllerSummary): string {
  if (nominalValue === undefined) return counted(nodes, 'node');
  return `${counted(nodes, 'node')} · nominal ${nounOf({ objective })} ${formatValue(nominalValue)}`;
}
