import { basename, extname } from 'node:path';
import { intervalChain } from '../../engine/interval-chain.js';
import { quote } from '../../formats/phrases.js';
import { writeCassandra } from '../../formats/write/cassandra.js';
import { writeDot } from '../../formats/write/dot.js';
import { writePolicyGraph } from '../../formats/write/policy-graph.js';
import { mappingOf, writePrism } from '../../formats/write/prism.js';
import { refuse } from '../../model/diagnostic.js';
import type { Conversion, ConvertRequest } from '../requests.js';
import { BAD_REQUEST } from '../rules.js';
import { Project, type Observer } from '../project.js';
import { Inquiry } from '../study/inquiry.js';
import { requireInRange } from '../study/settings.js';
import { Study } from '../study/study.js';
import { controllerFor, modelFor, type Converter } from './parts.js';
import { toLeeway } from './to-leeway.js';

const toCassandra: Converter = (project, request) => {
  const { pomdp, notes } = modelFor(project, request);
  return { outputs: { [request.out]: writeCassandra(pomdp, project.limits) }, notes };
};

function controllerConverter(write: typeof writeDot): Converter {
  return (project, request) => {
    const { controller, pomdp, notes, warnings } = controllerFor(project, request);
    return { outputs: { [request.out]: write(controller, pomdp, project.limits) }, notes, warnings };
  };
}

const toPrism: Converter = (project, request) => {
  const inquiry = new Inquiry(
    new Study(project, { ...request, overrides: { ...request.overrides, variant: 'nonsticky' } }),
  );
  const { engine, study, options, subject } = inquiry;
  const delta = request.delta ?? inquiry.admissibleDelta().outcome.delta;
  const chain = study.locating(() => intervalChain(engine, delta));
  const stem = request.out.slice(0, -'.tra'.length);
  const outputs = Object.entries(writePrism(chain, project.limits)).map(([extension, written]) => [
    stem + extension,
    written,
  ]);
  const notes = [
    `This is the non-sticky problem at δ = ${delta}, where Leeway proves ${engine.worstValue(delta, options).outcome.worstValue}.`,
    `Give PRISM the .tra, .lab and .srew files with -importmodel, and the .props file: ${mappingOf(chain)}.`,
  ];
  return { outputs: Object.fromEntries(outputs), notes, warnings: subject.warnings };
};

const CONVERTERS = new Map<string, Converter>([
  ['.leeway', toLeeway],
  ['.pomdp', toCassandra],
  ['.pg', controllerConverter(writePolicyGraph)],
  ['.dot', controllerConverter(writeDot)],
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
  const { outputs, notes, warnings = [] } = converter(project, request);
  const source = Object.keys(outputs).find((file) => project.files.hasRead(file));
  if (source)
    refuse(BAD_REQUEST, `${quote(basename(source))} is one of the files being converted. Choose another name.`);
  return {
    files: Object.entries(outputs).map(([file, { text }]) => ({ file, text })),
    notes,
    warnings: [...warnings, ...Object.values(outputs).flatMap((written) => written.warnings)],
  };
}
