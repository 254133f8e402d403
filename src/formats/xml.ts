import { SaxesParser } from 'saxes';
import { enforceLimit, throwIfCancelled, type WorkContext } from '../model/limits.js';
import { quote } from '../model/quote.js';
import { numberAdvice } from './phrases.js';
import { DECLARED_TWICE, MALFORMED, UNSUPPORTED } from './rules.js';
import { parseDecimal } from './scanner.js';
import type { Source } from './source.js';

/** An element, with the checks that every reader of XML needs. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  text = '';

  constructor(
    readonly source: Source,
    readonly name: string,
    private readonly attributes: Readonly<Record<string, string>>,
    readonly offset: number,
  ) {}

  refuse(message: string, rule = MALFORMED): never {
    return this.source.refuse(rule, message, this.offset, this.offset + this.name.length + 1);
  }

  /** Refuses children of other names: a misspelt element must not be passed over. */
  allow(...names: readonly string[]): this {
    const stray = this.children.find(({ name }) => !names.includes(name));
    const known = names.length > 0 ? names.map((name) => `<${name}>`).join(', ') : 'only text';
    stray?.refuse(`${quote(`<${stray.name}>`)} is not allowed in <${this.name}>, which holds ${known}.`);
    if (names.length > 0 && this.text.trim())
      this.refuse(`<${this.name}> holds ${known}, not ${quote(this.text.trim())}.`);
    return this;
  }

  allowAttributes(...names: readonly string[]): void {
    const stray = Object.keys(this.attributes).find((name) => !names.includes(name));
    if (stray) this.refuse(`<${this.name}> takes the attributes ${names.join(', ')}, not ${quote(stray)}.`);
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  optional(name: string): XmlElement | undefined {
    const found = this.all(name);
    if (found.length > 1) found[1].refuse(`<${this.name}> has <${name}> twice. Remove one of them.`, DECLARED_TWICE);
    return found.at(0);
  }

  one(name: string): XmlElement {
    return this.optional(name) ?? this.refuse(`<${this.name}> needs a <${name}>.`);
  }

  attribute(name: string): string | undefined {
    return (this.attributes[name] as string | undefined)?.trim();
  }

  required(name: string): string {
    return this.attribute(name) || this.refuse(`<${this.name}> needs the attribute ${name}.`);
  }

  /** The whole number in an attribute, or else in the element's text. */
  whole(attribute?: string): number {
    const word = attribute ? this.required(attribute) : this.words().join(' ');
    if (/^\d+$/.test(word)) return Number(word);
    return this.refuse(`${attribute ?? `<${this.name}>`} must be a whole number, not ${quote(word)}.`);
  }

  words(): string[] {
    return this.allow().text.match(/\S+/g) ?? [];
  }

  numbers(): Float64Array {
    const words = this.words();
    const numbers = new Float64Array(words.length);
    words.forEach((word, index) => {
      numbers[index] = parseDecimal(word) + 0; // Never -0.
      if (Number.isNaN(numbers[index]))
        this.refuse(`Expected a number, but found ${quote(word)}.${numberAdvice(word)}`);
    });
    return numbers;
  }
}

/** Namespaces are not checked, since POMDPXFiles.jl breaks their rules. No entity is ever expanded. */
export function parseXml(source: Source, rootName: string, context: WorkContext): XmlElement {
  const { text } = source;
  // XML allows nothing before its declaration, but a blank line there changes no meaning.
  const lead = text.search(/\S/);
  if (lead < 0) source.refuse(MALFORMED, `Expected <${rootName}>, but the file is empty.`, 0);
  const parser = new SaxesParser({ position: false, xmlns: false });
  const document = new XmlElement(source, '', {}, 0);
  const open = [document];
  const here = (): number => Math.max(0, Math.min(lead + parser.position, text.length) - 1);
  const addText = (piece: string): void => void (open[open.length - 1].text += piece);
  let count = 0;
  parser.on('error', ({ message }) =>
    source.refuse(MALFORMED, `This is not well-formed XML: ${quote(message.replace(/\.$/, ''))}.`, here()),
  );
  parser.on('doctype', (doctype) => {
    if (!doctype.includes('[')) return;
    const message =
      'Leeway does not read a DOCTYPE that declares entities. Remove the DOCTYPE, and replace each entity with its text.';
    source.refuse(UNSUPPORTED, message, text.indexOf('<!DOCTYPE'));
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (count++ % 4096 === 0) throwIfCancelled(context);
    const element = new XmlElement(source, name, attributes, text.lastIndexOf('<', here()));
    if (open.length > context.limits.nesting) {
      enforceLimit(
        context.limits,
        'nesting',
        open.length,
        `The elements are nested ${open.length} levels deep`,
        source.place(element.offset),
      );
    }
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text.slice(lead)).close();
  const [root] = document.children;
  return root.name === rootName ? root : root.refuse(`Expected <${rootName}>, but found ${quote(`<${root.name}>`)}.`);
}
