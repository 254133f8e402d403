// Keeps dist/ up to date with the source and the grammar, with source maps. .vscode/tasks.json reads what it prints.
import { context } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { watchFile } from 'node:fs';
import { BUNDLES, optionsOf } from './bundles.mjs';
import { writeHighlighting } from './highlighting.mjs';

const GRAMMAR = 'src/language/leeway.langium';
const POLL_MS = 300;

/** Langium says what is wrong with a grammar, and then leaves the generated code as it was. */
async function generate() {
  if (spawnSync('npm run --silent generate', { shell: true, stdio: 'inherit' }).status !== 0) return;
  // The module that it loads reads the grammar, and may object to one that is half changed.
  await writeHighlighting().catch((error) => console.error(`The highlighting is not updated: ${error.message}`));
}

// All count as under way from the start, so that "Built" comes only once every bundle is there.
const underWay = new Set(Object.keys(BUNDLES));
const failed = new Set();

function reporter(name) {
  const setup = ({ onStart, onEnd }) => {
    onStart(() => {
      if (underWay.size === 0) console.log('Building.');
      underWay.add(name);
    });
    onEnd(({ errors }) => {
      for (const { location: at, text } of errors)
        console.error(`${at ? `${at.file}:${at.line}:${at.column + 1}: ` : ''}error: ${text}`);
      if (errors.length > 0) failed.add(name);
      else failed.delete(name);
      underWay.delete(name);
      if (underWay.size === 0) console.log(`Built${failed.size > 0 ? ', with errors' : ''}. Watching for changes.`);
    });
  };
  return { name: 'reporter', setup };
}

console.log('Building.');
await generate();
watchFile(GRAMMAR, { interval: POLL_MS }, generate);
for (const name of Object.keys(BUNDLES)) {
  const bundle = await context({ ...optionsOf(name, true), logLevel: 'silent', plugins: [reporter(name)] });
  await bundle.watch();
}
