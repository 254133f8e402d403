import { join } from 'node:path';

/** The path of another bundle. The build puts them all in one folder. */
export function bundlePath(name: string): string {
  return join(__dirname, name);
}
