import { pathToFileURL } from 'node:url';
import { csvParse } from 'd3-dsv';
import { describe, expect, it } from 'vitest';
import { MACHINE } from '../server/models.js';
import { leeway, scratch } from './support.js';

/** The worst value is price · (2 − wear − δ). */
const deltaAt = (price, wear = 0.1) => 2 - wear - 17 / price;
const near = (figure) => expect.closeTo(figure, 6);

function machine(lines, model = MACHINE) {
  const block = ['horizon 2', 'drift transitions', 'value >= 17', ...lines].join('\n  ');
  return scratch({ 'm.leeway': `${model}robustness Prices of Run {\n  ${block}\n}\n` });
}

describe('a sweep', () => {
  it('gives one result for each point, with the last constant changing fastest', () => {
    const { status, json } = machine(['sweep price in 10..11', 'sweep wear in [0.2, 0.1]']).leeway(
      'run m.leeway --json',
    );
    expect(status).toBe(0);
    expect(json.results.map(({ constants, delta }) => [constants, delta])).toEqual(
      [10, 11].flatMap((price) =>
        [0.2, 0.1].map((wear) => [{ price: `${price}`, wear: `${wear}` }, near(deltaAt(price, wear))]),
      ),
    );
  });

  it('goes on past a point that misses its threshold, and one that is refused', () => {
    const { status, stdout, stderr } = machine([]).leeway('run m.leeway --sweep wear=0.5,1.5,0.1');
    expect(status).toBe(2);
    expect(stdout).toContain('holds for wear = 0.1, with δ ≥ 0.');
    expect(stdout).toContain('1 point misses the threshold · 1 point cannot run');
    expect(stderr).toMatch(/At wear = 0\.5: [^]*At wear = 1\.5: /);
  });

  it('lets --set choose one value, and --sweep add a constant or replace its values', () => {
    const { leeway } = machine(['sweep price in 10..11']);
    const points = (flags) =>
      leeway(`evaluate m.leeway --delta 0.1 --json ${flags}`).json.results.map(({ worstValue }) => worstValue);
    expect(points('--set price=20')).toEqual([near(36)]);
    expect(points('--sweep price=20,30')).toEqual([near(36), near(54)]);
    expect(points('--sweep wear=0.4')).toEqual([near(15), near(16.5)]);
  });

  it('meets a requirement only if every point does', () => {
    const { leeway } = machine(['sweep price in 9..11']);
    expect(leeway('run m.leeway --require 0.01').status).toBe(0);
    const { status, stdout } = leeway('run m.leeway --require 0.1');
    expect(status).toBe(1);
    expect(stdout).toContain('holds for price ≥ 10 in 9..11');
    expect(stdout).toContain('At price = 9: require delta >= 0.1 fails');
  });

  it('is annotated with its least δ, which a later run holds it to', () => {
    const { leeway, read, write } = machine(['sweep price in [11, 9, 10]']);
    expect(leeway('run m.leeway --annotate').status).toBe(0);
    const [, delta] = /@admissible\(delta: ([\d.]+), inputs/.exec(read('m.leeway'));
    expect(Number(delta)).toEqual(near(deltaAt(9)));
    expect(Number(delta)).toBeLessThanOrEqual(deltaAt(9));
    expect(leeway('check m.leeway --json').json.diagnostics).toEqual([]);
    write('m.leeway', read('m.leeway').replace(delta, '0.2'));
    expect(leeway('run m.leeway').stderr).toContain('promises too much');
    write('m.leeway', read('m.leeway').replace('[11,', '[12,'));
    expect(leeway('check m.leeway').stderr).toContain('annotation/stale');
  });

  it('is not annotated if a point misses', () => {
    const { leeway, read } = machine(['sweep price in 8..10']);
    expect(leeway('run m.leeway --annotate').stderr).toContain('Prices is not annotated');
    expect(read('m.leeway')).not.toContain('@admissible');
  });

  it.each([
    ['run m.leeway --sweep wear=0.1..0.3', 'whole numbers'],
    ['run m.leeway --sweep wear=0..500', '1,002 points, past the limit of 1,000'],
    ['run m.leeway --sweep waer=0.1,0.2', "error: 'Machine' has no constant 'waer'"],
    ['run m.leeway --sweep wear=0.1,0.2 --set wear=0.1', 'Keep one'],
    ['run m.leeway --vary price', 'both varied and swept'],
    ['run m.leeway --csv --json', '--json'],
    ['solve m.leeway --name Prices', "'sweep'"],
    ['harden m.leeway', "'sweep'"],
    ['convert m.leeway --name Prices --out m.pomdp', "'sweep'"],
  ])('refuses %s', (command, words) => {
    const { status, stdout, stderr } = machine(['sweep price in 10..11']).leeway(command);
    expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
  });

  it("is refused for another tool's model, which has no constants", () => {
    const { status, stderr } = leeway(
      'run formats/door.pomdpx --controller formats/door.policy --loss 1 --sweep a=1..3',
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining('has no constants to sweep')]);
  });

  it('has a section of its own in a report, and no entry for each point', () => {
    const { status, json } = machine(['sweep price in 8..10']).leeway('report m.leeway --out m.html --json');
    expect([status, json.entries, json.complete]).toEqual([2, [], true]);
    expect(json.sweeps[0].points.map(({ result }) => result?.delta)).toEqual([undefined, near(deltaAt(9)), near(0.2)]);
  });

  it('runs in the library, where analyse refuses it', async () => {
    const { analyse, evaluateSweep, load, sweep } = await import(pathToFileURL('dist/index.js').href);
    const source = await load(machine(['sweep price in 8..9']).path('m.leeway'));
    expect((await sweep(source)).points).toMatchObject([
      { at: { price: 8 }, refusal: [{ missed: { nominalValue: near(15.2) } }] },
      { at: { price: 9 }, result: { delta: near(deltaAt(9)) } },
    ]);
    const { points } = await evaluateSweep(source, 0.1, { sweep: { price: [20] } });
    expect(points).toMatchObject([{ result: { worstValue: near(36) } }]);
    await expect(analyse(source)).rejects.toThrow("'sweep'");
    await expect(sweep(source, { sweep: { price: '1..3' } })).rejects.toThrow('give a list');
    await expect(sweep(source, { constants: { price: '9' } })).rejects.toThrow('nothing to sweep');
  });
});

