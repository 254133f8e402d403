// Bundles the command, the library, the language server and the extension into dist/. Arguments choose bundles by name.
// With --debug, functions keep their names and each bundle gets a source map.
import { build } from 'esbuild';
import { parseArgs } from 'node:util';
import { writeHighlighting } from './highlighting.mjs';
import { writeNotices } from './notices.mjs';

const EXECUTABLE = { js: '#!/usr/bin/env node' };
// Bundled CommonJS packages call require, which an ES module lacks.
const REQUIRE = {
  js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
};

const BUNDLES = {
  cli: { entry: 'src/cli/main.ts', banner: EXECUTABLE },
  worker: { entry: 'src/analysis/jobs/worker.ts' },
  library: { entry: 'src/index.ts', outfile: 'dist/index.js', format: 'esm', banner: REQUIRE },
  report: {
    entry: 'src/report/browser/main.ts',
    outfile: 'dist/report.js',
    platform: 'browser',
    format: 'iife',
    target: 'es2022',
  },
  server: { entry: 'server/main.ts', banner: EXECUTABLE },
  background: { entry: 'server/work/background/main.ts' },
  extension: { entry: 'client/extension.ts', external: ['vscode'] },
};

const { values: flags, positionals: chosen } = parseArgs({
  options: { debug: { type: 'boolean', default: false } },
  allowPositionals: true,
});

function bundle(name) {
  const { entry, ...options } = BUNDLES[name];
  return build({
    entryPoints: [entry],
    outfile: `dist/${name}.cjs`,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // Less text to scan at each start.
    minify: !flags.debug,
    sourcemap: flags.debug,
    logLevel: 'warning',
    metafile: true,
    ...options,
  });
}

const results = await Promise.all((chosen.length > 0 ? chosen : Object.keys(BUNDLES)).map(bundle));

if (chosen.length === 0) {
  await writeHighlighting('syntaxes/leeway.tmLanguage.json');
  writeNotices(
    results.map(({ metafile }) => metafile),
    'dist/THIRD-PARTY-NOTICES.txt',
  );
  const { writeDeclarations } = await import('./declarations.mjs');
  writeDeclarations(BUNDLES.library.entry, 'dist/types');
}
