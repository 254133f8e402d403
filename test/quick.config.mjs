import { defineConfig } from 'vitest/config';
import all from '../vitest.config.mjs';

/** Their tests start no process, and need no bundle. */
const QUICK_FOLDERS = 'model,checker,formats,language,report,server/assist,engine/values,engine/search,engine/explain';
/** Fuzzing, filling the heap, and the files that take about 9 s of CPU or more. */
const SLOW_FILES = 'fuzz,capacity,meaning,recovery,diagnostics,mistakes,vary-expressions,open-ended,sticky,closing';

export default defineConfig({
  test: {
    ...all.test,
    include: [`test/{${QUICK_FOLDERS}}/**/*.test.ts`],
    exclude: [`**/{${SLOW_FILES}}.test.ts`],
    // Loading the source and building the parser afresh would cost more than most files' tests.
    isolate: false,
  },
});
