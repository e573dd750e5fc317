import { escapeXml } from '../../../src-common/data/xml';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const LAST_CODE_POINT = 0x10ffff;

export function unescapeXml(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g, (_, name: string) => {
    const code = Number(name.replace('#', '0'));
    return ENTITIES[name] ?? String.fromCodePoint(code <= LAST_CODE_POINT ? code : 0xfffd);
  });
}

/** Without comments and the prefixes of names, and with CDATA as escaped text. */
export function plainXml(xml: string): string {
  return xml
    .replace(/<!--[^]*?(?:-->|$)|<!\[CDATA\[([^]*?)(?:\]\]>|$)/g, (_, text = '') =>
      escapeXml(text as string),
    )
    .replace(/(<\/?)\w{1,20}:/g, '$1');
}

export interface Element {
  attributes: Record<string, string | undefined>;
  /** What lies between its tags, still escaped. */
  content: string;
}

/** The elements of one name, which must not nest. That is enough for sidecars and KML. */
export function elementsOf(xml: string, name: string): Element[] {
  return xml
    .split(new RegExp(`<${name}(?=[\\s>/])`))
    .slice(1)
    .map((part) => {
      const tag = part.slice(0, part.indexOf('>') + 1);
      const pairs = [...tag.matchAll(/\s([\w:]+)=(["'])(.*?)\2/gs)];
      const end = part.indexOf(`</${name}>`);
      return {
        attributes: Object.fromEntries(pairs.map(([, key, , value]) => [key, unescapeXml(value)])),
        content: end < 0 ? '' : part.slice(tag.length, end),
      };
    });
}
