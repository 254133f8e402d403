import { DiagnosticSeverity, DiagnosticTag, type Diagnostic as LspDiagnostic } from 'vscode-languageserver';
import type { Diagnostic, Fix, Severity } from '../src/model/diagnostic.js';
import type { Editor } from './editor.js';
import type { Findings } from './findings.js';
import type { OpenDocuments } from './open-documents.js';
import { FILE_START } from './places.js';
import type { Workspace } from './workspace.js';
import type { Snapshots } from './snapshots.js';

const MOST_PER_FILE = 1000;

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

export interface Problem {
  readonly diagnostic: LspDiagnostic;
  readonly fixes: readonly Fix[];
}

/** The one list of problems for each file: those found on each keystroke, and those from the background. */
export class Problems {
  /** What the client has been sent, for the files that have any. */
  private published = new Map<string, string>();

  constructor(
    private readonly editor: Editor,
    private readonly documents: OpenDocuments,
    private readonly workspace: Workspace,
    private readonly snapshots: Snapshots,
    private readonly findings: Findings,
    private readonly docsLinks: ReadonlyMap<string, string>,
  ) {}

  /** Call it only while the workspace is settled. */
  byUri(): Map<string, Problem[]> {
    const found = new Map<string, Map<string, Problem>>();
    const add = (uri: string, problem: Problem): void => {
      const problems = found.get(uri) ?? new Map<string, Problem>();
      const { code, range, message } = problem.diagnostic;
      const key = [code, range.start.line, range.start.character, message].join(' ');
      if (problems.size < MOST_PER_FILE && !problems.has(key)) problems.set(key, this.forClient(problem));
      found.set(uri, problems);
    };
    for (const { uri } of this.documents.all()) {
      if (this.workspace.largeFileOf(uri)) continue;
      for (const diagnostic of this.workspace.parsed(uri)?.diagnostics ?? []) add(uri, fromValidator(diagnostic));
    }
    for (const snapshot of this.snapshots.allCurrent()) {
      for (const diagnostic of this.findings.diagnosticsOf(snapshot)) {
        const file = diagnostic.place?.file ?? snapshot.file;
        add(file === snapshot.file ? snapshot.uri : this.documents.uriFor(file), fromAnalysis(diagnostic));
      }
    }
    return new Map([...found].map(([uri, problems]) => [uri, [...problems.values()]]));
  }

  /** Call it only while the workspace is settled. */
  publish(): void {
    const problems = this.byUri();
    const before = this.published;
    this.published = new Map();
    for (const uri of new Set([...before.keys(), ...problems.keys(), ...this.documents.all().map(({ uri }) => uri)])) {
      const diagnostics = (problems.get(uri) ?? []).map(({ diagnostic }) => diagnostic);
      const params = { uri, version: this.documents.get(uri)?.version, diagnostics };
      const text = JSON.stringify(params);
      if (text !== before.get(uri)) this.editor.showDiagnostics(params);
      if (diagnostics.length > 0 || params.version !== undefined) this.published.set(uri, text);
    }
  }

  private forClient({ diagnostic, fixes }: Problem): Problem {
    const { diagnosticLinks, diagnosticTags } = this.editor.abilities;
    const href = diagnosticLinks && this.docsLinks.get(String(diagnostic.code));
    const tags = diagnosticTags ? diagnostic.tags : undefined;
    return {
      diagnostic: { ...diagnostic, source: 'leeway', tags, codeDescription: href ? { href } : undefined },
      fixes,
    };
  }
}

function fromValidator({ data, ...diagnostic }: LspDiagnostic): Problem {
  return { diagnostic, fixes: (data as { fixes?: readonly Fix[] } | undefined)?.fixes ?? [] };
}

function fromAnalysis({ code, severity, message, place, faded, fixes = [] }: Diagnostic): Problem {
  const tags = faded ? [DiagnosticTag.Unnecessary] : undefined;
  return {
    diagnostic: { code, severity: SEVERITIES[severity], message, range: place?.range ?? FILE_START, tags },
    fixes,
  };
}
