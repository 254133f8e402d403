import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';

/** Writes the type declarations of `entry`, and only those that they import. Users install no other package. */
export function writeDeclarations(entry, folder) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const program = ts.createProgram([entry], {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
  });
  rmSync(folder, { recursive: true, force: true });

  const sources = new Set([resolve(entry)]);
  for (const source of sources) {
    const text = declarationsOf(program, source);
    const target = join(folder, relative(dirname(entry), source)).replace(/\.ts$/, '.d.ts');
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) throw new Error(`The library's types need "${fileName}", through ${source}.`);
      sources.add(resolve(dirname(source), fileName.replace(/\.js$/, '.ts')));
    }
  }
}

function declarationsOf(program, source) {
  let declarations;
  program.emit(program.getSourceFile(source), (_, text) => (declarations = text));
  if (declarations === undefined) throw new Error(`${source} gives no declarations: run tsc to see why.`);
  return declarations;
}
