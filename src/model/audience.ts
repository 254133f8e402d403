/** The user of an editor has no flags to give, and so needs other words than that of the command or the library. */
export type Audience = 'command' | 'editor';

/** Text in the words for each audience. In a plain string it reads as for the command. */
export class Wording {
  constructor(
    readonly command: string,
    readonly editor: string,
  ) {}

  toString(): string {
    return this.command;
  }
}

/** A string is the same for everyone. */
export type Words = string | Wording;

/** Outside the command, ESLint lets a flag stand only under `command` here. */
export function advice({ command, editor }: Readonly<Record<Audience, string>>): Wording {
  return new Wording(command, editor);
}

/** What to call something that a request gives, such as `node-budget`. */
export function optionName(name: string): Wording {
  return advice({ command: `--${name}`, editor: `'${name}'` });
}

/** The tag of a template whose parts may differ by audience. */
export function worded(texts: TemplateStringsArray, ...parts: readonly Words[]): Wording {
  return joinWords(texts.flatMap((text, index) => [text, parts[index] ?? '']));
}

export function joinWords(parts: readonly Words[], separator = ''): Wording {
  const join = (audience: Audience): string => parts.map((part) => wordsFor(audience, part)).join(separator);
  return new Wording(join('command'), join('editor'));
}

export function wordsFor(audience: Audience | undefined, words: Words): string {
  return typeof words === 'string' ? words : words[audience ?? 'command'];
}
