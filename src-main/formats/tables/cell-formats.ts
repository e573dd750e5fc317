/** Excel's number formats that change what a cell means, by showing an angle or a unit. */
import { quantityOfUnit } from './header-units';

type Shown = (value: number) => string;

const ENTITIES: Record<string, string> = { quot: '"', apos: "'", amp: '&', lt: '<', gt: '>' };
/** The built-in format `[h]:mm:ss`. */
const ELAPSED_HOURS = '46';

export function attributeOf(tag: string, name: string): string | undefined {
  const [, , text] = new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`, 's').exec(tag) ?? [];
  return text?.replace(/&(#x?)?(\w{1,6});/g, (all, numeric: string | undefined, key: string) =>
    numeric
      ? String.fromCharCode(parseInt(key, numeric === '#' ? 10 : 16))
      : (ENTITIES[key] ?? all),
  );
}

function sexagesimal(value: number): string {
  const seconds = Math.round(Math.abs(value) * 3600e5) / 1e5;
  const minutes = String(Math.floor(seconds / 60) % 60).padStart(2, '0');
  const rest = (seconds % 60)
    .toFixed(5)
    .padStart(8, '0')
    .replace(/\.?0{1,5}$/, '');
  return `${value < 0 ? '-' : ''}${Math.floor(seconds / 3600)}:${minutes}:${rest}`;
}

function shownBy(code: string): Shown | undefined {
  const [positive, negative = ''] = code.slice(0, 255).split(';');
  const literals = (part: string): string =>
    (part.match(/"[^"]*"|\\./g) ?? []).join('').replace(/["\\]/g, '').trim();
  const signed = (value: number, text: (size: number) => string): string => {
    const part = value < 0 && negative ? negative : positive;
    const letter = /[NSEW]/.exec(literals(part))?.[0] ?? '';
    const minus = !letter && (value < 0 || /^["\\]?-/.test(part));
    return `${minus ? '-' : ''}${text(Math.abs(value))}${letter}`;
  };
  // Degrees are typed as hours, so that Excel carries minutes and seconds.
  if (/\[h+\]|^[^a-z]*h+["\\]?[°º]/i.test(positive))
    return (value) => signed(value, (days) => sexagesimal(24 * days));
  if (/[0#]["\\]?[°º].{0,4}00["\\]?['′].{0,4}00/.test(positive)) {
    return (value) =>
      signed(value, (digits) =>
        digits
          .toFixed(4)
          .padStart(10, '0')
          .replace(/(\d\d)(\d\d\.)/, ':$1:$2'),
      );
  }
  const suffix = literals(positive);
  if (/^°?\s?[SW]$/.test(suffix)) return (value) => signed(value, String);
  const unit = suffix.length > 1 && !/\s/.test(suffix) && quantityOfUnit(suffix);
  return unit ? (value) => `${value}${Number.isInteger(value) ? '' : '0'} ${suffix}` : undefined;
}

/** How each of a workbook's cell styles shows a number, for those that matter. */
export function meaningfulStyles(styles: string): (Shown | undefined)[] {
  const formats = new Map([[ELAPSED_HOURS, shownBy('[h]')]]);
  for (const [tag] of styles.matchAll(/<(?:\w{1,20}:)?numFmt\s[^<]*/g)) {
    formats.set(attributeOf(tag, 'numFmtId') ?? '', shownBy(attributeOf(tag, 'formatCode') ?? ''));
  }
  const cellStyles = styles.split(/<\/?(?:\w{1,20}:)?cellXfs\b/)[1] ?? '';
  return Array.from(cellStyles.matchAll(/<(?:\w{1,20}:)?xf\b[^<]*/g), ([tag]) =>
    formats.get(attributeOf(tag, 'numFmtId') ?? ''),
  );
}

/** A worksheet's XML with the numbers in such styles turned to the text that they stand for. */
export function withShownText(xml: string, styles: (Shown | undefined)[]): string {
  const cell =
    /<((?:\w{1,20}:)?c)(\s[^<>]*[^/<>])>(?:<[\w:]*f\b[^<]*(?:<\/[\w:]*f>)?)?<([\w:]*v)>([-+\d.eE]+)</g;
  return xml.replace(cell, (all, name: string, attributes: string, v: string, value: string) => {
    const shown = styles[Number(attributeOf(attributes, 's'))];
    if (!shown || (attributeOf(attributes, 't') ?? 'n') !== 'n') return all;
    const address = attributeOf(attributes, 'r');
    return `<${name}${address ? ` r="${address}"` : ''} t="str"><${v}>${shown(Number(value))}<`;
  });
}
