import { basename, dirname, extname, join, parse } from 'node:path';
import { counted } from '../model/counts.js';
import { refuse } from '../model/diagnostic.js';
import { enforceLimit, type WorkContext } from '../model/limits.js';
import type { Policy } from '../model/policy.js';
import type { Pomdp } from '../model/pomdp.js';
import type { FileReader } from './file-reader.js';
import { quote } from './phrases.js';
import { readAlpha } from './policy/alpha.js';
import { slotsOf } from './policy/fit.js';
import { readGraphLayer } from './policy/graph-layer.js';
import { closedGraph, companionOf, seriesGraph } from './policy/graph.js';
import { readSarsop } from './policy/sarsop.js';
import { OPEN_GRAPH, UNKNOWN_FORMAT } from './rules.js';
import { Source } from './source.js';

export function isPolicyFile(file: string): boolean {
  return /^\.(pg([1-9]\d*)?|alpha|policy)$/i.test(extname(file));
}

/** Reads a solver's policy for `pomdp`, in the format that its extension names. Throws an `InputError` if it is unusable. */
export function readPolicy(file: string, pomdp: Pomdp, files: FileReader, context: WorkContext): Policy {
  if (!isPolicyFile(file)) {
    const endings = '.pg, .alpha, .policy or, for a finite horizon H, .pgH';
    refuse(UNKNOWN_FORMAT, `${quote(basename(file))} is not named as a policy file, which ends in ${endings}.`, {
      file,
    });
  }
  const open = (path: string): Source => new Source(path, files.readText(path));
  const { name, ext } = parse(file);
  const source = open(file);
  if (!/^\.pg/i.test(ext)) {
    const vectors = (ext.toLowerCase() === '.alpha' ? readAlpha : readSarsop)(source, pomdp, context);
    return { kind: 'vectors', name, vectors, slotOfState: slotsOf(pomdp), diagnostics: source.diagnostics };
  }
  const layer = readGraphLayer(source, pomdp, context);
  const others = policyFiles(file, files).slice(1);
  const horizon = horizonOf(file);
  if (horizon === undefined) {
    const policy = closedGraph(name, layer);
    if (others.length === 0) return policy;
    return { ...policy, companion: companionOf(layer, others[0], readAlpha(open(others[0]), pomdp, context), pomdp) };
  }
  enforceLimit(context.limits, 'horizon', horizon, `This series has ${counted(horizon, 'step')}`, { file });
  if (others.length < horizon - 1) {
    const missing = quote(`${name}.pg${horizon - 1 - others.length}`);
    const message = `This is one step of a series, but ${missing} is not beside it. Solve with -save_all true, and keep every file.`;
    refuse(OPEN_GRAPH, message, { file });
  }
  return seriesGraph(name, [layer, ...others.map((other) => readGraphLayer(open(other), pomdp, context))], pomdp);
}

/** `file`, and then the files beside it that `readPolicy` reads too: a graph's `.alpha`, or the rest of a series. */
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
  const digits = extname(file).slice('.pg'.length);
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
