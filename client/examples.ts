import { Uri, window, workspace, type QuickPickItem } from 'vscode';

const FIRST = 'tiger.leeway';

/** Opens a copy of an example as a new, unsaved file. */
export async function newFromExample(extensionUri: Uri): Promise<void> {
  const chosen = await window.showQuickPick(listExamples(Uri.joinPath(extensionUri, 'examples')), {
    title: 'New model from example',
    matchOnDetail: true,
  });
  if (!chosen) return;
  await window.showTextDocument(await workspace.openTextDocument({ language: 'leeway', content: chosen.text }));
}

async function listExamples(folder: Uri): Promise<(QuickPickItem & { text: string })[]> {
  const names = (await workspace.fs.readDirectory(folder))
    .map(([name]) => name)
    .filter((name) => name.endsWith('.leeway'))
    .sort((first, second) => Number(second === FIRST) - Number(first === FIRST) || first.localeCompare(second));
  const examples = await Promise.all(
    names.map(async (label) => {
      const text = new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(folder, label)));
      return { label, detail: /^\/\/ *(.*)/.exec(text)?.[1], text };
    }),
  );
  // An unsaved copy has no folder in which to find another file.
  return examples.filter(({ text }) => !/\bfrom "/.test(text));
}
