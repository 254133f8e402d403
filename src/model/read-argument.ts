/** Text that does not have the form that a flag takes. The message says what to write. */
export class BadArgument extends Error {}

export function readNumber(text: string): number {
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim())) return Number(text);
  if (!/^[-+]?\d*,\d+$/.test(text)) throw new BadArgument('It must be a number.');
  const thousands = /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)
    ? `, and thousands with no mark: ${text.replace(',', '')}`
    : '';
  throw new BadArgument(`Write decimals with a point: ${text.replace(',', '.')}${thousands}.`);
}

export function readAssignment(text: string): [name: string, value: string] {
  const [, name, value] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  if (name === undefined) throw new BadArgument('Write it as NAME=VALUE.');
  return [name, value];
}
