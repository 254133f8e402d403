import type { Place } from '../model/diagnostic.js';
import type { ReportData } from '../model/result.js';

/** Each message holds all that is known so far, and replaces the one before. `notice` says why it is not all. */
export type ToPage = { readonly type: 'data'; readonly data: ReportData; readonly notice?: string };

export type FromPage =
  | { readonly type: 'ready' }
  | { readonly type: 'reveal'; readonly place: Place }
  /** `name` is a suggestion, without a folder. */
  | { readonly type: 'save'; readonly name: string; readonly content: string }
  | { readonly type: 'bothVariants' };

/** The element in which a page that stands alone carries its `ReportData`, as JSON. */
export const DATA_ELEMENT = 'report-data';
