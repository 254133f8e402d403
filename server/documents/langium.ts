import { createDefaultCoreModule, createDefaultSharedCoreModule, inject, type URI } from 'langium';
import { NodeFileSystemProvider } from 'langium/node';
import {
  createLeewaySharedModule,
  LeewayGeneratedModule,
  LeewayGeneratedSharedModule,
  LeewayModule,
} from '../../src/language/services.js';
import { fileOf, uriOf } from '../../src/language/syntax/places.js';
import type { SharedServices } from '../../src/language/workspace/documents.js';
import type { SourceReader } from '../../src/language/workspace/sources.js';
import { attempt, InputError } from '../../src/model/diagnostic.js';
import { Cancelled, type Limits } from '../../src/model/limits.js';
import { isLarge, isLargeTable, LargeFile } from './large-files.js';
import type { OpenDocuments } from './open-documents.js';
import type { Texts } from './texts.js';

/** Langium parses and rebuilds documents. It has no part in the protocol. */
export function createLangium(documents: OpenDocuments, texts: Texts, limits: () => Limits): SharedServices {
  const files: SourceReader = {
    readText(file) {
      const text = texts.readText(file);
      if (isLarge(text) && shared.ServiceRegistry.hasServices(uriOf(file))) throw new LargeFile(file);
      return text;
    },
    readTable(file) {
      if (isLargeTable(file, texts)) throw new Cancelled();
      return texts.readText(file);
    },
    list: (folder) => texts.list(folder),
  };
  const shared: SharedServices = inject(
    createDefaultSharedCoreModule({ fileSystemProvider: () => new ReaderFileSystem(files) }),
    LeewayGeneratedSharedModule,
    createLeewaySharedModule(files, limits),
    { workspace: { TextDocuments: () => ({ get: (uri: URI | string) => documents.get(uri.toString()) }) } },
  );
  shared.ServiceRegistry.register(inject(createDefaultCoreModule({ shared }), LeewayGeneratedModule, LeewayModule));
  return shared;
}

class ReaderFileSystem extends NodeFileSystemProvider {
  constructor(private readonly files: SourceReader) {
    super();
  }

  /** A failure would end the whole build. It means that the file has just changed, and `Texts` will report that. */
  override async readFile(uri: URI): Promise<string> {
    const text = attempt(() => this.files.readText(fileOf(uri)));
    return text instanceof InputError ? '' : text;
  }
}
