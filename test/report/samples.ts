import type { Explanation } from '../../src/model/explanation.js';
import type { CurvePoint, ReportData, RunResult } from '../../src/model/result.js';

export const HOSTILE = '</script><b>=1+1';

export function placeAt(line: number) {
  return {
    file: '/home/someone/models/gate.leeway',
    range: { start: { line, character: 2 }, end: { line, character: 9 } },
  };
}

/** Made-up figures on a straight line: the value falls from 20 by 100 per unit of δ. */
export function result(changes: Partial<RunResult> = {}): RunResult {
  return {
    name: 'Drift',
    file: '/home/someone/models/gate.leeway',
    model: 'Gate',
    controller: 'Careful',
    variant: 'nonsticky',
    objective: 'reward',
    horizon: null,
    discount: 0.95,
    floor: 0,
    support: 'closed',
    inputs: '00000000',
    notes: [],
    warnings: [],
    status: 'certified',
    nominalValue: 20,
    threshold: 15,
    worstValue: 15,
    delta: 0.05,
    deltaUpper: 0.0500001,
    pairs: 6,
    rowsThatMatter: 2,
    natureSeesPreviousState: false,
    allowance: { kind: 'relative', percent: 25 },
    ...changes,
  };
}

export function curve(deltas = [0, 0.02, 0.04, 0.06, 0.1, 0.5, 1], witnessSlope = 100): CurvePoint[] {
  return deltas.map((delta) => ({ delta, worstValue: 20 - 100 * delta, witnessValue: 20 - witnessSlope * delta }));
}

/** `name` is used for a state, an action, an observation and a node. */
export function explanation(name = 'shut', rowCount = 2): Explanation {
  const rows = Array.from({ length: Math.min(rowCount, 200) }, (_, index) => ({
    action: 'look',
    state: index === 0 ? name : `s${index}`,
    place: placeAt(10 + index),
    atZero: 60 / (index + 1),
    atDelta: 70 / (index + 1),
  }));
  const cases = [
    { probabilities: [0.85, 0.15], when: `at ${name}` },
    { probabilities: [0.95, 0.05], when: 'at wait' },
  ];
  const observed = { observation: name, nominal: 0.1, worst: 0.15, place: placeAt(10) };
  const steps = [{ state: name, node: name, nodePlace: placeAt(31), action: name, reward: -1, observed }];
  const trace = { steps, lastState: name, end: 'cut', probability: 0.15 } as const;
  return {
    rows,
    rowCount,
    actions: [{ action: name, atZero: 90, atDelta: 105, own: { status: 'certified', delta: 0.05, deltaUpper: 0.05 } }],
    rules: rows.map((row) => ({ ...row, text: `observe look when ${row.state}`, rowCount: 3, rows: [row, row, row] })),
    ruleCount: rowCount,
    traces: { likeliestFailure: trace, episodes: [trace, trace] },
    witness: {
      delta: 0.05,
      value: 15,
      rowCount: 1,
      rows: [
        {
          action: 'look',
          state: name,
          place: placeAt(10),
          observations: [name, 'clear'],
          nominal: [0.9, 0.1],
          average: [0.88, 0.12],
          harms: [1, 4],
          cases,
          caseCount: 2,
        },
      ],
    },
    graph: {
      nodeCount: 2,
      nodes: [
        { name: 'wait', action: 'look', start: true, place: placeAt(30), nominal: 12, worst: 11 },
        { name, action: name, start: false, place: placeAt(31), nominal: 8, worst: 9 },
      ],
      edges: [
        { from: 0, to: 0, observations: ['clear'], nominal: 4, worst: 2 },
        { from: 0, to: 1, observations: [name], nominal: 8, worst: 9 },
        { from: 1, to: 0, observations: [name, 'clear'], nominal: 8, worst: 9 },
      ],
    },
  };
}

/** Forty of a thousand nodes, each with an edge to every other. The edges into the last node are the quietest. */
export function denseGraph(): Explanation['graph'] {
  const indices = [...Array(40).keys()];
  const visits = (to: number) => ({ nominal: 40 - to, worst: 40 - to });
  return {
    nodeCount: 1000,
    nodes: indices.map((index) => ({ name: `n${index}`, action: 'look', start: index === 0, ...visits(index) })),
    edges: indices.flatMap((from) => indices.map((to) => ({ from, to, observations: [`o${to}`], ...visits(to) }))),
  };
}

/** Guard for ten steps, search for two and then stop; on `seen` start again. Each node has one visit, and each edge half of one. */
export function chainGraph(nameOf: (name: string, index: number) => string = (name) => name): Explanation['graph'] {
  const family = (name: string, size: number) => Array.from({ length: size }, (_, at) => `${name}[${at + 1}]`);
  const names = [...family('guard', 10), ...family('search', 2), 'stop'];
  const edge = (from: number, to: number, seen: string) => ({
    from,
    to,
    observations: [seen],
    nominal: 0.5,
    worst: 0.5,
  });
  return {
    nodeCount: 13,
    nodes: names.map((name, at) => ({
      name: nameOf(name, at),
      action: name.split('[')[0],
      start: at === 0,
      nominal: 1,
      worst: 1,
    })),
    edges: names.flatMap((_, at) => [edge(at, 0, 'seen'), edge(at, Math.min(at + 1, 12), 'unseen')]),
  };
}

export function report(changes: Partial<RunResult> = {}): ReportData {
  return {
    title: 'gate.leeway',
    complete: true,
    entries: [{ result: result({ explanation: explanation(), ...changes }), curve: curve() }],
  };
}
