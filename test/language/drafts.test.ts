// First drafts by people who had not read the manual. Each must come to pass by its messages and fixes alone.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { check } from '../../src/analysis/tasks/check/check.js';
import { applied } from './check.js';

const FOLDER = resolve('test/fixtures/drafts');

/** Where only the writer knows what is meant: a piece of the message, and the edit that does as it says. */
type Answer = readonly [says: string, written: string | RegExp, meant: string];

interface Way {
  readonly answers?: readonly Answer[];
  /** Pieces of the text that passes. */
  readonly leaves: readonly string[];
}

/** The log tells obstacles from a clear road, which the drafts' model does not know of. */
const FOR_THE_LOG: readonly Answer[] = [
  ["has no observation 'obstacle'", /\bdetected\b/g, 'obstacle'],
  ["has no observation 'clear'", /\bmissed\b/g, 'clear'],
  // The file is sound by now, but this detector is not as good as its block asks.
  ['Relax the threshold', /value >= .*/, 'value >= 0.8'],
];

const WAYS: Record<string, Way> = {
  'bridge-draft.leeway': {
    answers: [["a plain number, such as 'value <= 700'", 'cost <= Threshold', 'value <= 7000']],
    leaves: [
      'discount 0.961538',
      'transition any -> probabilities from "deterioration.csv"',
      'observe visual -> probabilities from "visual.csv"',
      'observe drone when CS2 -> { CS1: 0.1, CS2: 0.78, CS3: 0.12,',
      'cost any when state(CS5): 400',
      'nothing -> if t + 1 <= k then year[t + 1] else look',
      '{ CS3, CS4, CS5 -> fix,',
      'drift sensor, transitions',
    ],
  },
  'counter-controller-draft.leeway': {
    answers: FOR_THE_LOG,
    leaves: ['var speed: 0..5', 'node count[0..2]: if count >= 2 then brake else cruise -> if obstacle then'],
  },
  'counter-controller-try2.leeway': {
    answers: [['instead of a variable', '  var count = 0\n', ''], ...FOR_THE_LOG],
    leaves: ['start count[0]', '{ obstacle -> count[min(count + 1, 2)], clear -> count[0] }'],
  },
  'counter-controller-try5.leeway': { answers: FOR_THE_LOG, leaves: ['node seen[n in 2..2]'] },
  'ecology-draft.leeway': {
    leaves: ['  horizon 30\n', 'survey, do_nothing', '{ seen: p_detect, not_seen: rest }', 'reward manage: -18784'],
  },
  'else-edge.leeway': { leaves: ['else -> year[t + 1] }'] },
  'horizon-needs-controller.leeway': { leaves: ['  horizon 30\n}'] },
  'two-sensors.leeway': { leaves: ['counts { counts {'] },
  'fraud-draft.leeway': {
    answers: [
      [
        "'{ score[k] when k >= 2",
        /-> if score.*/,
        '{ score[k] when k >= 4 -> strikes[n + 1], else -> strikes[n - 1] }',
      ],
    ],
    leaves: ['observations score[1..5]', '{ score[1]: 0.7, score[2]: 0.2,', 'cost block_card: 15', 'value <= 700'],
  },
  'irrigation-draft.leeway': {
    answers: [['Relax the threshold', '250', '200']],
    leaves: ['horizon 60\n', '{ probe[1]: 0.8, probe[2]: 0.2 }', 'else day[day + 1]', 'else -> check }'],
  },
  'sepsis-draft.leeway': {
    answers: [
      [
        'two sensors at one step',
        /lactate\[\{.*([^]*)counts \{ lactate.*([^]*)lactate\[high\]/,
        'seen[{normal, high}][{no, yes}]$1seen[counts { normal: 90, high: 10 }][counts { no: 80, yes: 20 }]$2seen[high][f]',
      ],
      ['A controller has no variables', '  var alarms: 0..2 = 0\n', ''],
    ],
    leaves: ['{well, early_sepsis, shock}\n  var treated: bool', 'terminal when', 'value >= 80%'],
  },
};

async function mended(name: string, answers: readonly Answer[]): Promise<string> {
  const file = resolve(FOLDER, name);
  let text = readFileSync(file, 'utf8');
  const left = [...answers];
  for (let round = 0; round < 30; round++) {
    const { diagnostics } = await check({ file, unsaved: { [file]: text } });
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (errors.length === 0) {
      expect(left).toEqual([]);
      return text;
    }
    const own = errors.filter(({ place }) => place?.file === file);
    const { message, fixes = [] } = own.find(({ code }) => code === 'syntax/unexpected') ?? own[0];
    if (left.length > 0 && message.includes(left[0][0])) {
      const [, written, meant] = left.shift()!;
      text = text.replace(written, meant);
    } else {
      expect(fixes.length, `${message}\n${text}`).toBeGreaterThan(0);
      text = applied(text, fixes[0]);
    }
  }
  throw new Error(`The fixes go round in circles:\n${text}`);
}

test.each(readdirSync(FOLDER).filter((name) => name.endsWith('.leeway')))(
  '%s',
  async (name) => {
    const { answers = [], leaves } = WAYS[name];
    const text = await mended(name, answers);
    for (const piece of leaves) expect(text).toContain(piece);
  },
  60_000,
);
