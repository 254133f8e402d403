/** In the environment, so that the language server's background process and its threads inherit it. */
const IN_EDITOR = 'LEEWAY_IN_EDITOR';

/** From here on, messages are for the user of an editor, who has no flags to give. */
export function speakToEditor(): void {
  process.env[IN_EDITOR] = '1';
}

/** The words for whoever is asking. Outside the command, ESLint lets a flag stand only under `command` here. */
export function advice({ command, editor }: { readonly command: string; readonly editor: string }): string {
  return globalThis.process?.env[IN_EDITOR] ? editor : command;
}

/** What to call something that a request gives, such as `node-budget`. */
export function optionName(name: string): string {
  return advice({ command: `--${name}`, editor: `'${name}'` });
}
