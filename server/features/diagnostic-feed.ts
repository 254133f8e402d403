import { DiagnosticSeverity, DiagnosticTag, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import { cached } from '../../src/language/cached.js';
import { addressedTo, type Diagnostic, type Fix, type Severity } from '../../src/model/diagnostic.js';
import type { Editor } from '../editor/editor.js';
import type { CurrentResults } from '../work/current-results.js';
import type { OpenDocuments } from '../documents/open-documents.js';
import { FILE_START } from '../documents/places.js';
import type { Workspace } from '../documents/workspace.js';
import type { SnapshotStore } from '../documents/snapshot-store.js';
import { markPaths } from './path-marks.js';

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

interface Located extends FixableDiagnostic {
  readonly uri: string;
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
    const found = new Map<string, FixableDiagnostic[]>();
    const known = new Set<string>();
    for (const batch of this.batches()) {
      // One rule at one place is one fault, though each layer may word it in its own way.
      const fresh = batch.filter((located) => !known.has(keyOf(located)));
      for (const { uri, ...fixable } of fresh) {
        known.add(keyOf({ uri, ...fixable }));
        const listed = cached(found, uri, () => []);
        if (listed.length < MOST_PER_FILE) listed.push(this.forClient(fixable));
      }
    }
    return found;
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

  /** What each piece of work has found. */
  private batches(): Located[][] {
    const { documents, workspace } = this;
    const validated = documents
      .all()
      .filter(({ uri }) => !workspace.largeFileOf(uri))
      .map(({ uri }) => (workspace.parsed(uri)?.diagnostics ?? []).map((found) => ({ uri, ...fromValidator(found) })));
    const analysed = this.snapshots.allCurrent().flatMap((snapshot) => {
      const batches = this.results.diagnosticsOf(snapshot);
      // What keeps a file from being explored has marked its paths already.
      const root = snapshot.hasErrors ? undefined : workspace.parsed(snapshot.uri)?.parseResult.value;
      const locate = (diagnostic: Diagnostic): Located => {
        const file = diagnostic.place?.file ?? snapshot.file;
        return { uri: file === snapshot.file ? snapshot.uri : documents.uriFor(file), ...fromAnalysis(diagnostic) };
      };
      return [...batches, root ? markPaths(root, batches.flat()) : []].map((batch) => batch.map(locate));
    });
    return [...validated, ...analysed];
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

function keyOf({ uri, diagnostic: { code, range } }: Located): string {
  return [uri, code, range.start.line, range.start.character].join(' ');
}

function fromValidator({ data, ...diagnostic }: LspDiagnostic): FixableDiagnostic {
  return { diagnostic, fixes: (data as { fixes?: readonly Fix[] } | undefined)?.fixes ?? [] };
}

function fromAnalysis(found: Diagnostic): FixableDiagnostic {
  const { code, severity, message, place, faded, fixes = [] } = addressedTo('editor', found);
  const tags = faded ? [DiagnosticTag.Unnecessary] : undefined;
  return {
    diagnostic: { code, severity: SEVERITIES[severity], message, range: place?.range ?? FILE_START, tags },
    fixes,
  };
}
