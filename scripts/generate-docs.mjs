// Writes docs/diagnostics.md from the rules that each layer declares. With --check, fails if the page is out of date.
import { globSync } from 'node:fs';
import { build } from 'esbuild';
import { updatePage } from './update-page.mjs';

const SEVERITIES = { error: 'Error', warning: 'Warning', info: 'Note', hint: 'Hint' };

async function rulesOf(file) {
  const { outputFiles } = await build({ entryPoints: [file], bundle: true, format: 'esm', write: false });
  return Object.values(await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`));
}

const rules = (await Promise.all(globSync('src/*/rules.ts').map(rulesOf))).flat();
const repeated = rules.find((rule, index) => rules.findIndex(({ code }) => code === rule.code) !== index);
if (repeated) throw new Error(`Two rules have the code ${repeated.code}.`);

const sections = rules
  .toSorted((first, second) => (first.code < second.code ? -1 : 1))
  .map(({ code, severity, description }) => `## ${code}\n\n${SEVERITIES[severity]}. ${description}\n`);
const page = [
  '# Diagnostics\n',
  'Every code that the editor and `leeway check` can show. Codes are stable; messages are not.\n' +
    '`npm run docs` generates this page from the `rules.ts` files.\n',
  ...sections,
].join('\n');

updatePage('docs/diagnostics.md', 'npm run docs', () => page);
