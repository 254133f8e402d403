import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { TextDocument, URI } from 'langium';
import { LEGEND, semanticTokens } from '../../../server/assist/colours.js';
import { complete } from '../../../server/assist/completion/complete.js';
import { foldingRanges } from '../../../server/assist/folding.js';
import { formatting } from '../../../server/assist/formatting.js';
import { inlayHints } from '../../../server/assist/hints.js';
import { hover } from '../../../server/assist/hover.js';
import { definition, highlights, references } from '../../../server/assist/navigation.js';
import { outline } from '../../../server/assist/outline.js';
import { prepareRename, rename } from '../../../server/assist/rename.js';
import { createLeewayServices } from '../../../src/language/services.js';
import { MISSING_FILE } from '../../../src/language/rules.js';
import { refuse } from '../../../src/model/diagnostic.js';

export const MAIN = '/models/main.leeway';

/**
 * Opens `marked` as main.leeway, with `files` beside it, and gives each feature's answer at the mark `‸`.
 * Places come back as "file:line:text".
 */
export function check(marked: string, { files = {}, snippets = false, nodeValues = [], sensitivities = [] } = {}) {
  const text = marked.replace('‸', '');
  const texts = { ...files, 'main.leeway': text };
  const nameOf = (uri) => relative('/models', URI.parse(uri).fsPath);
  const paths = Object.keys(texts).map((name) => join('/models', name));
  const reader = {
    readText: (file) => texts[relative('/models', file)] ?? refuse(MISSING_FILE, `There is no ${file}.`),
    list: (folder) =>
      [...new Set(paths.flatMap((path) => [path, dirname(path)]).filter((path) => dirname(path) === folder))].map(
        (path) => basename(path),
      ),
  };
  const { Sources, LangiumDocuments } = createLeewayServices(reader).shared.workspace;
  for (const path of paths.filter((path) => path.endsWith('.leeway'))) Sources.documentAt(path);

  const file = Sources.documentAt(MAIN).parseResult.value;
  const trees = () => LangiumDocuments.all.map(({ parseResult }) => parseResult.value).toArray();
  const nothing = () => undefined;
  const findings = {
    modelAt: nothing,
    controllerAt: nothing,
    resultAt: nothing,
    nodeValues: () => nodeValues,
    ruleSensitivities: () => sensitivities,
  };
  const source = (name) => TextDocument.create('', '', 0, texts[name]);
  const shown = (uri, range) => `${nameOf(uri)}:${range.start.line + 1}:${source(nameOf(uri)).getText(range)}`;
  const edited = (edits, name = 'main.leeway') => TextDocument.applyEdits(source(name), edits);
  const main = source('main.leeway');
  let typed = file;
  const at = (offset) => {
    const position = main.positionAt(offset);
    const completions = (onlyInQuotes = false) => complete(typed, position, { takesSnippets: snippets, onlyInQuotes });
    return {
      completions,
      labels: () => completions().items.map(({ label }) => label),
      accept: (label) => edited([completions().items.find((item) => item.label === label).textEdit]),
      hover: () => hover(file, position, findings)?.contents.value,
      definition: () => definition(file, position)?.map((link) => shown(link.targetUri, link.targetRange)),
      references: (includeDeclaration = true) =>
        references(file, position, trees(), includeDeclaration).map(({ uri, range }) => shown(uri, range)),
      highlights: () => highlights(file, position).map(({ range, kind }) => [range.start.line + 1, kind]),
      prepareRename: () => main.getText(prepareRename(file, position)),
      rename: (newName) =>
        Object.fromEntries(
          [...rename(file, position, newName, trees())].map(([path, edits]) => [
            nameOf(path),
            edited(edits, nameOf(path)),
          ]),
        ),
    };
  };
  const whole = { start: main.positionAt(0), end: main.positionAt(text.length) };
  return {
    ...at(marked.indexOf('‸')),
    at,
    /** Gives completion other text to read. */
    type: (newer) => {
      LangiumDocuments.deleteDocument(URI.file(MAIN));
      typed = LangiumDocuments.createDocument(URI.file(MAIN), newer).parseResult.value;
    },
    edited,
    /** The text with each hint written in, as «label». */
    hinted: (range = whole) =>
      edited(
        inlayHints(file, range, findings).map(({ position, label }) => ({
          range: { start: position, end: position },
          newText: `«${label}»`,
        })),
      ),
    outline: () => outline(file),
    folds: () => foldingRanges(file).map(({ startLine, endLine }) => [startLine + 1, endLine + 1]),
    formatEdits: (range?) => formatting(file, range),
    colours: () => {
      const { data } = semanticTokens(file);
      let [line, character] = [0, 0];
      return Array.from({ length: data.length / 5 }, (_, index) => {
        const [down, across, length, type, bits] = data.slice(5 * index, 5 * index + 5);
        [line, character] = [line + down, down > 0 ? across : character + across];
        const offset = main.offsetAt({ line, character });
        const modifiers = LEGEND.tokenModifiers.filter((_, bit) => bits & (1 << bit));
        return [text.slice(offset, offset + length), LEGEND.tokenTypes[type], ...modifiers].join(' ');
      });
    },
  };
}

export const DOOR = `pomdp Door {
  const p = 0.85
  discount 0.9
  states open, shut
  actions look, push
  observations light, dark
  initial uniform
  transition any -> stay
  observe any when open -> { light: p, dark: rest }
  observe any -> dark
  reward push when open: 1
}
`;

export const POLICY = `controller Peek for Door {
  start peek
  node peek: look { light -> go, dark -> peek }
  node go: push -> peek
}
`;

export const CASSANDRA = `discount: 0.9
values: reward
states: a b
actions: listen open-left
observations: hear-left hear-right
T: * identity
O: * uniform
R: * : * : * : * 1
`;

export const EXAMPLES = readdirSync('examples')
  .filter((name) => name.endsWith('.leeway'))
  .map((name) => [name, readFileSync(`examples/${name}`, 'utf8')]);
