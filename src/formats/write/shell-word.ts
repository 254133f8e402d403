const PLAIN = process.platform === 'win32' ? /^[\w.\\/:-]+$/ : /^[\w.,/-]+$/;
/** Windows' two shells share only double quotes, inside which one or the other still acts on these. */
const UNQUOTABLE = process.platform === 'win32' ? /[\p{Cc}\p{Cf}%!$`"“”„]/u : /[\p{Cc}\p{Cf}]/u;

/** Text as one word of a command that users paste into this system's shell. Nothing, if it cannot be shown and stay text. */
export function shellWord(text: string): string | undefined {
  if (PLAIN.test(text)) return text;
  if (UNQUOTABLE.test(text)) return undefined;
  return process.platform === 'win32' ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}
