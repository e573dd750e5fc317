import { Parser } from 'htmlparser2';
import { LIMITS, checkCount } from '../../src-common/data/limits';
import { damaged } from './grids/checks';

export interface Element {
  /** Without its prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
}

/** Far deeper than any folders go. The parser's work at each tag grows with the depth. */
const MAX_DEPTH = 500;

/**
 * A document with only the elements that have one of `names`; any other gives way to its contents.
 * It forgives the stray ampersands and HTML of files made by hand, and expands no DTD.
 * An element for which `take` is true has been dealt with, and is not kept.
 */
export function parseXml(xml: string, names: string[], take?: (done: Element) => boolean): Element {
  const wanted = new Set(names);
  const document: Element = { name: '', attributes: {}, children: [], text: '' };
  /** For each open tag, the element that its contents go to. */
  const open = [document];
  let count = 0;
  new Parser(
    {
      onopentag(tag, attributes) {
        if (open.length > MAX_DEPTH) throw damaged(`its tags nest more than ${MAX_DEPTH} deep`);
        const name = tag.slice(tag.indexOf(':') + 1);
        if (wanted.has(name)) checkCount(++count, LIMITS.markupElements, 'elements');
        open.unshift(wanted.has(name) ? { name, attributes, children: [], text: '' } : open[0]);
      },
      ontext(text) {
        open[0].text += text;
      },
      onclosetag() {
        // A tag that the file breaks off in is closed without having been opened.
        const done = open.length > 1 ? open.shift() : undefined;
        if (done && done !== open[0] && !take?.(done)) open[0].children.push(done);
      },
    },
    { xmlMode: true },
  ).end(xml);
  return document;
}

/** The outermost elements of a name, at any depth, in the document's order. */
export function findAll({ children }: Element, name: string): Element[] {
  return children.flatMap((child) => (child.name === name ? child : findAll(child, name)));
}
