// The entry point of a worker thread.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { addressedTo, InputError } from '../../model/diagnostic.js';
import { Cancelled } from '../../model/limits.js';
import { annotate } from '../tasks/annotate.js';
import { check } from '../tasks/check/check.js';
import { convert } from '../tasks/convert/convert.js';
import { evaluate, traceCurve } from '../tasks/evaluate.js';
import { format } from '../tasks/format.js';
import { grid } from '../tasks/grid.js';
import { harden } from '../tasks/harden.js';
import { plan } from '../tasks/plan.js';
import { run } from '../tasks/run.js';
import type { Observer } from '../files/open-file.js';
import { simulate } from '../tasks/simulate.js';
import { solve } from '../tasks/solve.js';
import { annotationEdits, survey } from '../tasks/survey.js';
import { certify } from '../tasks/certify.js';
import { verify } from '../tasks/verify.js';
import type { JobEnd, JobInput, JobMessage, JobOutput, JobRequest, ThreadJobKind } from './job.js';

const MS_BETWEEN_REPORTS = 50;

type Handler<Input, Output> = (input: Input, observer: Observer<Output>) => Promise<Output>;

const HANDLERS: { [K in ThreadJobKind]: Handler<JobInput<K>, JobOutput<K>> } = {
  check,
  plan,
  grid,
  run,
  certify,
  verify,
  evaluate,
  curve: traceCurve,
  simulate,
  annotate,
  solve,
  harden,
  convert,
  format,
  survey,
  annotationEdits,
};

async function perform({ kind, input, audience, stop }: JobRequest, port: MessagePort): Promise<JobEnd<unknown>> {
  let lastReport = -Infinity;
  const observer: Observer<unknown> = {
    audience,
    isCancelled: () => Atomics.load(stop, 0) !== 0,
    onActivity: (activity) => port.postMessage({ activity } satisfies JobMessage<unknown>),
    onProgress(sofar, isMilestone) {
      if (!isMilestone && performance.now() - lastReport < MS_BETWEEN_REPORTS) return;
      lastReport = performance.now();
      port.postMessage({ progress: addressedTo(audience, sofar()) } satisfies JobMessage<unknown>);
    },
  };
  try {
    return { end: 'done', output: await (HANDLERS[kind] as Handler<unknown, unknown>)(input, observer) };
  } catch (error) {
    if (error instanceof InputError) return { end: 'refused', diagnostics: error.diagnostics };
    if (error instanceof Cancelled) return { end: 'cancelled' };
    return { end: 'crashed', message: error instanceof Error ? error.message : String(error) };
  }
}

const port = parentPort as MessagePort;
port.on(
  'message',
  (request: JobRequest) =>
    void perform(request, port).then((end) => port.postMessage(addressedTo(request.audience, end))),
);
