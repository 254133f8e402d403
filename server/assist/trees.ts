import type { LangiumDocument, TextDocument } from 'langium';
import type { LangiumSharedServices } from 'langium/lsp';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import type { SourceFile } from '../../src/language/generated/ast.js';
import { syntaxOf } from '../../src/language/syntax/places.js';

/**
 * A request can overtake the build of the change before it. Places from the older tree would be wrong, and edits at
 * them would damage the text. Waiting is no way out, as the build waits for the request.
 */
export class Trees {
  private readonly ahead = new WeakMap<SourceFile, SourceFile>();

  constructor(private readonly shared: LangiumSharedServices) {}

  presentText(document: LangiumDocument): TextDocument {
    return this.shared.workspace.TextDocuments.get(document.uri) ?? document.textDocument;
  }

  /** The tree of the text as the editor has it now. */
  present(document: LangiumDocument): SourceFile {
    const [built, text] = [rootOf(document), this.presentText(document).getText()];
    const known = [built, this.ahead.get(built)].find((file) => file && syntaxOf(file).root.fullText === text);
    if (known) return known;
    const parsed = rootOf(this.shared.workspace.LangiumDocumentFactory.fromString(text, document.uri));
    this.ahead.set(built, parsed);
    return parsed;
  }

  /** Trees refer to each other through the workspace, so a request about all of them needs it up to date. */
  workspace(): SourceFile[] {
    const documents = this.shared.workspace.LangiumDocuments.all.toArray();
    const isBuilt = (document: LangiumDocument): boolean =>
      syntaxOf(rootOf(document)).root.fullText === this.presentText(document).getText();
    if (documents.every(isBuilt)) return documents.map(rootOf);
    throw new ResponseError(LSPErrorCodes.ContentModified, 'The latest change is still being read. Try again.');
  }
}

export function rootOf(document: LangiumDocument): SourceFile {
  return document.parseResult.value as SourceFile;
}
