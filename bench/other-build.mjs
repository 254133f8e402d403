import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The `cli.cjs` to compare with. `source` is its path, or a commit, which is built once with this checkout's packages. */
export function otherBuild(source) {
  if (statSync(source, { throwIfNoEntry: false })?.isFile()) return resolve(source);
  const commit = execFileSync('git', ['rev-parse', '--verify', `${source}^{commit}`], { encoding: 'utf8' }).trim();
  const folder = resolve('.cache/bench', commit);
  const command = join(folder, 'dist/cli.cjs');
  if (existsSync(command)) return command;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['-x', '-C', folder], {
    input: execFileSync('git', ['archive', commit], { maxBuffer: 2 ** 30 }),
  });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  execFileSync('npm', ['run', 'build'], { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  return command;
}
