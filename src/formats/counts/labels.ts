const TOTAL = /^(grand|row|col|column)?(all|totals?|sums?|σ|∑|n|gesamt|summe|totale|totaal|somme|suma|合計|合计|总计)$/;

const BITS = new Map(Object.entries({ false: '0', true: '1' }));

/** Equal for labels that differ only in case, spaces and such signs as people put between words. */
function folded(label: string): string {
  return label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=.)-|[\s_`:[\]\p{Cf}]/gu, '');
}

export function isTotal(label: string): boolean {
  return TOTAL.test(folded(label));
}

/** Finds the name that a label means: the same text, or else the only one that is spelt alike or has that index. */
export function labelFinder(names: readonly string[]): (label: string) => number | undefined {
  const exact = new Map(names.map((name, index) => [name, index]));
  const alike = new Map<string, number | undefined>();
  names.forEach((name, index) => {
    const number = /^[^[]*\[(\d+)\]$/.exec(name)?.[1] ?? BITS.get(name);
    for (const key of new Set([folded(name), number ?? folded(name)]))
      alike.set(key, alike.has(key) ? undefined : index);
  });
  return (label) => exact.get(label) ?? alike.get(folded(label));
}
