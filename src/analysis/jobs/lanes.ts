/** Quick work is over before a second thread would have started. */
const SECOND_LANE_AFTER_MS = 250;

/** Does the tasks in order, two at a time once they prove slow. */
export async function inLanes<T>(tasks: readonly (() => Promise<T>)[]): Promise<T[]> {
  const results: T[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < tasks.length) {
      const index = next++;
      results[index] = await tasks[index]();
    }
  };
  let second: Promise<void> | undefined;
  const timer = setTimeout(() => (second = lane()), SECOND_LANE_AFTER_MS);
  await lane().finally(() => clearTimeout(timer));
  await second;
  return results;
}
