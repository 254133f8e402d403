/** `wanted`, with a number if that name is taken. */
export function freshName(wanted: string, takenNames: Iterable<string>): string {
  const taken = new Set(takenNames);
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted}${copy}`;
  return name;
}
