// Users' text enters Markdown only as code, behind more backticks than it holds.

const MOST_ROWS = 12;

export function codeBlock(text: string, language: 'leeway' | 'text' = 'leeway'): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** `text` must be on one line. */
export function codeSpan(text: string): string {
  const fence = fenceFor(text, 1);
  return `${fence} ${text} ${fence}`;
}

/** Names and figures in two columns. */
export function figureList(rows: readonly (readonly [name: string, figure: string])[], most = MOST_ROWS): string {
  const shown = rows.slice(0, most).map(([name, figure]) => [oneLine(name), figure]);
  const width = Math.max(...shown.map(([name]) => name.length));
  const lines = shown.map(([name, figure]) => `${name.padEnd(width)}  ${figure}`);
  if (rows.length > most) lines.push(`… and ${rows.length - most} more`);
  return codeBlock(lines.join('\n'), 'text');
}

/** The text of our own Markdown, which has only code and bold type. */
export function withoutMarkdown(markdown: string): string {
  return markdown.replace(
    /^(`{3,})\w*\n([^]*?)\n\1$|(`+)( ?)(.*?)\4\3(?!`)|\*\*/gm,
    (_match, _fence, block?: string, _ticks?: string, _pad?: string, span?: string) => block ?? span ?? '',
  );
}

export function oneLine(text: string, longest = 100): string {
  const line = text.slice(0, 20 * longest).replace(/\s+/g, ' ');
  return line.length > longest ? `${line.slice(0, longest).toWellFormed()}…` : line;
}

function fenceFor(text: string, shortest: number): string {
  const runs: string[] = text.match(/`+/g) ?? [];
  return '`'.repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}
