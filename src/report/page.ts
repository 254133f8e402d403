import { createHash } from 'node:crypto';
import { basename } from 'node:path/win32';
import type { ReportData } from '../model/result.js';
import { DATA_ELEMENT } from './messages.js';
import { STYLES } from './styles.js';

export interface PageParts {
  /** The text of dist/report.js. */
  readonly script: string;
  /** Absent in the editor, where the page waits for messages. */
  readonly data?: ReportData;
}

/** The whole page. It may run its one script and use its one style sheet, and may load nothing. */
export function renderPage({ script, data }: PageParts): string {
  const code = inlineScript(script);
  const policy = `default-src 'none'; script-src ${hashOf(code)}; style-src ${hashOf(STYLES)}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Leeway report</title>
<style>${STYLES}</style>
</head>
<body>
<noscript>This report needs JavaScript to draw itself. It loads nothing from the network.</noscript>
${data ? `<script type="application/json" id="${DATA_ELEMENT}">${inlineData(data)}</script>` : ''}
<script>${code}</script>
</body>
</html>
`;
}

/** The HTML parser ends a script at some tags, and changes line ends before it checks the hash. */
function inlineScript(script: string): string {
  return script.replace(/\r\n?/g, '\n').replace(/<(?=\/script|!--)/gi, '\\x3C');
}

/** A saved page gets passed around, so it keeps the names of files but not the folders that they were in. */
function inlineData(data: ReportData): string {
  const json = JSON.stringify(data, (key, value: unknown) => (key === 'file' ? basename(String(value)) : value));
  return json.replaceAll('<', '\\u003C');
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
