import { attempt, InputError } from '../../model/diagnostic.js';
import { Cancelled } from '../../model/limits.js';
import { requireCertifiable, writeCertificate } from '../certificate/write.js';
import type { Observer } from '../files/open-file.js';
import { spareInputs } from '../files/spare-inputs.js';
import type { Certification, CertifyRequest } from '../requests.js';
import { Study } from '../study/study.js';
import { runStudy } from './run.js';

/** The admissible δ of one request, and the text of its certificate. It writes no file. */
export async function certify(request: CertifyRequest, observer: Observer<Certification> = {}): Promise<Certification> {
  const study = await Study.open(request, observer);
  requireCertifiable(study);
  if (request.out !== undefined) spareInputs(study.opened, request, [request.out], 'analysed');
  const result = runStudy(study, request, {
    onProgress: (sofar, isMilestone) =>
      observer.onProgress?.(() => ({ result: sofar(), notes: [], diagnostics: [] }), isMilestone),
  });
  const bare = { result, notes: [], diagnostics: [] };
  if (result.shortfall === 'stopped') return bare;
  observer.onProgress?.(() => bare, true);
  try {
    const written = attempt(() => writeCertificate(study, result));
    if (written instanceof InputError) return { ...bare, diagnostics: written.diagnostics };
    return { result, text: written.text, notes: written.notes, diagnostics: written.warnings };
  } catch (error) {
    if (error instanceof Cancelled) return bare;
    throw error;
  }
}
