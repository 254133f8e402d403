import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../server/editor/settings.js';
import { DEFAULT_LIMITS } from '../../../src/model/limits.js';

const { activationEvents, contributes, capabilities } = JSON.parse(readFileSync('package.json', 'utf8'));
const { properties } = contributes.configuration;

test("the manifest's settings are the server's, with the same defaults", () => {
  const used = Object.entries(DEFAULT_SETTINGS).flatMap(([group, settings]) =>
    Object.entries(settings).map(([name, value]) => [`leeway.${group}.${name}`, value]),
  );
  expect(Object.entries(properties).map(([name, setting]) => [name, setting.default])).toEqual(used);
});

test('each language wakes the extension, and has no suggestion selected for Enter to take', () => {
  for (const { id } of contributes.languages) {
    expect(activationEvents).toContain(`onLanguage:${id}`);
    expect(contributes.configurationDefaults[`[${id}]`]['editor.suggest.selectionMode']).toBe('never');
  }
});

test('an untrusted folder cannot raise a limit', () => {
  const limits = Object.keys(DEFAULT_LIMITS).map((name) => `leeway.limits.${name}`);
  expect(capabilities.untrustedWorkspaces.restrictedConfigurations).toEqual(limits);
});

test('the manual names every command and setting', () => {
  const manual = readFileSync('docs/editor.md', 'utf8');
  const names = [...contributes.commands.map(({ title }) => title), ...Object.keys(properties)];
  expect(names.filter((name) => !manual.includes(name))).toEqual([]);
});
