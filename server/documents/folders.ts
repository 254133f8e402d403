import { readdir } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import type { InitializeParams, WorkspaceFolder, WorkspaceFoldersChangeEvent } from 'vscode-languageserver';
import { absolutePath } from '../../src/formats/paths.js';
import { fileOf } from './places.js';

const SKIPPED = new Set(['.git', 'node_modules']);

/** The client's folders. They are searched when asked, so that no file is missed for being new. */
export class Folders {
  private readonly roots = new Set<string>();

  initialize({ workspaceFolders, rootUri, rootPath }: InitializeParams): void {
    if (workspaceFolders?.length) this.change({ added: workspaceFolders, removed: [] });
    else if (rootUri) this.roots.add(fileOf(rootUri));
    else if (rootPath) this.roots.add(absolutePath(rootPath));
  }

  change({ added, removed }: WorkspaceFoldersChangeEvent): void {
    const pathOf = ({ uri }: WorkspaceFolder): string => fileOf(uri);
    for (const folder of removed) this.roots.delete(pathOf(folder));
    for (const folder of added) this.roots.add(pathOf(folder));
  }

  /** The `.leeway` files under the folders, and those beside `files`, which may lie outside them. */
  async leewayFiles(...files: string[]): Promise<string[]> {
    const under = [...this.roots].map((root) => filesIn(root, true));
    const beside = files.map((file) => filesIn(dirname(file), false));
    return [...new Set((await Promise.all([...under, ...beside])).flat())];
  }
}

async function filesIn(folder: string, isDeep: boolean): Promise<string[]> {
  const entries = isAbsolute(folder) ? await readdir(folder, { withFileTypes: true }).catch(() => []) : [];
  const found = entries.filter(({ name }) => /\.leeway$/i.test(name)).map(({ name }) => join(folder, name));
  const inner = entries.filter((entry) => isDeep && entry.isDirectory() && !SKIPPED.has(entry.name));
  return [found, ...(await Promise.all(inner.map(({ name }) => filesIn(join(folder, name), true))))].flat();
}
