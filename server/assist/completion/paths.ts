import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { AstUtils } from 'langium';
import { CompletionItemKind } from 'vscode-languageserver';
import { stringText } from '../../../src/formats/leeway-names.js';
import { isModelFile } from '../../../src/formats/read-model.js';
import { isPolicyFile } from '../../../src/formats/read-policy.js';
import type { SourceFile } from '../../../src/language/generated/ast.js';
import { sourcesOf } from '../../../src/language/workspace/sources.js';
import { unquoted, type Statement } from '../sketch.js';
import { hole } from './snippet.js';
import type { Suggestion } from './suggestion.js';

const FITS: Readonly<Record<string, (name: string) => boolean>> = {
  import: (name) => /\.leeway$/i.test(name),
  pomdp: isModelFile,
  controller: isPolicyFile,
};

export function wantsPath(header: Statement): boolean {
  const place = { import: 1, pomdp: 3, controller: 5 }[header[0].image];
  return header.length === place && /^(import|from)$/.test(header[place - 1].image);
}

/** The files that a declaration can name, and the folders, in the folder typed so far. */
export function paths(file: SourceFile, header: Statement, typed: string): Suggestion[] {
  const { uri } = AstUtils.getDocument(file);
  const written = typed.startsWith('"') ? unquoted(`${typed}"`) : '';
  const prefix = written.slice(0, written.lastIndexOf('/') + 1);
  if (uri.scheme !== 'file' && !isAbsolute(prefix)) return [];
  const folder = resolve(dirname(uri.fsPath), prefix);
  const { files } = sourcesOf(file);
  const names = files.list(folder).filter((name) => !name.startsWith('.') && join(folder, name) !== uri.fsPath);
  const folders = names.filter((name) => extname(name) === '' && files.list(join(folder, name)).length > 0);
  return [
    ...names.filter(FITS[header[0].image]).map((name) => {
      return { label: prefix + name, kind: CompletionItemKind.File, text: [stringText(prefix + name)] };
    }),
    ...folders.map((name) => {
      const label = `${prefix}${name}/`;
      return { label, kind: CompletionItemKind.Folder, text: [stringText(label).slice(0, -1), hole(), '"'] };
    }),
  ];
}
