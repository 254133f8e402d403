import type { Module } from 'langium';
import type { LangiumServices, PartialLangiumServices } from 'langium/lsp';
import type { AssistSources } from '../assist-sources.js';

/** The services that help with writing: completion, hover, hints, renaming, colours and formatting. */
export const createAssistModule: (
  sources: AssistSources,
) => Module<LangiumServices, PartialLangiumServices> = () => ({});
