import { realpathSync, statSync } from 'node:fs';

/** Some network and virtual disks give every file one of these numbers. */
const NO_NUMBER = [0n, -1n, 2n ** 64n - 1n];

/** Whether two paths lead to one file: by a symbolic or a hard link, or on a disk that ignores case or accents' form. */
export function isSameFile(one: string, other: string): boolean {
  if (one === other) return true;
  const identity = identityOf(one);
  return identity !== undefined && identity === identityOf(other);
}

/** Nothing where there is no file. */
function identityOf(file: string): string | undefined {
  try {
    // Windows' file numbers do not fit a double.
    const { dev, ino } = statSync(file, { bigint: true });
    return NO_NUMBER.includes(ino) ? realpathSync.native(file) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
