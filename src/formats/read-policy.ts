import { basename, dirname, extname, join, parse } from 'node:path';
import { counted } from '../model/counts.js';
import { diagnose, InputError, refuse, wordingOf } from '../model/diagnostic.js';
import { enforceLimit, type WorkContext } from '../model/limits.js';
import type { Policy, PolicyGraph } from '../model/policy.js';
import type { Pomdp } from '../model/pomdp.js';
import { detectFormat, isModelFormat } from './detect.js';
import type { FileReader } from './file-reader.js';
import { quote } from '../model/quote.js';
import { worded } from '../model/audience.js';
import { readAlpha } from './policy/alpha.js';
import { slotsOf } from './policy/fit.js';
import { readGraphLayer } from './policy/graph-layer.js';
import { closedGraph, companionOf, seriesGraph } from './policy/graph.js';
import { readSarsop } from './policy/sarsop.js';
import { readZmdp } from './policy/zmdp.js';
import { OPEN_GRAPH, UNKNOWN_FORMAT, VECTORS_DISAGREE } from './rules.js';
import { Source } from './source.js';

const VECTOR_READERS = { alpha: readAlpha, sarsop: readSarsop, zmdp: readZmdp };

/** Reads a solver's policy for `pomdp`, whatever its file is called. Throws an `InputError` if it is unusable. */
export function readPolicy(file: string, pomdp: Pomdp, files: FileReader, context: WorkContext): Policy {
  const open = (path: string): Source => new Source(path, files.readText(path));
  const { name } = parse(file);
  const source = open(file);
  const format = detectFormat(file, source.text);
  if (!format || isModelFormat(format)) {
    const found = format ? 'is a model, not a policy' : 'does not start like a policy file';
    const message = `${quote(basename(file))} ${found}. Name a policy graph or alpha vectors from pomdp-solve, or a policy from SARSOP or ZMDP.`;
    refuse(UNKNOWN_FORMAT, message, { file });
  }
  if (format !== 'graph') {
    const vectors = VECTOR_READERS[format](source, pomdp, context);
    return { kind: 'vectors', name, vectors, slotOfState: slotsOf(pomdp), diagnostics: source.diagnostics };
  }
  const layer = readGraphLayer(source, pomdp, context);
  const companionIn = (other: string): PolicyGraph['companion'] =>
    companionOf(layer, other, readAlpha(open(other), pomdp, context), pomdp);
  const others = policyFiles(file, files).slice(1);
  const horizon = horizonOf(file);
  if (horizon === undefined) {
    const policy = closedGraph(name, layer);
    if (others.length === 0) return policy;
    return { ...policy, companion: companionIn(others[0]) };
  }
  enforceLimit(context.limits, 'horizon', horizon, `This series has ${counted(horizon, 'step')}`, { file });
  if (others.length < horizon - 1) {
    const missing = quote(`${name}.pg${horizon - 1 - others.length}`);
    const message = `This is one step of a series, but ${missing} is not in the same folder. Solve with -save_all true, and keep every file.`;
    refuse(OPEN_GRAPH, message, { file });
  }
  const series = seriesGraph(
    name,
    [layer, ...others.map((other) => readGraphLayer(open(other), pomdp, context))],
    pomdp,
  );
  const vectorFile = siblingsByExtension(file, files).get(`.alpha${horizon}`);
  if (vectorFile === undefined) return series;
  try {
    return { ...series, companion: companionIn(vectorFile) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A series is whole without its vectors.
    const message = worded`The series could not be checked against ${quote(basename(vectorFile))}. ${wordingOf(error.diagnostics[0])}`;
    return { ...series, diagnostics: [diagnose(VECTORS_DISAGREE, message, { file })] };
  }
}

/** `file`, and then the files beside it that decide what `readPolicy` gives: a graph's `.alpha`, or the rest of a series. */
export function policyFiles(file: string, files: FileReader): string[] {
  if (!/^\.pg\d*$/i.test(extname(file))) return [file];
  const siblings = siblingsByExtension(file, files);
  const horizon = horizonOf(file);
  if (horizon === undefined) return [file, siblings.get('.alpha')].filter((path) => path !== undefined);
  const series = [file];
  for (let left = horizon - 1; left > 0; left--) {
    const next = siblings.get(`.pg${left}`);
    if (next === undefined) break;
    series.push(next);
  }
  return series;
}

function horizonOf(file: string): number | undefined {
  const digits = /^\.pg([1-9]\d*)$/i.exec(extname(file))?.[1];
  return digits ? Number(digits) : undefined;
}

/**
 * The files of the same name, by lower-case extension. A file system may ignore case and the form of accents, so the
 * name as listed may differ from the name as given; one that is listed as given must match exactly.
 */
function siblingsByExtension(file: string, files: FileReader): Map<string, string> {
  const folder = dirname(file);
  const entries = files.list(folder);
  const isExact = entries.includes(basename(file));
  const stem = (path: string): string => (isExact ? parse(path).name : parse(path).name.normalize().toLowerCase());
  const siblings = entries.filter((entry) => stem(entry) === stem(file)).sort();
  return new Map(siblings.map((entry) => [extname(entry).toLowerCase(), join(folder, entry)]));
}
