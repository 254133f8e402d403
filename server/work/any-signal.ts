/** Runs `work` under a signal that any of these aborts. `AbortSignal.any` would need Node 20.3. */
export async function withAnySignal<T>(
  signals: readonly (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const joined = new AbortController();
  const abort = (): void => joined.abort();
  for (const signal of signals) signal?.addEventListener('abort', abort);
  if (signals.some((signal) => signal?.aborted)) abort();
  try {
    return await work(joined.signal);
  } finally {
    for (const signal of signals) signal?.removeEventListener('abort', abort);
  }
}
