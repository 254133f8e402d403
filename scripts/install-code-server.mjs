// Installs code-server, the real VS Code that the end-to-end tests drive, into the ignored .cache folder.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const VERSION = '4.139.1';
const CACHE = '.cache/code-server';
const PACKAGE = join(CACHE, 'node_modules/code-server');
const VSCODE = join(PACKAGE, 'lib/vscode');

function isInstalled() {
  // npm writes this file last, so an installation that was cut short starts again.
  if (!existsSync(join(VSCODE, 'node_modules/.package-lock.json'))) return false;
  return JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8')).version === VERSION;
}

function install(cwd, ...options) {
  execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', ...options], {
    cwd,
    stdio: 'inherit',
  });
}

if (!isInstalled()) {
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(
    join(CACHE, 'package.json'),
    JSON.stringify({ private: true, dependencies: { 'code-server': VERSION } }),
  );
  install(CACHE);
  install(VSCODE, '--omit=dev');
}
