// What an editor has room for: a line of lenses, and a notification.
import { describe, expect, test } from 'vitest';
import { summaryOf } from '../../../server/editor/long-message.js';
import { phrasesOfMiss, phrasesOfRun } from '../../../server/features/headlines.js';
import { joinPhrases } from '../../../src/model/phrases.js';
import { fixture } from '../../cli/support.js';
import { eventually, LspClient } from '../lsp-client.js';
import { COIN } from '../models.js';

/** What is left of 100 characters beside Annotate, Report and Harden. */
const ROOM = 71;

describe('a lens', () => {
  const RUN = {
    status: 'certified',
    delta: 0.012345,
    deltaUpper: 0.012346,
    objective: 'reward',
    goal: { reach: 'home' },
    nominalValue: 0.99999994,
    worstValue: 0.9999999,
    threshold: 0.9999999,
    warnings: [],
  };
  const openZeros = { status: 'certified', delta: 0.00012345, deltaUpper: 0.00012346 };
  const counts = { supportedValue: 0.99999992, confidence: 0.95 };
  const open = { status: 'bounded', deltaUpper: 0.023456, shortfall: 'timeout' };
  const whole = { delta: 1, deltaUpper: 1, reason: 'even the worst sensor allowed meets the threshold' };
  const doubt = (kind) => ({ warnings: [{ code: `counts/${kind}` }] });

  test.each([
    [{}, 'δ = 0.01234 · chance of failure 6e-8 → 1e-7'],
    [counts, 'δ = 0.01234 beyond the 95% ranges · chance of failure 6e-8 → 1e-7'],
    [{ openZeros }, 'δ = 0.01234 · δ = 0.0001234 if the zeros can rise: see support open'],
    [{ ...counts, openZeros }, 'δ = 0.01234 beyond the 95% ranges · δ = 0.0001234 if zeros can rise'],
    [{ ...open, openZeros }, 'δ in [0.01234, 0.02346] · δ = 0.0001234 if zeros can rise · timed out'],
    [{ ...open, ...counts, delta: 0 }, 'δ in [0, 0.02346] beyond the 95% ranges · nothing proved · timed out'],
    [
      { hasUncheckedZeros: true, policyBound: 19.37 },
      'δ = 0.01234 · chance of failure 6e-8 → 1e-7 · zeros not checked',
    ],
    [{ ...counts, ...doubt('direction') }, 'δ = 0.01234 beyond the 95% ranges · but see the warning on the table'],
    [doubt('rounded'), 'δ = 0.01234 · chance of failure 6e-8 → 1e-7'],
    [whole, 'δ = 1 · even the worst sensor allowed meets the threshold'],
    [
      { ...whole, openZeros: { ...openZeros, withSupportOpen: openZeros } },
      'δ = 1 · the worst allowed case passes · δ = 0.0001234 with support open',
    ],
    [{ ...whole, ...counts, openZeros }, 'δ = 1 beyond the 95% ranges · δ = 0.0001234 if zeros can rise'],
  ])('keeps every caveat within its room: %j', (more, title) => {
    expect(joinPhrases(phrasesOfRun({ ...RUN, ...more } as never), ROOM)).toBe(title);
    expect(title.length).toBeLessThanOrEqual(ROOM);
  });

  test('grows past its room before it drops a caveat', () => {
    expect(joinPhrases(phrasesOfRun({ ...RUN, ...counts, openZeros, ...doubt('pooled') } as never), ROOM)).toBe(
      'δ = 0.01234 beyond the 95% ranges · see the warning · less if zeros can rise',
    );
  });

  test('keeps a missed threshold, and gives up what it would take', () => {
    const needs = { status: 'bounded', delta: 0.2, deltaLower: 0.1 };
    const missed = { nominalValue: 627999, value: 627999, threshold: 640000, needs };
    expect(joinPhrases(phrasesOfMiss(missed as never), ROOM)).toBe(
      'misses the threshold: 627999 < 640000 · hover for what it needs',
    );
  });

  test('fits 100 characters with its actions, and its tooltip has the rest', async () => {
    const text = COIN.replace(/observe look when heads.*\n.*/, 'observe look -> counts from "m.csv"');
    const files = { 'coin.leeway': text, 'm.csv': ',saw_heads,saw_tails\nheads,40,0\ntails,0,40\n' };
    const client = await LspClient.start({ files, options: { reportPanel: true } });
    await client.open('coin.leeway');
    await eventually(() => client.titles('coin.leeway')).toContain('δ = 0.2962');
    const line = (await client.lenses('coin.leeway')).slice(-4).map(({ command }) => command);
    expect(line.map(({ title }) => title).join(' | ')).toBe(
      'δ = 0.2962 beyond the 95% confidence ranges · value 1 → 0.6 | Annotate | Report | Harden',
    );
    // The least chance is 0.0125^(1 / 40).
    expect(line[0].tooltip).toContain('With 95% confidence the value is at least 0.8962');
  });
});

describe('a long message', () => {
  const long = (word) => `${word} `.repeat(40).trim();

  test('says what its summary leaves out', () => {
    const warnings = [{ message: long('first') }, { message: long('second') }];
    expect(summaryOf('Answer.', { warnings, notes: ['Note.'] })).toBe(
      `Answer. ${long('first')} Click Details for 1 more warning and 1 note.`,
    );
    expect(summaryOf('Answer.', { warnings: [], notes: ['Note.'] })).toBe('Answer. Note.');
  });

  test('goes whole to any client, and in parts to one that can show them', async () => {
    const told = [];
    const clients = await Promise.all([{}, { longMessages: true }].map((options) => LspClient.start({ options })));
    for (const client of clients) {
      client.connection.onNotification('leeway/longMessage', (message) => told.push(message));
      await client.open('z.leeway', fixture('misleads/zeros.leeway'));
      await client.execute('leeway.simulate', { uri: client.uri('z.leeway'), name: 'Default', delta: 0.1 });
    }
    expect(told).toEqual([expect.objectContaining({ summary: expect.stringMatching(/^Default: simulated cost/) })]);
    expect(clients.map(({ messages }) => messages)).toEqual([[told[0].paragraphs.join(' ')], []]);
  });
});
