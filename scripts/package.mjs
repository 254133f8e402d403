// Makes the .vsix from what is built. It is staged apart, as the npm package holds other files and another manifest.
import { createVSIX } from '@vscode/vsce';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const CONTENTS = [
  'README.md',
  'LICENSE',
  'client/media',
  'dist/THIRD-PARTY-NOTICES.txt',
  'dist/background.cjs',
  'dist/checker.mjs',
  'dist/extension.cjs',
  'dist/report.js',
  'dist/server.cjs',
  'dist/worker.cjs',
  'docs',
  'examples',
  'syntaxes',
];
const FOR_NPM_ONLY = ['bin', 'types', 'exports', 'scripts', 'allowScripts', 'devDependencies'];

/** VS Code's page for an extension can neither show a picture nor follow a link that is given by a relative path. */
function withoutRelativePaths(readme) {
  return readme
    .replace(/^!\[.*\n\n/gm, '')
    .replace(/\[([^\]]*)\]\((?!https:)[^)]*\)/g, '$1')
    .replace('## Manual\n', "$&\nThese pages are in the extension's `docs` folder.\n");
}

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries({ ...manifest, files: CONTENTS }).filter(([key]) => !FOR_NPM_ONLY.includes(key));
const stage = mkdtempSync(join(tmpdir(), 'leeway-vsix-'));
try {
  for (const path of CONTENTS) cpSync(path, join(stage, path), { recursive: true });
  writeFileSync(join(stage, 'README.md'), withoutRelativePaths(readFileSync('README.md', 'utf8')));
  writeFileSync(join(stage, 'package.json'), JSON.stringify(Object.fromEntries(entries), null, 2));
  await createVSIX({
    cwd: stage,
    packagePath: resolve(`${manifest.name}-${manifest.version}.vsix`),
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
