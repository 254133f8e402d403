import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openProgram } from '../../src/language/open-program.js';
import type { WrittenController } from '../../src/language/program.js';
import { InputError } from '../../src/model/diagnostic.js';
import { DEFAULT_LIMITS } from '../../src/model/limits.js';
import { UNATTENDED } from '../unattended.js';
import { applied, block, compile, controlled, factored, fires, flat, marked, open, pathOf } from './check.js';
import { quiet, readerOf, TIGER_POMDP } from './check.js';

describe('blocks', () => {
  test('every line lands in the settings', async () => {
    const lines = `value >= -20  sticky  horizon 21  discount 1  floor 0.01  support open  perturb listen, a[1]
      with p = 1 /* half */ / 2, q = [1]  with r = true  tolerance 1e-6  timeout 5  require delta >= 0.01`;
    const text = block(lines, flat('const p = 1  const q = [0]  const r = false  actions a[2]'));
    const [{ settings, settingPlaces }] = (await open(text)).blocks;
    expect(settings).toEqual({
      allowance: { kind: 'threshold', value: -20 },
      variant: 'sticky',
      horizon: 21,
      discount: 1,
      floor: 0.01,
      support: 'open',
      perturb: ['listen', 'a[1]'],
      constants: { p: '1   / 2', q: '[1]', r: 'true' },
      tolerance: 1e-6,
      timeout: 5,
      requiredDelta: 0.01,
    });
    expect(marked(text, { place: settingPlaces.floor })).toContain('«floor 0.01»');
  });

  test.each(['\n', '\r\n'])('annotations are written, replaced and removed with line end %j', async (lineEnd) => {
    const plain = block('loss 5%').replace('robustness', '// about\nrobustness').replaceAll('\n', lineEnd);
    const blockOf = async (text: string) => (await open(text)).blocks[0];
    const first = applied(plain, {
      edits: [(await blockOf(plain)).annotate({ delta: 1e-7, upper: 0.5, inputs: 'ab' })],
    });
    expect(first).toContain(
      ['// about', '@admissible(delta: 1e-7, upper: 0.5, inputs: "ab")', 'robustness'].join(lineEnd),
    );
    expect((await blockOf(first)).annotation).toMatchObject({ delta: 1e-7, upper: 0.5, inputs: 'ab' });
    const second = applied(first, { edits: [(await blockOf(first)).annotate({ delta: 0.25, inputs: 'cd' })] });
    expect(second).toBe(first.replace('1e-7, upper: 0.5, inputs: "ab"', '0.25, inputs: "cd"'));
    expect(applied(second, { edits: [(await blockOf(second)).removeAnnotation()] })).toBe(plain);
  });

  test('setLine replaces a line or adds one', async () => {
    const text = block('loss 5% // tight');
    const [{ setLine }] = (await open(text)).blocks;
    const edits = [setLine('allowance', 'loss 1'), setLine('support', 'support open')];
    expect(applied(text, { edits })).toContain('  loss 1 // tight\n  support open\n}');
  });

  test('inputs follow the model and the controller, but not comments or layout', async () => {
    const inputsOf = async (text: string) => (await open(text)).blocks[0].inputs();
    const base = await inputsOf(block('loss 1', flat('reward open: 1 + 2 * 3')));
    expect(await inputsOf(block('loss 2', flat('reward /* paid */ open:1+2\n*3')))).toEqual(base);
    expect(await inputsOf(block('loss 1', flat('reward open: 1 + 2 - 3')))).not.toEqual(base);
    expect(await inputsOf(block('loss 1', flat('reward open: 1 + 2 * 3')).replace('n: listen', 'n: open'))).not.toEqual(
      base,
    );
  });
});

describe('what analysis asks of a controller', () => {
  test.each([
    ['node n[i in 0..1]: go { mark[0] -> n[1] }', 'n[1], mark[1] -> n[i], mark[2] -> n[i] }'],
    [
      'node n[i in 0..1]: go {\n    mark[0] -> n[1] // one\n  }',
      ', // one\n    mark[1] -> n[i],\n    mark[2] -> n[i]\n',
    ],
  ])('fixes for missing edges %#', async (node, expected) => {
    const text = controlled(`start n[0]\n  ${node}`, factored());
    const compiled = (await compile(text)).controller();
    expect([...compiled.controller.next]).toEqual([1, -1, -1, 1, -1, -1]);
    expect(marked(text, { place: compiled.nodePlace(1) })).toContain('node «n»');
    const results = compiled.missingEdgeFixes(0, [1, 2]).map((fix) => applied(text, fix));
    expect(results).toEqual([expect.stringContaining(expected), expect.stringContaining('else -> n[i]')]);
    for (const result of results)
      expect([...(await compile(result)).controller().controller.next]).toEqual([1, 0, 0, 1, 1, 1]);
  });

  test('a node with no edges gets some', async () => {
    const text = controlled('start n  node n: open { }');
    expect(applied(text, (await compile(text)).controller().missingEdgeFixes(0, [0])[0])).toContain('{ near -> n }');
  });

  test('unused nodes and edges', async () => {
    const text = controlled(`start n[0]
  node n[i in 0..1]: listen { near -> n[0], far -> lost }
  node lost: open /* alone */ -> lost`);
    const { unusedParts } = (await compile(text)).controller();
    expect(unusedParts(Uint8Array.of(1, 0, 1), Uint8Array.of(1, 1, 0, 0, 1, 1))).toEqual([]);
    const found = unusedParts(Uint8Array.of(1, 0, 0), Uint8Array.of(1, 0, 0, 0, 0, 0));
    expect(found.map((each) => [each.code, each.faded, /«.*»/.exec(marked(text, each))![0]])).toEqual([
      ['controller/untaken-edge', true, '«far»'],
      ['controller/unreachable-node', true, '«lost»'],
    ]);
    const [withoutEdge, withoutNode] = found.map(({ fixes }) => applied(text, fixes![0]));
    expect(withoutEdge).toContain('{ near -> n[0] }');
    expect(withoutNode).not.toContain('lost');
    await quiet(withoutNode);
  });
});

