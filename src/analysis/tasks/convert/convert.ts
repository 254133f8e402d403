import { basename, extname } from 'node:path';
import { intervalChain } from '../../../engine/export/interval-chain.js';
import { quote } from '../../../model/quote.js';
import { NOT_KEPT } from '../../../formats/rules.js';
import { writeCassandra } from '../../../formats/write/cassandra.js';
import { writeDot } from '../../../formats/write/dot.js';
import { mappingOf, prismAdvice, writePrism } from '../../../formats/write/prism.js';
import { diagnose, refuse } from '../../../model/diagnostic.js';
import { isSameFile } from '../../files/identity.js';
import { spareInputs } from '../../files/spare-inputs.js';
import type { Conversion, ConvertRequest } from '../../requests.js';
import { BAD_REQUEST } from '../../rules.js';
import { OpenFile, type Observer } from '../../files/open-file.js';
import { headerOf } from '../../study/header.js';
import { unusedAtDelta } from '../../study/no-effect.js';
import { requireInRange } from '../../study/settings.js';
import { outputsOf, stemOf } from './outputs.js';
import { controllerFor, studyIn, modelFor, type Converter } from './parts.js';
import { isOtherPolicy, policyGraphAt } from './policy-graph.js';
import { toLeeway } from './to-leeway.js';
import { optionName, worded } from '../../../model/audience.js';

const toCassandra: Converter = (opened, request) => {
  const { pomdp, lines, notes, warnings = [] } = modelFor(opened, request);
  const lost = lines.map((line) =>
    diagnose(NOT_KEPT, `The model's line ${quote(line)} is not kept, as a .pomdp file has no place for it.`),
  );
  return { outputs: { [request.out]: writeCassandra(pomdp, opened.limits) }, notes, warnings: [...warnings, ...lost] };
};

const toDot: Converter = (opened, request) => {
  const { controller, pomdp, notes, warnings } = controllerFor(opened, request);
  return { outputs: { [request.out]: writeDot(controller, pomdp, opened.limits) }, notes, warnings };
};

const toPolicyGraph: Converter = (opened, request) => {
  const { out } = request;
  const { controller, pomdp, notes, warnings } = controllerFor(opened, request);
  return { outputs: { [out]: policyGraphAt(out, controller, pomdp, opened) }, notes, warnings };
};

const toPrism: Converter = (opened, request) => {
  const { study, warnings } = studyIn(
    'nonsticky',
    'An interval chain describes the non-sticky problem',
    opened,
    request,
  );
  const { engine, options } = study;
  const delta = request.delta ?? study.admissibleDelta().outcome.delta;
  const chain = study.locating(() => intervalChain(engine, delta));
  const stem = stemOf(request.out);
  const outputs = Object.entries(writePrism(chain, opened.limits)).map(([extension, written]) => [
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
    warnings: [...headerOf(study).warnings, ...warnings, ...unusedAtDelta(request, 'an interval chain')],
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
    refuse(BAD_REQUEST, worded`${optionName('delta')} is for a .tra file or a witness. Leave it out.`);
  requireInRange({ delta });
  const opened = await OpenFile.open(request, observer);
  opened.requireSound();
  const replaced = spareInputs(opened, request, outputsOf(out), 'converted', (input) =>
    isOtherPolicy(input, opened, request),
  );
  requireDistinct(outputsOf(out));
  const { outputs, notes, warnings = [] } = await converter(opened, request);
  return {
    files: Object.entries(outputs).map(([file, { text }]) => ({ file, text })),
    notes,
    warnings: [...replaced, ...warnings, ...Object.values(outputs).flatMap((written) => written.warnings)],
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
