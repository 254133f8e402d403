/** Text for the user to type over. The same hole in several places is typed once. */
export interface Hole {
  readonly text: string;
}

export type Snippet = readonly (string | Hole)[];

export function hole(text = ''): Hole {
  return { text };
}

export function snippet(fixed: TemplateStringsArray, ...parts: (string | Hole | Snippet)[]): Snippet {
  return fixed.flatMap((text, index) => [text, parts[index] ?? []].flat());
}

export function joined(snippets: readonly Snippet[], separator: string): Snippet {
  return snippets.flatMap((each, index) => (index > 0 ? [separator, ...each] : each));
}

export function plainText(parts: Snippet): string {
  return parts.map((part) => (typeof part === 'string' ? part : part.text)).join('');
}

/** In the protocol's snippet syntax. */
export function snippetText(parts: Snippet): string {
  const holes = [...new Set(parts.filter((part) => typeof part !== 'string'))];
  const escaped = (text: string): string => text.replace(/[$}\\]/g, '\\$&');
  const written = (part: string | Hole): string =>
    typeof part === 'string' ? part.replace(/[$\\]/g, '\\$&') : `\${${holes.indexOf(part) + 1}:${escaped(part.text)}}`;
  return parts.map(written).join('');
}
