import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { AstUtils } from 'langium';
import { CompletionItemKind } from 'vscode-languageserver';
import { formatByName, isModelFormat } from '../../../src/formats/detect.js';
import { stringText } from '../../../src/formats/leeway-names.js';
import type { SourceFile } from '../../../src/language/generated/ast.js';
import { unquoted } from '../../../src/language/syntax/tokens.js';
import { sourcesOf } from '../../../src/language/workspace/sources.js';
import { formatOf } from '../../documents/file-kinds.js';
import { hole } from './snippet.js';
import type { Suggestion } from './suggestion.js';

const TABLE = /\.([ct]sv|md|txt|dat)$/i;

/** The files that a declaration of this type can name, and the folders, in the folder typed so far. */
export function paths(file: SourceFile, type: string, typed: string): Suggestion[] {
  const { uri } = AstUtils.getDocument(file);
  const written = typed.startsWith('"') ? unquoted(`${typed}"`) : '';
  const prefix = written.slice(0, written.lastIndexOf('/') + 1);
  if (uri.scheme !== 'file' && !isAbsolute(prefix)) return [];
  const folder = resolve(dirname(uri.fsPath), prefix);
  const { files } = sourcesOf(file);
  const names = files.list(folder).filter((name) => !name.startsWith('.') && join(folder, name) !== uri.fsPath);
  const folders = names.filter((name) => extname(name) === '' && files.list(join(folder, name)).length > 0);
  const fitting = names.filter((name) =>
    type === 'TableFile' ? TABLE.test(name) : typeNaming(join(folder, name)) === type,
  );
  return [
    ...fitting.map((name) => {
      return { label: prefix + name, kind: CompletionItemKind.File, text: [stringText(prefix + name)] };
    }),
    ...folders.map((name) => {
      const label = `${prefix}${name}/`;
      return { label, kind: CompletionItemKind.Folder, text: [stringText(label).slice(0, -1), hole(), '"'] };
    }),
  ];
}

/** The type of declaration that takes a file. Solvers call their output anything, so an unknown name is looked into. */
function typeNaming(path: string): 'Import' | 'Model' | 'Controller' | undefined {
  if (/\.[ct]sv$/i.test(path)) return undefined;
  if (/\.leeway$/i.test(path)) return 'Import';
  const format = formatByName(path) ?? formatOf(path);
  return format && (isModelFormat(format) ? 'Model' : 'Controller');
}
