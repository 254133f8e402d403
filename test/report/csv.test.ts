import { csvParse } from 'd3-dsv';
import { expect, test } from 'vitest';
import { curvesCsv, sensitivityCsv, witnessCsv } from '../../src/report/content/csv.js';
import { fileName } from '../../src/report/content/phrases.js';
import { curve, explanation, HOSTILE, result } from './samples.js';

test('the curves keep full precision, and negative numbers stay numbers', () => {
  expect(curvesCsv([{ result: result(), curve: curve([0.0009765625, 0.5], 50) }]).split('\n')).toEqual([
    'block,controller,variant,objective,nominal_value,threshold,delta,worst_value,witness_value,loss,loss_percent',
    'Drift,Careful,nonsticky,reward,20,15,0.0009765625,19.90234375,19.951171875,0.09765625,0.48828125',
    'Drift,Careful,nonsticky,reward,20,15,0.5,-30,-5,50,250',
    '',
  ]);
});

test('a nominal value of 0 has no percentage', () => {
  const [row] = csvParse(curvesCsv([{ result: result({ nominalValue: 0 }), curve: curve([0.5]) }]));
  expect(row).toMatchObject({ loss: '30', loss_percent: '' });
});

test('the witness has a line for each case and observation', () => {
  expect(witnessCsv(explanation()).trim().split('\n').slice(1)).toEqual([
    'look,shut,at shut,shut,0.9,0.85',
    'look,shut,at shut,clear,0.1,0.15',
    'look,shut,at wait,shut,0.9,0.95',
    'look,shut,at wait,clear,0.1,0.05',
  ]);
});

test.each([
  ['=1+1', "'=1+1"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['  =1', "'  =1"],
  ['a;=1+1', "a;'=1+1"],
  ['a\n=1+1', "a\n'=1+1"],
  ['x=1, y="2"', 'x=1, y="2"'],
  [HOSTILE, HOSTILE],
])('the name %j is written as the text %j', (name, cell) => {
  expect(csvParse(sensitivityCsv(explanation(name)))[0].state).toBe(cell);
  expect(csvParse(witnessCsv(explanation(name)))[0]).toMatchObject({ state: cell, observation: cell });
  expect(csvParse(curvesCsv([{ result: result({ name }), curve: curve() }]))[0].block).toBe(cell);
});

test.each([
  ['tiger.leeway', 'tiger-curves.csv'],
  ['../../Straße: 1', 'Straße-1-curves.csv'],
  ['</>', 'report-curves.csv'],
])('a file about %j is called %j', (subject, name) => {
  expect(fileName(subject, 'curves.csv')).toBe(name);
});
