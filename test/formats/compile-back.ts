import { expect } from 'vitest';
import { openProgram } from '../../src/language/open-program.js';
import type { WrittenController } from '../../src/language/program.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { at, folder } from './support.js';

async function open(text: string, others = {}) {
  const program = await openProgram(at('out.leeway'), folder({ 'out.leeway': text, ...others }), DEFAULT_LIMITS);
  expect(program.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return program;
}

export const compileModel = async (text: string) => (await open(text)).models[0].compile(undefined, UNATTENDED).pomdp;

export async function compileController(text: string, others = {}) {
  const [{ model, source }] = (await open(text, others)).controllers;
  const compiled = model.compile(undefined, UNATTENDED);
  return { pomdp: compiled.pomdp, controller: (source as WrittenController).compile(compiled, UNATTENDED).controller };
}
