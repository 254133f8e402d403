import { JobPool } from '../analysis/jobs/pool.js';
import { bundlePath } from './bundles.js';

const THREADS = 2;

// The thread starts first, and loads the analysis while this one loads the command and reads its arguments.
const pool = new JobPool(bundlePath('worker.cjs'), THREADS);
pool.warmUp();
void import('./execute.js').then(({ execute }) => execute(pool));
