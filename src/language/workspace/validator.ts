import { DefaultDocumentValidator, type LangiumDocument } from 'langium';
import { diagnosticsOf } from '../checks/check-file.js';
import type { SourceFile } from '../generated/ast.js';

type EditorDiagnostic = NonNullable<LangiumDocument['diagnostics']>[number];

/** The protocol's tag for text that editors fade. */
const UNNECESSARY = 1;

/** Gives an editor the same diagnostics as the command, in place of Langium's own. Fixes travel as `data.fixes`. */
export class LeewayDocumentValidator extends DefaultDocumentValidator {
  override async validateDocument(document: LangiumDocument): Promise<EditorDiagnostic[]> {
    const node = document.parseResult.value as SourceFile;
    return diagnosticsOf(node).map(({ code, severity, message, place, faded, fixes }) =>
      this.toDiagnostic(severity, message, {
        node,
        code,
        range: place?.range,
        tags: faded ? [UNNECESSARY] : undefined,
        data: { fixes: fixes ?? [] },
      }),
    );
  }
}
