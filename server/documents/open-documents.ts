import { Emitter, TextDocuments, type Connection } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isSameFile } from '../../src/analysis/files/identity.js';
import { cached } from '../../src/language/cached.js';
import { fileOf, uriOf } from './places.js';

/** The documents that the client has open. Each keeps its URI as the client spells it, and is found by its file. */
export class OpenDocuments {
  private readonly synced = new TextDocuments(TextDocument);
  private readonly byFile = new Map<string, TextDocument>();
  private readonly byOtherName = new Map<string, { document?: TextDocument }>();
  private readonly closed = new Emitter<TextDocument>();
  readonly onDidOpen = this.synced.onDidOpen;
  readonly onDidChangeContent = this.synced.onDidChangeContent;
  readonly onDidSave = this.synced.onDidSave;
  readonly onDidClose = this.closed.event;

  constructor(connection: Connection) {
    this.synced.onDidOpen(({ document }) => {
      this.byFile.set(fileOf(document.uri), document);
      this.byOtherName.clear();
    });
    this.synced.onDidClose(({ document }) => {
      this.byFile.delete(fileOf(document.uri));
      this.byOtherName.clear();
      this.closed.fire(document);
    });
    this.synced.listen(connection);
  }

  all(): TextDocument[] {
    return [...this.byFile.values()];
  }

  get(uri: string): TextDocument | undefined {
    return this.byFile.get(fileOf(uri));
  }

  /** Also one that is open under another name: through a link, or in other case on a disk that ignores case. */
  showing(file: string): TextDocument | undefined {
    const search = (): { document?: TextDocument } => ({
      document: [...this.byFile].find(([open]) => isSameFile(open, file))?.[1],
    });
    return this.byFile.get(file) ?? cached(this.byOtherName, file, search).document;
  }

  /** What to call a file in a message to the client. */
  uriFor(file: string): string {
    return this.showing(file)?.uri ?? uriOf(file);
  }
}
