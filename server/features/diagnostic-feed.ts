import { DiagnosticSeverity, DiagnosticTag, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import type { Diagnostic, Fix, Severity } from '../../src/model/diagnostic.js';
import type { Editor } from '../editor/editor.js';
import type { CurrentResults } from '../work/current-results.js';
import type { OpenDocuments } from '../documents/open-documents.js';
import { FILE_START } from '../documents/places.js';
import type { Workspace } from '../documents/workspace.js';
import type { SnapshotStore } from '../documents/snapshot-store.js';

const MOST_PER_FILE = 1000;

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export interface FixableDiagnostic {
  readonly diagnostic: LspDiagnostic;
  readonly fixes: readonly Fix[];
}

/** The one list of diagnostics for each file: those found on each keystroke, and those from the background. */
export class DiagnosticFeed {
  /** What the client has been sent, for the files that have any. */
  private published = new Map<string, string>();

  constructor(
    private readonly editor: Editor,
    private readonly documents: OpenDocuments,
    private readonly workspace: Workspace,
    private readonly snapshots: SnapshotStore,
    private readonly results: CurrentResults,
    private readonly docsLinks: ReadonlyMap<string, string>,
  ) {}

  /** Call it only while the workspace is settled. */
  byUri(): Map<string, FixableDiagnostic[]> {
    const found = new Map<string, Map<string, FixableDiagnostic>>();
    const add = (uri: string, fixable: FixableDiagnostic): void => {
      const byKey = found.get(uri) ?? new Map<string, FixableDiagnostic>();
      const { code, range, message } = fixable.diagnostic;
      const key = [code, range.start.line, range.start.character, message].join(' ');
      if (byKey.size < MOST_PER_FILE && !byKey.has(key)) byKey.set(key, this.forClient(fixable));
      found.set(uri, byKey);
    };
    for (const { uri } of this.documents.all()) {
      if (this.workspace.largeFileOf(uri)) continue;
      for (const diagnostic of this.workspace.parsed(uri)?.diagnostics ?? []) add(uri, fromValidator(diagnostic));
    }
    for (const snapshot of this.snapshots.allCurrent()) {
      for (const diagnostic of this.results.diagnosticsOf(snapshot)) {
        const file = diagnostic.place?.file ?? snapshot.file;
        add(file === snapshot.file ? snapshot.uri : this.documents.uriFor(file), fromAnalysis(diagnostic));
      }
    }
    return new Map([...found].map(([uri, byKey]) => [uri, [...byKey.values()]]));
  }

  /** Call it only while the workspace is settled. */
  publish(): void {
    const byUri = this.byUri();
    const before = this.published;
    this.published = new Map();
    for (const uri of new Set([...before.keys(), ...byUri.keys(), ...this.documents.all().map(({ uri }) => uri)])) {
      const diagnostics = (byUri.get(uri) ?? []).map(({ diagnostic }) => diagnostic);
      const params = { uri, version: this.documents.get(uri)?.version, diagnostics };
      const text = JSON.stringify(params);
      if (text !== before.get(uri)) this.editor.showDiagnostics(params);
      if (diagnostics.length > 0 || params.version !== undefined) this.published.set(uri, text);
    }
  }

  private forClient({ diagnostic, fixes }: FixableDiagnostic): FixableDiagnostic {
    const { diagnosticLinks, diagnosticTags } = this.editor.abilities;
    const href = diagnosticLinks && this.docsLinks.get(String(diagnostic.code));
    const tags = diagnosticTags ? diagnostic.tags : undefined;
    return {
      diagnostic: { ...diagnostic, source: 'leeway', tags, codeDescription: href ? { href } : undefined },
      fixes,
    };
  }
}

function fromValidator({ data, ...diagnostic }: LspDiagnostic): FixableDiagnostic {
  return { diagnostic, fixes: (data as { fixes?: readonly Fix[] } | undefined)?.fixes ?? [] };
}

function fromAnalysis({ code, severity, message, place, faded, fixes = [] }: Diagnostic): FixableDiagnostic {
  const tags = faded ? [DiagnosticTag.Unnecessary] : undefined;
  return {
    diagnostic: { code, severity: SEVERITIES[severity], message, range: place?.range ?? FILE_START, tags },
    fixes,
  };
}
