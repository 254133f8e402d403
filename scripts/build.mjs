// Bundles the command, the language server and the extension into dist/. Arguments choose bundles by name.
import { build } from 'esbuild';

const BUNDLES = {
  cli: { entry: 'src/cli/main.ts', banner: { js: '#!/usr/bin/env node' } },
  worker: { entry: 'src/analysis/jobs/worker.ts' },
  server: { entry: 'server/main.ts' },
  background: { entry: 'server/background/main.ts' },
  extension: { entry: 'client/extension.ts', external: ['vscode'] },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BUNDLES);

await Promise.all(
  chosen.map((name) => {
    const { entry, ...options } = BUNDLES[name];
    return build({
      entryPoints: [entry],
      outfile: `dist/${name}.cjs`,
      bundle: true,
      platform: 'node',
      format: 'cjs',
      target: 'node20',
      logLevel: 'warning',
      ...options,
    });
  }),
);
