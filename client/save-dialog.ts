import { posix } from 'node:path';
import { Uri, window, workspace } from 'vscode';

/** Asks where to save a file, and offers `name` in the folder of the document that it comes from. */
export async function askWhereToSave(source: string, name: string): Promise<Uri | undefined> {
  const document = Uri.parse(source);
  const folder = document.scheme === 'file' ? Uri.joinPath(document, '..') : workspace.workspaceFolders?.[0]?.uri;
  const extension = posix.extname(name).slice(1);
  return window.showSaveDialog({
    defaultUri: folder && Uri.joinPath(folder, posix.basename(name)),
    filters: { [`.${extension} files`]: [extension] },
  });
}
