// What goes into dist/, for the build and the watch.
const EXECUTABLE = { js: '#!/usr/bin/env node' };
// Bundled CommonJS packages call require, which an ES module lacks.
const REQUIRE = {
  js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
};

export const BUNDLES = {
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

/** The options for esbuild. In a `debug` bundle, functions keep their names and there is a source map. */
export function optionsOf(name, debug) {
  const { entry, ...options } = BUNDLES[name];
  return {
    entryPoints: [entry],
    outfile: `dist/${name}.cjs`,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20.0',
    // Less text to scan at each start.
    minify: !debug,
    sourcemap: debug,
    logLevel: 'warning',
    metafile: true,
    ...options,
  };
}
