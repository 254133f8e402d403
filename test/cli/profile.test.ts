import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratch, TIGER } from './support.js';

it("lets Node's profiler see the worker", () => {
  const { leeway, path, read } = scratch({ 't.leeway': TIGER });
  expect(leeway('run t.leeway --name Drift', ['--cpu-prof', '--cpu-prof-dir', 'profiles']).status).toBe(0);
  const profiles = readdirSync(path('profiles')).map((name) => read(`profiles/${name}`));
  expect(profiles.some((profile) => profile.includes('worker.cjs'))).toBe(true);
});
