// Certificates in version 1 of the format, as they were first written. Only add to these.
import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { FIXTURES, leeway } from '../cli/support.js';

it.each(readdirSync(`${FIXTURES}/promises/certificates`))('keeps proving %s of its source', (name) => {
  const { status, json } = leeway(
    `verify promises/certificates/${name} promises/stored/${name.replace('.json', '.leeway')} --json`,
  );
  expect([status, json.results[0].verdict]).toEqual([0, 'proved']);
});
