import { AstUtils, URI, type LangiumDocument } from 'langium';
import { expect, test } from 'vitest';
import { isConstant, isDistribution, isMember, type SourceFile } from '../../src/language/generated/ast.js';
import { describeValue, resolvedDistribution, typeText } from '../../src/language/inspect.js';
import { targetOf } from '../../src/language/names/lookup.js';
import { programOf } from '../../src/language/open-program.js';
import { createLeewayServices, importedPlaceOf } from '../../src/language/services.js';
import { controlled, factored, flat, MAIN, marked, pathOf, readerOf, TIGER_POMDP, type Files } from './check.js';

async function workspace(files: Files) {
  const reader = readerOf(files);
  const { shared } = createLeewayServices(reader);
  shared.workspace.FileSystemProvider.readFile = async (uri) => reader.readText(uri.fsPath);
  const document = shared.workspace.Sources.documentAt(MAIN);
  const change = async (name: string, text: string) => {
    files[name] = text;
    await shared.workspace.DocumentBuilder.update([URI.file(pathOf(name))], []);
    return document.diagnostics!.map(({ code }) => code);
  };
  await change('main.leeway', files['main.leeway']);
  return { document, change, nodes: () => nodesOf(document) };
}

const nodesOf = (document: LangiumDocument<SourceFile>) => AstUtils.streamAst(document.parseResult.value).toArray();

test('a change to an imported file, however far, reaches the importer', async () => {
  const { change, document } = await workspace({
    'main.leeway': controlled('start n  node n: listen -> n', 'import "../a.leeway"\n'),
    '../a.leeway': 'import "b.leeway"',
  });
  expect(document.diagnostics!.map(({ code }) => code)).toEqual(['import/has-errors']);
  expect(await change('../b.leeway', flat())).toEqual([]);
  expect(await change('../b.leeway', flat().replace('listen', 'hark'))).toEqual(['name/unknown']);
  expect(await change('../b.leeway', 'pomdp M from "t.pomdp"')).toEqual(['import/has-errors']);
  expect(await change('../t.pomdp', TIGER_POMDP)).toEqual([]);
  expect(await change('../t.pomdp', TIGER_POMDP.replaceAll('listen', 'hark'))).toEqual(['name/unknown']);
  expect(programOf(document).diagnostics.map(({ code }) => code)).toEqual(['name/unknown']);
});

test('Langium links every name on demand, and imported names keep their place', async () => {
  const { nodes } = await workspace({
    'main.leeway':
      controlled('start n  node n: `open-left` -> n', 'pomdp M from "t.pomdp"\n') +
      factored('reward look[i]: sum(for k in 0..i: abs(k - x))').replace('M', 'N'),
    't.pomdp': TIGER_POMDP,
  });
  const uses = nodes().flatMap((node) => AstUtils.streamReferences(node).toArray());
  expect(uses.length).toBeGreaterThan(10);
  for (const { reference, container } of uses) expect(reference.ref).toBe(targetOf(container) ?? 'a declaration');
  const action = nodes()
    .filter(isMember)
    .find(({ target }) => target.$refText === 'open-left')!;
  expect(marked(TIGER_POMDP, { place: importedPlaceOf(action.target.ref!) })).toContain('listen «open-left»');
});

test('editors get fixes as data, and faded ranges as tags', async () => {
  const { document } = await workspace({ 'main.leeway': flat('const spare = 1') });
  expect(document.diagnostics).toMatchObject([
    { code: 'name/unused', severity: 4, tags: [1], data: { fixes: [{ title: "Remove 'spare'" }] } },
  ]);
});

test('values, types and distributions can be shown', async () => {
  const rules = `const p = 3 / 4  const flags = [p > 1, true]
    observe go -> { for k in 0..1: mark[k]: p / 2, mark[2]: rest }
    observe look[i] -> { mark[i]: p, mark[2]: rest }
    transition go -> { stay: x / 2, uniform: rest }`;
  const { nodes } = await workspace({ 'main.leeway': factored(rules) });
  expect(
    nodes()
      .filter(isConstant)
      .map((node) => [typeText(node), describeValue(node)]),
  ).toEqual([
    ['real', '0.75'],
    ['bool[]', '[false, true]'],
  ]);
  const shown = nodes()
    .filter(isDistribution)
    .map((node) => resolvedDistribution(node)?.map(({ outcome, probability }) => [outcome, probability]));
  expect(shown).toEqual([
    [
      ['mark[0]', 0.375],
      ['mark[1]', 0.375],
      ['mark[2]', 0.25],
    ],
    [
      ['mark[i]', 0.75],
      ['mark[2]', 0.25],
    ],
    undefined,
  ]);
});
