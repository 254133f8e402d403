// Bundles the command, the library, the language server and the extension into dist/. Arguments choose bundles by name.
// With --debug, functions keep their names and each bundle gets a source map.
import { build } from 'esbuild';
import { parseArgs } from 'node:util';
import { BUNDLES, optionsOf } from './bundles.mjs';
import { writeChecker } from './checker.mjs';
import { writeHighlighting } from './highlighting.mjs';
import { writeNotices } from './notices.mjs';

const { values: flags, positionals: chosen } = parseArgs({
  options: { debug: { type: 'boolean', default: false } },
  allowPositionals: true,
});

const bundle = (name) => build(optionsOf(name, flags.debug));
const results = await Promise.all((chosen.length > 0 ? chosen : Object.keys(BUNDLES)).map(bundle));

if (chosen.length === 0) {
  await writeHighlighting();
  await writeChecker('dist/checker.mjs');
  writeNotices(
    results.map(({ metafile }) => metafile),
    'dist/THIRD-PARTY-NOTICES.txt',
  );
  const { writeDeclarations } = await import('./declarations.mjs');
  writeDeclarations(BUNDLES.library.entry, 'dist/types');
}
