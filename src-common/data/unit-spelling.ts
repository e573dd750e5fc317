/** The ways in which people write one unit. */

/** Endings and words that have a usual short form, in lower case. */
const SHORT_FORMS: [RegExp, string][] = [
  [/^(мк|micro|μ)/, 'u'],
  [/^mill?i(?=gal)/, 'm'],
  [/(?<=gal)(s|es)$/, ''],
  [/sec(?=-?2$|$)/, 's'],
  [/(?<=m)(ss|s-2)$/, 's2'],
];

/** What spellings are compared by: no letter case, accents, spaces or punctuation. */
export function spelling(text: string): string {
  const bare = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[−–]/g, '-')
    .replace(/\bper\b|[\p{M}\s^*/_.·⋅{}]|-(?!\d)/gu, '');
  return SHORT_FORMS.reduce((all, [long, short]) => all.replace(long, short), bare);
}

const POWER =
  /^(?:1?\s*[x×*]\s*)?(?:10\s*(?:\^|\*\*|(?=[-+]))\s*[({]?|1(?:\.0)?e)([-+]?\d\d?)[)}]?/i;
const DECIMAL = /^(0?[.,]0{0,9}1|10{1,9})(?![\d.,])|^1\/(10{1,9})/;

/** Splits `10^-5 m/s2` or `0.1 mGal` into its power of ten and its unit. */
export function splitScale(text: string): { scale: number; rest: string } | undefined {
  const plain = text
    .trim()
    .replace(/(?<=10)(?=[⁰¹²³⁴-⁹])/, '^')
    .normalize('NFKC')
    .replace(/[−–]/g, '-');
  const [power, decimal] = [POWER.exec(plain), DECIMAL.exec(plain)];
  if (power) return { scale: Number(`1e${power[1]}`), rest: plain.slice(power[0].length) };
  if (!decimal) return undefined;
  const scale = decimal[2] ? 1 / Number(decimal[2]) : Number(decimal[1].replace(',', '.'));
  return { scale, rest: plain.slice(decimal[0].length) };
}
