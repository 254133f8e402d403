import { readFileSync } from 'node:fs';

export const SEEDS = [
  ...['tiger', 'cancer', 'patrol', 'rock-sample'].map((name) =>
    readFileSync(`examples/${name}.leeway`, 'utf8').replace('size = 30', 'size = 4').replace('n = 5', 'n = 3'),
  ),
  ...[...readFileSync('docs/language.md', 'utf8').matchAll(/```leeway\n([\s\S]*?)```/g)].map(([, text]) => text),
];
const TOKEN = /\/\/.*|\d+(?:\.\d+)?|\w+|->|\.\.|[<>=!]=|\S/g;
const ODD = `0 -1 1e308 1e15 0.5 [] [[1]] true ' " \` /* @admissible rest uniform stay any else observed sum(1) min(for
  state(true) length([1]) x' [0] (1) import "main.leeway" from \0 𝛿 constructor __proto__`.split(/\s+/);

/** Mostly swaps a token for another of its kind, so that many mutants get past the parser. */
export function mutate(text: string, pick: <T>(items: readonly T[]) => T): string {
  const tokens = [...text.matchAll(TOKEN)].filter(([image]) => !image.startsWith('//'));
  if (tokens.length === 0) return text;
  const { 0: image, index } = pick(tokens);
  const kindOf = (token: string) => (/^\w/.test(token) ? 'word' : /^[-+*/^<>]$|^.=$/.test(token) ? 'operator' : 'mark');
  const alike = pick(tokens.filter(([other]) => kindOf(other) === kindOf(image)))[0];
  const line = pick(text.split('\n'));
  const replacement = pick([alike, alike, alike, alike, pick(ODD), '', `${image} ${pick(ODD)}`, `${image} + ${alike}`]);
  return pick([
    ...Array(6).fill(`${text.slice(0, index)}${replacement}${text.slice(index + image.length)}`),
    text.replace(line, ''),
    text.replace(line, () => `${line}\n${line}`),
    text.slice(0, index),
  ]);
}
