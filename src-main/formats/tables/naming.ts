/** Headers that a format allows, and the record of what they stand for. */
import { dataColumns, evidentMain } from '../../../src-common/data/column-roles';
import type { Table } from '../../../src-common/data/table';
import type { About } from '../about';

export type Described = NonNullable<About['columns']>[number];

export interface Headed {
  header: string;
  meaning: Omit<Described, 'header'>;
  /** The header alone is read as `meaning`. */
  evident: boolean;
  /** The unit that ends the header, to be kept when it is shortened: `_mgal`. */
  ending?: string;
}

export interface NameRules {
  /** Names are dBASE's: letters, digits and underscores, in this many bytes. */
  longestName?: number;
  /** Names are the same in any letter case. */
  caseless?: boolean;
  /** In lower case. */
  reserved?: string[];
}

/** The start of a text that fits in so many bytes of UTF-8, in whole characters. */
export function clipText(text: string, bytes: number): string {
  if (Buffer.byteLength(text) <= bytes) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read);
}

/** The header with a `mark` that tells it from another, before its unit. */
function spelt({ header, ending = '' }: Headed, mark: string, longest?: number): string {
  const stem = header.slice(0, header.length - ending.length).replaceAll('\0', '') || 'field';
  if (!longest) return stem + mark + ending;
  const tail = mark + (ending.length <= longest / 2 ? ending : '');
  const words = stem.match(/[\p{L}\d]+/gu) ?? ['field'];
  const plain = words.join('_').replace(/^(?=\d)/, 'n');
  return clipText(plain, longest - tail.length).replace(/_$/, '') + tail;
}

/** Each under a header of its own that keeps the rules. */
export function withFittingHeaders<T extends Headed>(columns: T[], rules: NameRules = {}): T[] {
  const taken = new Set(rules.reserved);
  const key = (header: string): string => (rules.caseless ? header.toLowerCase() : header);
  return columns.map((column) => {
    let header = spelt(column, '', rules.longestName);
    for (let n = 2; taken.has(key(header)); n++) header = spelt(column, `${n}`, rules.longestName);
    taken.add(key(header));
    return header === column.header ? column : { ...column, header, evident: false };
  });
}

/** Undefined when every header speaks for itself, and they show which is `table`'s main column. */
export function describedColumns(columns: Headed[], table?: Table): Described[] | undefined {
  const shown = table && evidentMain(dataColumns(table.columns));
  const main = table?.main === shown?.name ? undefined : table?.main;
  const described = columns.flatMap(({ header, meaning, evident }) => {
    if (meaning.name === main) return { header, ...meaning, main: true };
    return evident ? [] : { header, ...meaning };
  });
  return described.length ? described : undefined;
}

/** Follows a file's whole name: `stations.csv.isogal.json`. */
export const ABOUT_EXTENSION = 'isogal.json';

export function aboutFile(about: About): Uint8Array {
  return Buffer.from(`${JSON.stringify(about, undefined, 2)}\n`);
}
