import {
  DefaultDocumentBuilder,
  DefaultLangiumDocumentFactory,
  DefaultServiceRegistry,
  DocumentState,
  type AstNode,
  type Cancellation,
  type LangiumCoreServices,
  type LangiumDocument,
  type LangiumSharedCoreServices,
  type ParseResult,
  type TextDocument,
  type URI,
} from 'langium';
import { isModelFile } from '../../formats/read-model.js';
import { forgetDiagnostics } from '../checks/check-file.js';
import { fileOf } from '../syntax/places.js';
import { isAmong, type Sources } from './sources.js';

export type SharedServices = LangiumSharedCoreServices & { readonly workspace: { readonly Sources: Sources } };

/** Whatever is opened or imported is Leeway, whatever its name ends in. */
export class LeewayServiceRegistry extends DefaultServiceRegistry {
  override getServices(): LangiumCoreServices {
    return this.all[0];
  }

  override hasServices(uri: URI): boolean {
    return /\.leeway$/i.test(uri.path) || this.textDocuments?.get(uri)?.languageId === 'leeway';
  }
}

export class LeewayDocumentFactory extends DefaultLangiumDocumentFactory {
  constructor(private readonly shared: SharedServices) {
    super(shared);
  }

  protected override createLangiumDocument<T extends AstNode>(
    parseResult: ParseResult<T>,
    uri: URI,
    textDocument?: TextDocument,
    text?: string,
  ): LangiumDocument<T> {
    const document = super.createLangiumDocument(parseResult, uri, textDocument, text);
    this.shared.workspace.Sources.adopt(document);
    return document;
  }
}

/** Rebuilds a document when any file that it depends on changes. Tell `update` of model and policy files too. */
export class LeewayDocumentBuilder extends DefaultDocumentBuilder {
  private readonly sources: Sources;
  private touched: readonly string[] = [];

  constructor(shared: SharedServices) {
    super(shared);
    this.sources = shared.workspace.Sources;
    // What was worked out in the middle of an update may rest on a tree that has been replaced since.
    this.onDocumentPhase(DocumentState.Parsed, () => this.sources.forget([]));
    this.onDocumentPhase(DocumentState.Linked, forgetDiagnostics);
  }

  override update(changed: URI[], deleted: URI[], cancelToken?: Cancellation.CancellationToken): Promise<void> {
    this.touched = [...changed, ...deleted].map(fileOf);
    this.sources.forget(this.touched);
    const ours = changed.filter((uri) => !isModelFile(uri.path));
    return super.update(ours, deleted, cancelToken);
  }

  override resetToState<T extends AstNode>(document: LangiumDocument<T>, state: DocumentState): void {
    forgetDiagnostics(document);
    super.resetToState(document, state);
  }

  protected override shouldRelink(document: LangiumDocument): boolean {
    return this.sources.dependenciesOf(document).some((file) => isAmong(file, this.touched));
  }
}
