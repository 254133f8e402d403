import { basename } from 'node:path';
import { describe, read, type Certificate } from '../../checker/checker.js';
import { advice, wordsFor } from '../../model/audience.js';
import { DEFAULT_LIMITS } from '../../model/limits.js';
import { quote } from '../../model/quote.js';
import type { Verification } from '../../model/verification.js';
import { runChecker } from '../certificate/check.js';
import { lossOf } from '../certificate/prove.js';
import { SubjectWriter } from '../certificate/subject.js';
import { requireCertifiable } from '../certificate/write.js';
import { Files } from '../files/files.js';
import type { Observer } from '../files/open-file.js';
import type { StudyRequest, VerifyRequest } from '../requests.js';
import { headerOf } from '../study/header.js';
import { Study } from '../study/study.js';

const TRUSTED =
  "The check does not cover Leeway's compiler. You still trust it to have made these tables, and any ranges from counts, correctly.";
const WITHOUT_SOURCE =
  'The claim is about the tables in the certificate. To check that they are those of your model, give its source too.';

/** Checks a certificate. With a source, it also checks that the certificate's tables and question are that source's. */
export async function verify(request: VerifyRequest, observer: Observer<never> = {}): Promise<Verification> {
  const { file, unsaved, source } = request;
  const limits = { ...DEFAULT_LIMITS, ...request.limits };
  observer.onActivity?.('Checking the certificate');
  const { certificate, failure } = runChecker(() => read(new Files(unsaved, limits).readText(file)), limits, { file });
  const { delta, deltaUpper, threshold } = certificate.claim;
  const claimed = { file, delta, deltaUpper, threshold, claim: describe(certificate), notes: [] };
  if (failure !== undefined) return { ...claimed, verdict: 'unproved', failure };
  if (!source) return { ...claimed, verdict: 'proved', notes: [WITHOUT_SOURCE] };
  return { ...claimed, ...(await comparedWith(source, certificate, observer)) };
}

async function comparedWith(
  source: StudyRequest,
  certificate: Certificate,
  observer: Observer<never>,
): Promise<Pick<Verification, 'verdict' | 'failure' | 'notes'>> {
  const name = source.name ?? certificate.source.name;
  const study = await Study.open({ ...source, name }, observer);
  requireCertifiable(study);
  const { claim, model, controller } = new SubjectWriter(study.problem, study.buildProduct(), study.goalStates).write();
  const allowance = study.settings.allowance();
  const threshold = allowance.kind === 'threshold' ? String(allowance.value) : certificate.claim.threshold;
  const own = { claim: { ...certificate.claim, ...claim, ...lossOf(allowance), threshold }, model, controller };
  const differing = (['claim', 'controller', 'model'] as const)
    .map((key) => firstDifference(certificate[key], own[key], key))
    .find((path) => path !== undefined);
  const named = `${quote(name)} in ${quote(basename(source.file))}`;
  if (differing !== undefined) {
    const given = wordsFor(observer.audience, advice({ command: 'flags', editor: 'settings' }));
    const failure = `The certificate is not about ${named}: they differ at ${differing}. If it was written with other ${given}, give the same ones. Otherwise write it again.`;
    return { verdict: 'other-source', failure, notes: [] };
  }
  const isFresh = headerOf(study).inputs === certificate.source.fingerprint;
  const changed = isFresh
    ? []
    : ['The fingerprint of the source has changed, but nothing that the claim depends on has changed.'];
  return { verdict: 'proved', notes: [`The tables and the question are those of ${named}.`, ...changed, TRUSTED] };
}

/** The path of the first member in which two JSON values differ, with both values. A key that is undefined counts as absent. */
function firstDifference(found: unknown, wanted: unknown, path: string): string | undefined {
  if (found === wanted) return undefined;
  if (typeof found !== 'object' || typeof wanted !== 'object' || !found || !wanted) {
    const shown = (value: unknown): string => (value === undefined ? 'nothing' : quote(JSON.stringify(value)));
    return `${path}, where the certificate has ${shown(found)} and the source has ${shown(wanted)}`;
  }
  for (const key of Object.keys({ ...wanted, ...found }) as (keyof object)[]) {
    const difference = firstDifference(
      found[key],
      wanted[key],
      Array.isArray(found) ? `${path}[${key}]` : `${path}.${key}`,
    );
    if (difference !== undefined) return difference;
  }
  return undefined;
}