describe('--csv', () => {
  it('has a row for each point, missed ones too, with δ as it was proved', () => {
    const { leeway } = machine(['sweep price in [-1, 9]', 'with wear = 0.1']);
    const rows = csvParse(leeway('run m.leeway --csv').stdout);
    const [{ delta }] = leeway('run m.leeway --json').json.results;
    expect([...rows]).toMatchObject([
      {
        block: 'Prices',
        price: '-1',
        wear: '0.1',
        status: 'missed',
        delta: '',
        nominal_value: '-1.9',
        threshold: '17',
      },
      { block: 'Prices', price: '9', wear: '0.1', status: 'certified', delta: String(delta), message: '' },
    ]);
  });

  it('has a row for a plain block that misses', () => {
    const { status, stdout } = machine(['with price = 8']).leeway('run m.leeway --csv');
    expect([status, ...csvParse(stdout)]).toMatchObject([2, { price: '8', status: 'missed', nominal_value: '15.2' }]);
  });

  it.each([
    ['evaluate', 'worst_value'],
    ['simulate', 'witness_value'],
  ])('works for %s', (command, column) => {
    const { stdout } = machine(['sweep price in 10..11']).leeway(`${command} m.leeway --delta 0.1 --csv`);
    expect(csvParse(stdout).map((row) => Number(row[column]))).toEqual([near(18), near(19.8)]);
  });

  it.each(['run', 'simulate'])('keeps a needed change out of the column of δ, for %s', (command) => {
    const [row] = csvParse(machine(['with wear = 0.4']).leeway(`${command} m.leeway --csv`).stdout);
    expect([row.status, row.delta, Number(row.needed_delta)]).toEqual(['missed', '', near(0.1)]);
  });

  it("keeps users' names as text, and apart from its own headings", () => {
    const model = MACHINE.replaceAll('price', 'status').replace(/\bwear\b/g, '`=1+1, "x"`');
    const { stdout } = machine(['sweep status in [10]', 'sweep `=1+1, "x"` in [0.1]'], model).leeway(
      'run m.leeway --csv',
    );
    expect(csvParse(stdout)[0]).toMatchObject({ const_status: '10', '\'=1+1, "x"': '0.1', status: 'certified' });
  });
});
