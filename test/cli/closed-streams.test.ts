import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { CLI, scratch, TIGER } from './support.js';

describe.each([[['stderr']], [['stdout']], [['stdout', 'stderr']]])('with %s closed', (streams) => {
  it.each([
    ['run t.leeway --name Drift --annotate', 0],
    ['run t.leeway --name Drift --require 0.5', 1],
    ['run missing.leeway t.leeway --name Drift', 2],
    ['run --wrong', 2],
  ])('%s exits with %i', async (args, status) => {
    const { folder } = scratch({ 't.leeway': TIGER });
    const child = spawn(process.execPath, [CLI, ...args.split(' ')], { cwd: folder });
    for (const stream of streams) child[stream].destroy();
    expect(await once(child, 'exit')).toEqual([status, null]);
  });
});
