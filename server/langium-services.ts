import { statSync } from 'node:fs';
import { DefaultConfigurationProvider, DefaultWorkspaceManager, inject, type FileSystemNode, type URI } from 'langium';
import { createDefaultModule, createDefaultSharedModule, type LangiumSharedServices } from 'langium/lsp';
import { NodeFileSystemProvider } from 'langium/node';
import type { Connection } from 'vscode-languageserver';
import {
  createLeewaySharedModule,
  LeewayGeneratedModule,
  LeewayGeneratedSharedModule,
  LeewayModule,
} from '../src/language/services.js';
import { fileOf } from '../src/language/syntax/places.js';
import { attempt } from '../src/language/workspace/sources.js';
import { InputError } from '../src/model/diagnostic.js';
import type { Limits } from '../src/model/limits.js';
import type { AssistSources } from './assist-sources.js';
import { createAssistModule } from './assist/index.js';
import type { Texts } from './texts.js';

/** A larger file is parsed only when it is opened or imported. */
const LARGEST_INDEXED_BYTES = 2 ** 20;

/** Langium's shared services, less the three jobs that this server does itself: diagnostics, settings and updates. */
export function createSharedServices(
  connection: Connection,
  texts: Texts,
  limits: () => Limits,
): LangiumSharedServices {
  const silenced: Connection = Object.assign(Object.create(connection), { sendDiagnostics: async () => {} });
  return inject(
    createDefaultSharedModule({ connection: silenced, fileSystemProvider: () => new TextsFileSystem(texts) }),
    LeewayGeneratedSharedModule,
    createLeewaySharedModule(texts, limits),
    {
      workspace: {
        WorkspaceManager: (shared: LangiumSharedServices) => new IndexingWorkspaceManager(shared, texts),
        ConfigurationProvider: (shared: LangiumSharedServices) => new IdleConfigurationProvider(shared),
      },
      // That it has a handler for saving is what makes Langium ask the client to report saves.
      lsp: { DocumentUpdateHandler: () => ({ didSaveDocument: () => {} }) },
    },
  );
}

export function registerLanguage(shared: LangiumSharedServices, sources: AssistSources): void {
  shared.ServiceRegistry.register(
    inject(createDefaultModule({ shared }), LeewayGeneratedModule, LeewayModule, createAssistModule(sources)),
  );
}

class TextsFileSystem extends NodeFileSystemProvider {
  constructor(private readonly texts: Texts) {
    super();
  }

  /** A failure would end the whole build. It means that the file has just changed, and `Texts` will report that. */
  override async readFile(uri: URI): Promise<string> {
    const text = attempt(() => this.texts.readText(fileOf(uri)));
    return text instanceof InputError ? '' : text;
  }
}

class IndexingWorkspaceManager extends DefaultWorkspaceManager {
  constructor(
    shared: LangiumSharedServices,
    private readonly texts: Texts,
  ) {
    super(shared);
  }

  override shouldIncludeEntry(entry: FileSystemNode): boolean {
    if (!super.shouldIncludeEntry(entry)) return false;
    if (entry.isDirectory) return true;
    const file = fileOf(entry.uri);
    const size = statSync(file, { throwIfNoEntry: false })?.size ?? Infinity;
    return size <= LARGEST_INDEXED_BYTES && !(attempt(() => this.texts.readText(file)) instanceof InputError);
  }
}

/** Langium's own registers for changes even with a client that does not allow it. */
class IdleConfigurationProvider extends DefaultConfigurationProvider {
  override initialize(): void {}
}
