import { DEFAULT_LIMITS } from '../src/model/limits.js';

/** For work that nobody cancels. */
export const UNATTENDED = { limits: DEFAULT_LIMITS, isCancelled: () => false };
