/** Quick work is over before a second thread would have started. */
const SECOND_THREAD_AFTER_MS = 250;

/** Does the tasks in order, two at a time once they prove slow. */
export async function twoAtATime<T>(tasks: readonly (() => Promise<T>)[]): Promise<T[]> {
  const results: T[] = [];
  let next = 0;
  const workThrough = async (): Promise<void> => {
    while (next < tasks.length) {
      const index = next++;
      results[index] = await tasks[index]();
    }
  };
  let second: Promise<void> | undefined;
  const timer = setTimeout(() => (second = workThrough()), SECOND_THREAD_AFTER_MS);
  await workThrough().finally(() => clearTimeout(timer));
  await second;
  return results;
}
