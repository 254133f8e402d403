import { existsSync, readFileSync } from 'node:fs';
import { URI } from 'vscode-uri';

/** For each diagnostic code, a link to its heading in the installed page. Editors open a file at `#L12`. */
export function readDocsLinks(page: string): ReadonlyMap<string, string> {
  const links = new Map<string, string>();
  const lines = existsSync(page) ? readFileSync(page, 'utf8').split('\n') : [];
  for (const [index, line] of lines.entries()) {
    const code = /^#+ `?([\w-]+\/[\w-]+)/.exec(line)?.[1];
    if (code)
      links.set(
        code,
        URI.file(page)
          .with({ fragment: `L${index + 1}` })
          .toString(),
      );
  }
  return links;
}
