import type { JobKind, JobMessage } from '../../../src/analysis/jobs/job.js';

/** Work that follows typing has threads of its own, so that it never queues behind a long search or a large file. */
export type QueueName = 'automatic' | 'requested' | 'large';

export type ToBackground =
  | { readonly id: number; readonly queue: QueueName; readonly kind: JobKind; readonly input: unknown }
  | { readonly stop: number };

export interface FromBackground {
  readonly id: number;
  readonly message: JobMessage<unknown> | { readonly isQueued: boolean };
}
