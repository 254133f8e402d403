import { SERIES_COLOURS } from './palette.js';

function series(colours: readonly string[]): string {
  return colours.map((colour, index) => `--series-${index}: ${colour};`).join(' ');
}

const LIGHT = `color-scheme: light; ${series(SERIES_COLOURS.light)}
  --paper: #fff; --ink: #1c2128; --quiet: #57606a; --rule: #d8dde3; --panel: #f5f7f9; --link: #1764ab; --focus: #1764ab;
  --harm: #b3261e; --good: #14733c; --caution: #8a5a00;`;

const DARK = `color-scheme: dark; ${series(SERIES_COLOURS.dark)}
  --paper: #16191d; --ink: #e4e8ec; --quiet: #a0a9b4; --rule: #383f47; --panel: #20252b; --link: #66b2f5; --focus: #66b2f5;
  --harm: #ff8f85; --good: #62cf8c; --caution: #e8bd55;`;

/** The colours, as variables. VS Code names its theme in a class of the body; elsewhere the system's setting decides. */
export const THEMES = `
body { ${LIGHT} }
@media screen {
  @media (prefers-color-scheme: dark) { body:not([class*='vscode-']) { ${DARK} } }
  body.vscode-dark, body.vscode-high-contrast:not(.vscode-high-contrast-light) { ${DARK} }
  body[class*='vscode-'][class][class] {
    --paper: var(--vscode-editor-background, Canvas);
    --ink: var(--vscode-editor-foreground, CanvasText);
    --quiet: color-mix(in srgb, var(--ink) 78%, var(--paper));
    --rule: color-mix(in srgb, var(--ink) 20%, var(--paper));
    --panel: color-mix(in srgb, var(--ink) 5%, var(--paper));
    --link: var(--vscode-textLink-foreground, LinkText);
    --focus: var(--vscode-focusBorder, Highlight);
  }
  body[class*='vscode-high-contrast'][class][class] {
    --quiet: var(--ink); --rule: var(--vscode-contrastBorder, var(--ink)); --panel: var(--paper);
  }
}
@media (forced-colors: active) {
  main {
    ${series(SERIES_COLOURS.light.map(() => 'CanvasText'))}
    --paper: Canvas; --panel: Canvas; --ink: CanvasText; --quiet: CanvasText; --rule: CanvasText; --harm: CanvasText;
    --focus: Highlight;
  }
}`;
