import { defineConfig } from 'vitest/config';
import all from '../vitest.config.mjs';

/** Their tests start no process, and need no bundle. */
const QUICK_FOLDERS = 'model,formats,language,report,syntaxes,server/assist,engine/values,engine/search,engine/explain';
/** Fuzzing, filling the heap, and the files that take over 9 s of CPU. */
const SLOW_FILES = 'fuzz,capacity,meaning,recovery,open-ended,sticky';

export default defineConfig({
  test: {
    ...all.test,
    include: [`test/{${QUICK_FOLDERS}}/**/*.test.ts`],
    exclude: [`**/{${SLOW_FILES}}.test.ts`],
    // Loading the source and building the parser afresh would cost more than most files' tests.
    isolate: false,
  },
});