describe('other files', () => {
  const tiger = { 'data/tiger.pomdp': TIGER_POMDP, 'data/tiger.pg': '0 0 0 0' };
  const IMPORTED = 'pomdp M from "data/tiger.pomdp"\n';

  test('imports are followed from the folder of each file', async () => {
    const others = {
      'lib/c.leeway': controlled('start n  node n: open -> n', 'import "m.leeway"\n'),
      'lib/m.leeway': flat(),
    };
    const program = await open('import "lib/c.leeway"  import "lib/m.leeway"  robustness B of C { loss 1 }', others);
    expect([program.diagnostics, program.models]).toEqual([[], []]);
    expect(program.blocks[0].controller.model.place.file).toBe(pathOf('lib/m.leeway'));
  });

  test('a written controller uses the names of an imported model', async () => {
    const text = controlled('start n  node n: listen { `tiger-right` -> m }  node m: `open-left` -> n', IMPORTED);
    const { controller, pomdp } = await compile(text, {}, tiger);
    expect([pomdp.name, [...controller().controller.actions], [...controller().controller.next]]).toEqual([
      'M',
      [0, 1],
      [-1, 1, 0, 0],
    ]);
  });

  test('an imported controller', async () => {
    const text = `${IMPORTED}controller C for M from "data/tiger.pg" start 3 unexpected stay  robustness B of C { loss 1 }`;
    const [{ controller, inputs }] = (await open(text, tiger)).blocks;
    expect(controller.source).toEqual({
      kind: 'imported',
      file: pathOf('data/tiger.pg'),
      start: 3,
      unexpected: 'stay',
    });
    expect(inputs().files).toEqual([pathOf('data/tiger.pomdp'), pathOf('data/tiger.pg')]);
    expect(inputs().tokens.join()).not.toContain('tiger');
  });

  test('a start for each fully observed value', async () => {
    const others = { 'm.pomdpx': readFileSync('test/fixtures/probes/order-mixed.pomdpx', 'utf8') };
    const head = 'pomdp M from "m.pomdpx"\n';
    const { visible, actions } = (await compile(head, {}, others)).pomdp;
    const body = `start n  start m when \`${visible!.names[1]}\`  node n: \`${actions[0]}\` -> n  node m: \`${actions[0]}\` -> m`;
    const program = await open(controlled(body, head), others);
    const [{ model, source }] = program.controllers;
    const { controller } = (source as WrittenController).compile(model.compile({}, UNATTENDED), UNATTENDED);
    expect([...controller.startByVisible!]).toEqual(visible!.names.map((_name, value) => (value === 1 ? 1 : 0)));
  });

  test('a bound must suit the objective of an imported model', async () => {
    await fires('block/bad-setting', block('value «>=» 3', IMPORTED), { others: tiger, fixes: ['value <= 3'] });
  });

  test('a missing file gives one error', async () => {
    const code = 'import/missing-file';
    const user = (head: string) => controlled('start n  node n: listen -> n', head);
    await fires(code, user('import «"modle.leeway"»\n'), {
      others: { 'model.leeway': flat() },
      fixes: ['"model.leeway"'],
    });
    await fires(code, user('pomdp M from «"data/tigre.pomdp"»\n'), { others: tiger, fixes: ['"data/tiger.pomdp"'] });
    await fires(code, `${flat()}controller C for M from «"none.pg"»`);
  });

  test('a cycle', async () => {
    await fires('import/cycle', `import «"b.leeway"» // loop\n${flat()}`, {
      others: { 'b.leeway': 'import "main.leeway"' },
      fixes: ['// loop'],
    });
  });

  test('a file with errors', async () => {
    await fires('import/has-errors', 'import «"b.leeway"»', { others: { 'b.leeway': '\npomdp {' }, says: 'line 2' });
    await fires('import/has-errors', 'pomdp M from «"b.pomdp"»', { others: { 'b.pomdp': 'nonsense' } });
  });

  test('a document with no folder', async () => {
    const files = { readText: () => 'import "a.leeway"', list: () => [] };
    const program = await openProgram('untitled:Untitled-1', files, DEFAULT_LIMITS);
    expect(program.diagnostics).toMatchObject([
      { code: 'import/missing-file', place: { file: 'untitled:Untitled-1' } },
    ]);
  });

  test('a file that cannot be read', async () => {
    await expect(openProgram(pathOf('none.leeway'), readerOf({}), DEFAULT_LIMITS)).rejects.toThrow(InputError);
  });
});
