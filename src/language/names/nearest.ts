import { distance } from 'fastest-levenshtein';

/** The name that a typing mistake most likely stands for, if any is near enough. */
export function nearestName(written: string, names: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = Math.max(1, Math.min(3, Math.floor(written.length / 2))) + 1;
  for (const name of names) {
    if (Math.abs(name.length - written.length) >= least) continue;
    const apart = distance(written.toLowerCase(), name.toLowerCase());
    if (apart < least && apart < written.length) [nearest, least] = [name, apart];
  }
  return nearest;
}
