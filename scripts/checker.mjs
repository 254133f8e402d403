import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';

const SOURCE = 'src/checker/checker.ts';
/** The compiler drops blank lines, but keeps comments. */
const BLANK = '// blank line';

/** The checker as it ships: its source without the types, still laid out for a reader, and with a line that runs it. */
export async function writeChecker(file) {
  const marked = readFileSync(SOURCE, 'utf8').replaceAll('\n\n', `\n${BLANK}\n`);
  const [, preamble, rest] = marked.match(/^([^]*?)\n\/\/ blank line\n([^]*)$/);
  const { outputText } = ts.transpileModule(rest, { compilerOptions: { target: 'esnext', module: 'esnext' } });
  const text = `${preamble}\n\n${outputText.replaceAll(BLANK, '')}\nprocess.exitCode = await main(process.argv.slice(2));\n`;
  writeFileSync(file, await format(text, { ...(await resolveConfig(SOURCE)), parser: 'babel' }));
}
