import {
  EmptyFileSystem,
  createDefaultCoreModule,
  createDefaultSharedCoreModule,
  inject,
  type LangiumCoreServices,
  type LangiumParser,
  type Module,
  type PartialLangiumCoreServices,
  type PartialLangiumSharedCoreServices,
} from 'langium';
import type { FileReader } from '../formats/file-reader.js';
import { DEFAULT_LIMITS, type Limits } from '../model/limits.js';
import { LeewayGeneratedModule, LeewayGeneratedSharedModule, parserConfig } from './generated/module.js';
import { ExpectationMessages } from './syntax/expectations.js';
import { LeewayLexer } from './syntax/lexer.js';
import { LeewayParser } from './syntax/parser.js';
import { LeewayValueConverter } from './syntax/tokens.js';
import {
  LeewayDocumentBuilder,
  LeewayDocumentFactory,
  LeewayServiceRegistry,
  type SharedServices,
} from './workspace/documents.js';
import { LeewayNameProvider, LeewayScopeComputation, LeewayScopeProvider, OnDemandLinker } from './workspace/scopes.js';
import { Sources } from './workspace/sources.js';
import { LeewayDocumentValidator } from './workspace/validator.js';

export { LeewayGeneratedModule, LeewayGeneratedSharedModule };
export { importedPlaceOf } from './workspace/stand-ins.js';

interface LeewayAddedSharedServices {
  readonly workspace: { readonly Sources: Sources };
}

/** Inject it after `LeewayGeneratedSharedModule`. */
export function createLeewaySharedModule(
  files: FileReader,
  limits: () => Limits = () => DEFAULT_LIMITS,
): Module<SharedServices, PartialLangiumSharedCoreServices & LeewayAddedSharedServices> {
  return {
    ServiceRegistry: (shared) => new LeewayServiceRegistry(shared),
    workspace: {
      Sources: (shared) => new Sources(shared, files, limits),
      LangiumDocumentFactory: (shared) => new LeewayDocumentFactory(shared),
      DocumentBuilder: (shared) => new LeewayDocumentBuilder(shared),
    },
  };
}

/** Inject it after `LeewayGeneratedModule`. */
export const LeewayModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
  parser: {
    ValueConverter: () => new LeewayValueConverter(),
    Lexer: (services) => new LeewayLexer(() => (services.shared as SharedServices).workspace.Sources.limits().nesting),
    // Langium's services call nothing but `parse`.
    LangiumParser: (services) => new LeewayParser(services) as Pick<LangiumParser, 'parse'> as LangiumParser,
    // `LeewayParser` recovers by lines. Chevrotain's own recovery, by tokens, cannot tell a keyword from a name.
    ParserConfig: () => ({ ...parserConfig, recoveryEnabled: false }),
    ParserErrorMessageProvider: () => new ExpectationMessages(),
  },
  references: {
    Linker: (services) => new OnDemandLinker(services),
    NameProvider: () => new LeewayNameProvider(),
    ScopeComputation: (services) => new LeewayScopeComputation(services),
    ScopeProvider: (services) => new LeewayScopeProvider(services),
  },
  // Nothing reads Langium's index of references, which costs as much as parsing.
  workspace: { ReferenceDescriptionProvider: () => ({ createDescriptions: async () => [] }) },
  validation: { DocumentValidator: (services) => new LeewayDocumentValidator(services) },
};

/** The language without a language server. A server injects the same four modules beside those of `langium/lsp`. */
export function createLeewayServices(
  files: FileReader,
  limits: Limits = DEFAULT_LIMITS,
): { shared: SharedServices; language: LangiumCoreServices } {
  const shared = inject(
    createDefaultSharedCoreModule(EmptyFileSystem),
    LeewayGeneratedSharedModule,
    createLeewaySharedModule(files, () => limits),
  );
  const language = inject(createDefaultCoreModule({ shared }), LeewayGeneratedModule, LeewayModule);
  shared.ServiceRegistry.register(language);
  return { shared, language };
}
