import { basename, extname } from 'node:path';
import { intervalChain } from '../../engine/export/interval-chain.js';
import { quote } from '../../model/quote.js';
import { policyFiles, readPolicy } from '../../formats/read-policy.js';
import { writeCassandra } from '../../formats/write/cassandra.js';
import { writeDot } from '../../formats/write/dot.js';
import { writePolicyGraph } from '../../formats/write/policy-graph.js';
import { mappingOf, prismAdvice, writePrism } from '../../formats/write/prism.js';
import { attempt, InputError, refuse } from '../../model/diagnostic.js';
import { isSameFile } from '../file-identity.js';
import { Files } from '../files.js';
import { spareInputs } from '../inputs.js';
import type { Conversion, ConvertRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import { Project, type Observer } from '../project.js';
import { unusedAtDelta } from '../study/no-effect.js';
import { requireInRange } from '../study/settings.js';
import { outputsOf, stemOf } from './outputs.js';
import { controllerFor, inquiryIn, modelFor, type Converter } from './parts.js';
import { toLeeway } from './to-leeway.js';

const toCassandra: Converter = (project, request) => {
  const { pomdp, ...remarks } = modelFor(project, request);
  return { outputs: { [request.out]: writeCassandra(pomdp, project.limits) }, ...remarks };
};

const toDot: Converter = (project, request) => {
  const { controller, pomdp, notes, warnings } = controllerFor(project, request);
  return { outputs: { [request.out]: writeDot(controller, pomdp, project.limits) }, notes, warnings };
};

const toPolicyGraph: Converter = (project, request) => {
  const { out } = request;
  const { controller, pomdp, notes, warnings } = controllerFor(project, request);
  const written = writePolicyGraph(controller, pomdp, project.limits);
  const files = new Files({ [out]: written.text }, project.limits);
  const [, companion] = policyFiles(out, files);
  if (companion !== undefined && attempt(() => readPolicy(out, pomdp, files, project)) instanceof InputError) {
    const [graph, vectors] = [out, companion].map((file) => quote(basename(file)));
    refuse(
      BAD_REQUEST,
      `${graph} would be read together with ${vectors}, whose vectors are not its nodes'. Choose another name.`,
    );
  }
  return { outputs: { [out]: written }, notes, warnings };
};

const toPrism: Converter = (project, request) => {
  const inquiry = inquiryIn('nonsticky', 'An interval chain is the non-sticky problem', project, request);
  const { engine, study, options, subject } = inquiry;
  const delta = request.delta ?? inquiry.admissibleDelta().outcome.delta;
  const chain = study.locating(() => intervalChain(engine, delta));
  const stem = stemOf(request.out);
  const outputs = Object.entries(writePrism(chain, project.limits)).map(([extension, written]) => [
    stem + extension,
    written,
  ]);
  const notes = [
    `This is the non-sticky problem at δ = ${delta}, where Leeway proves ${engine.worstValue(delta, options).outcome.worstValue}.`,
    `From PRISM's result, ${mappingOf(chain)}.`,
    ...prismAdvice(stemOf(request.outAsWritten ?? request.out)),
  ];
  return {
    outputs: Object.fromEntries(outputs),
    notes,
    warnings: [...subject.warnings, ...unusedAtDelta(request, 'an interval chain')],
  };
};

const CONVERTERS = new Map<string, Converter>([
  ['.leeway', toLeeway],
  ['.pomdp', toCassandra],
  ['.pg', toPolicyGraph],
  ['.dot', toDot],
  ['.tra', toPrism],
]);

/** Makes the text of the files that `out` stands for. It writes nothing. */
export async function convert(request: ConvertRequest, observer: Observer<never> = {}): Promise<Conversion> {
  const { out, witness, delta } = request;
  const extension = extname(out).toLowerCase();
  const converter = CONVERTERS.get(extension);
  if (!converter)
    refuse(BAD_REQUEST, `${quote(basename(out))} must end in one of ${[...CONVERTERS.keys()].join(', ')}.`);
  if (witness && !['.leeway', '.pomdp'].includes(extension))
    refuse(BAD_REQUEST, 'A witness is a model: write it to a .leeway or .pomdp file.');
  if (delta !== undefined && !witness && extension !== '.tra')
    refuse(BAD_REQUEST, '--delta is for a .tra file or a witness. Leave it out.');
  requireInRange({ delta });
  const project = await Project.open(request, observer);
  project.requireSound();
  spareInputs(project, request, outputsOf(out), 'converted');
  requireDistinct(outputsOf(out));
  const { outputs, notes, warnings = [] } = await converter(project, request);
  return {
    files: Object.entries(outputs).map(([file, { text }]) => ({ file, text })),
    notes,
    warnings: [...warnings, ...Object.values(outputs).flatMap((written) => written.warnings)],
  };
}

function requireDistinct(outputs: readonly string[]): void {
  outputs.forEach((file, index) => {
    const twin = outputs.slice(0, index).find((other) => isSameFile(file, other));
    if (twin === undefined) return;
    const names = [twin, file].map((each) => quote(basename(each))).join(' and ');
    refuse(BAD_REQUEST, `${names} are links to one file, which cannot hold both. Choose another name.`);
  });
}
