/** The indices under `count`, grouped by key in order of first appearance. Those without a key are left out. */
export function groupIndices<Key>(count: number, keyOf: (index: number) => Key | undefined): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (let index = 0; index < count; index++) {
    const key = keyOf(index);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  }
  return groups;
}
