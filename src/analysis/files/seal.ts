// An export ends in a comment with its own checksum. So it can be told later that nobody has edited it.
import { createHash } from 'node:crypto';
import { extname } from 'node:path';
import type { Conversion } from '../requests.js';

/** Files that are written together. One seal covers them all, as most of PRISM's take no comment. */
type Texts = Conversion['files'];

/** A `.leeway` file gets no seal, and a `.pg` file has no comments. Either may hold the only copy of a long search. */
const COMMENTS = new Map<string, (text: string) => string>([
  ['.html', (text) => `<!-- ${text} -->`],
  ['.htm', (text) => `<!-- ${text} -->`],
  ['.pomdp', (text) => `# ${text}`],
  ['.dot', (text) => `// ${text}`],
  ['.props', (text) => `// ${text}`],
]);

export function sealed(files: Texts): Texts {
  const whole = files.map(({ file, text }) => ({ file, text: text.endsWith('\n') ? text : `${text}\n` }));
  const hash = createHash('sha256');
  for (const { text } of whole) hash.update(`${text.length}\n`).update(text);
  const seal = `Written by Leeway, with the checksum ${hash.digest('hex').slice(0, 16)}.`;
  return whole.map(({ file, text }) => {
    const comment = commentIn(file);
    return { file, text: comment ? `${text}${comment(seal)}\n` : text };
  });
}

/** Whether the files are as Leeway wrote them, but for their line ends. */
export function hasUnbrokenSeal(files: Texts): boolean {
  if (!files.some(({ file }) => commentIn(file))) return false;
  const found = files.map(({ file, text }) => ({ file, text: text.replaceAll('\r\n', '\n') }));
  const bare = found.map(({ file, text }) => ({ file, text: commentIn(file) ? withoutLastLine(text) : text }));
  return sealed(bare).every(({ text }, index) => text === found[index].text);
}

function commentIn(file: string): ((text: string) => string) | undefined {
  return COMMENTS.get(extname(file).toLowerCase());
}

function withoutLastLine(text: string): string {
  return text.slice(0, text.lastIndexOf('\n', text.length - 2) + 1);
}
