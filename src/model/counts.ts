/** "2,000". By hand, as the first use of `toLocaleString` costs a command over 10 ms. */
export function formatCount(count: number): string {
  return count < 1e18 ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toPrecision(3);
}

/** "1 state", "2,000 states" */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}
