/** Finds the unit in a header, among whatever else people write there. */
import { PACKED_ANGLES } from '../../../src-common/data/reading';
import { type Quantity, findUnit, isCommonUnit } from '../../../src-common/data/units';
import { DATUM, type Role, roleOfWord, roleOfWords, wordsOf } from './vocabulary';

/** What a unit alone says. Lengths and angles have several roles, so they give the neutral one. */
const BY_UNIT: Quantity[] = [
  'length',
  'angle',
  'gravity',
  'potential',
  'gradient',
  'magnetic',
  'density',
  'densityGradient',
  'velocity',
  'magnetisation',
];

export function quantityOfUnit(text: string): Quantity | undefined {
  return BY_UNIT.find((quantity) => isCommonUnit(quantity, text));
}

/** Words that stand in brackets without being a unit: datums, directions, sources and stages. */
const REMARK_WORDS = [
  'a?msl|[ab]sl|ag[ls]|bg[ls]|bls|ahd|a?od|rl|nn|nhn|snm|slm|ngf|egm|navd|ngvd|wgs|igsn|hae',
  'ell|ell?ips\\p{L}*|orth\\p{L}*|geoid|geodetic|geographic|datum|local|grid|utm|mga|zone|epsg',
  'gps|d?gnss|dgps|rtk|dem|dtm|srtm|lidar|baro\\p{L}*|level(l?ed|l?ing)|survey(ed)?|map|radar',
  'obs|observed|measured|calc|calculated|computed|predicted|model(l?ed)?|raw|corr|corrected',
  'final|mean|avg|average|approx|est|estimated|abs|absolute|rel|relative|total|old|new',
  'simple|complete|bouguer|free|air|faa?|cba|sba|residual|regional|isostatic|anomaly|terrain',
  'positive|negative|signed|up|down|(up|down)wards?|north|south|east|west|[nsewxyz]|in|dec|decimal',
].join('|');

const REMARKS = [
  /(?<!\p{L})(above|below|from|relative to|sobre|über|над)\s.*/giu,
  // A reduction density, a zone or a code.
  /(?<![\d.])((density|rho|ρ)\s*[=:]?\s*)?([123][.,]\d+|[123]\d[1-9]0|2[1-9]00)\s*(g\/cc|g\/cm\^?[3³]|kg\/m\^?[3³]|t\/m[3³])?(?![\p{L}\d])/giu,
  /(zone|utm|mga|epsg)[\s:_]*(zone\s*)?\d+\s?[a-z]?\b/gi,
  DATUM,
  new RegExp(`(?<![\\p{L}\\d/^])(${REMARK_WORDS})(?![\\p{L}\\d/^])`, 'giu'),
];

/** A unit with what is run together with it: `m a.s.l.`, `mAHD`, `decimal degrees`, `°W`. */
export function plainUnit(text: string): string {
  return text
    .trim()
    .replace(/^(in|decimal|dec\.?)\s+/i, '')
    .replace(
      /^(m|km|ft)[\s_.]*(a\.?m?\.?s\.?l|b\.?s\.?l|msl|[ab]\.?g\.?[ls]|ahd|a?od|rl|s\.? ?[nl]\.? ?m|ü\.? ?n\.?h?n|(above|below) .*)\.?$/i,
      '$1',
    )
    .replace(/^(°|º|deg|degrees)[\s_]*([NSEW]|north|south|east|west)?$/i, '°');
}

/** `DMS` and `DM` leave it to the values to show where the point stands. */
export function isPackedAngle(unit = ''): boolean {
  return [...PACKED_ANGLES, 'DMS', 'DM'].includes(unit);
}

/** How a header says that minutes and seconds are packed, should its cells be single numbers. */
export function packedAngleIn(header: string): string | undefined {
  const text = header.replace(/_/g, ' ').replace(/(?<=[a-z])(?=D[DM])/, ' ');
  const notations: [RegExp, string][] = [
    [/\b[dg]+[.,]mm?ss?/i, 'DD.MMSS'],
    [/\b[dg]+[.,]m+\b(?![.,]s)/i, 'DD.MMMM'],
    [/\b[dg]{2,3}mmss/i, 'DDMMSS'],
    [/\b[dg]{2,3}mm|\bnmea\b/i, 'DDMM.MM'],
    [/\b[dg]+\W{0,2}m+\W{0,2}s+\b|deg\w*\W+min\w*\W+sec|sexagesimal/i, 'DMS'],
    [/\bd+\W{0,2}m+\b|deg\w*\W+min/i, 'DM'],
  ];
  return notations.find(([pattern]) => pattern.test(text))?.[1];
}

/** `D.DDDD` and `DD MM SS` describe the cells, which show for themselves how they are written. */
const ANGLE_PICTURE =
  /^[-+±]?(d+|g+|[°º])[\s.,:/°º'′"″dms-]*$|^deg\w*[\s.,:/-]*min\w*([\s.,:/-]*sec\w*)?$/i;

/**
 * The unit of `quantity` that bracketed text names. Text that is no known remark comes back as it
 * is, to be asked about; mere remarks give undefined.
 */
export function unitIn(text: string, quantity: Quantity): string | undefined {
  const symbolOf = (each: string): string | undefined =>
    each ? findUnit(quantity, plainUnit(each))?.symbol : undefined;
  const whole = symbolOf(text);
  if (whole) return whole;
  const undotted = text.replace(/(?<=\b\p{L})\.(?=\p{L}\b|$|\s)/gu, '');
  const rest = REMARKS.reduce((left, remark) => left.replace(remark, ' '), undotted)
    .replace(/^[\s,;:.+/-]+(?!\d)|[\s,;:.+/-]+$/g, '')
    .trim();
  if (rest === '' || (findUnit(quantity, '°') && ANGLE_PICTURE.test(rest))) return undefined;
  // After a comma comes a remark, unless it could scale the unit.
  const [first, ...others] = rest.split(/[,;](?!\d)/);
  const scaled = /\d|hundred|thousand|tenth/i.test(others.join());
  return symbolOf(rest) ?? (scaled ? undefined : symbolOf(first)) ?? text;
}

/** Whether text at the end of a name is its unit. `E`, `ms` and `in` are more often not. */
function isUnit(text: string, name: string): boolean {
  const role = roleOfWords(wordsOf(name));
  if (/^e$/i.test(text)) return role === 'gradient';
  if (/^ms$/i.test(text)) return role === 'velocity';
  if (/^(in|min|sec|grad|gamma|\d.*)$/i.test(text) && !/^(10\s*[-^]|1e)/i.test(text)) return false;
  if (/(^|[\s_.])(of|n|no|num|number|count|gravity)$/i.test(name) && /^meters?$/i.test(text))
    return false;
  if (quantityOfUnit(text)) return name !== '' || !/^meter$/i.test(text);
  const own = role && role !== 'text' && findUnit(role, text);
  return (
    name !== '' &&
    Boolean(own || /^([cdm]m|fathoms?|miles?|yd|yards?|inch(es)?|nm[/_]s[2²]|[nk]gal)$/i.test(text))
  );
}

const LONGEST_UNIT = 24;

export interface NameAndUnit {
  name: string;
  unit?: string;
}

/** A name and the text in brackets or the unit that ends it. */
export function splitUnit(header: string): NameAndUnit {
  const opening = /[)\]）]$/.test(header) ? header.search(/[([（][^([（]*$/) : -1;
  if (opening >= 0) {
    const name = header.slice(0, opening).trim().replace(/_$/, '');
    return { name, unit: plainUnit(header.slice(opening + 1, -1)) };
  }
  for (let at = Math.max(header.length - LONGEST_UNIT, 0); at < header.length; at++) {
    const [before, after] = [header.slice(0, at), header.slice(at)];
    const camel = /[a-z]$/.test(before) && /^[A-Z][a-z]/.test(after);
    if (!(at === 0 || camel || /[\s_,./-]$/.test(before)) || /^[\s_/]/.test(after)) continue;
    const name = before.replace(/(\sin)?[\s_,./-]{1,3}$/, '');
    if (isUnit(plainUnit(after), name)) return { name, unit: plainUnit(after) };
  }
  const [, stem = '', tail] = /^(\p{L}{3,}?)(ft|feet|k?m|[mu]gal|dd|deg|°)$/iu.exec(header) ?? [];
  const role = roleOfWord(header.toLowerCase()) ? undefined : roleOfWord(stem.toLowerCase());
  return role && role !== 'text' && findUnit(role, tail)
    ? { name: stem, unit: tail }
    : { name: header };
}

/** A unit that stands inside a name, as in `elev_ft_navd88`, and the name without it. */
export function innerUnit(name: string, role: Role): NameAndUnit | undefined {
  if (role === 'text' || role === 'number' || findUnit(role, '°')) return undefined;
  for (const { 0: text, index } of name.matchAll(/[([][^()[\]]+[)\]]|[^\s_,()[\]]+/g)) {
    const [before, after] = [name.slice(0, index), name.slice(index + text.length)];
    const bracketed = /^[([]/.test(text);
    const unit = bracketed ? unitIn(text.slice(1, -1), role) : text;
    // In `dem_30_m_grid` the unit is of something else.
    const counted = !bracketed && (/(^|[\s_])\d+[\s_]$/.test(before) || /^\d/.test(text));
    const word = !bracketed && /^(meter|e|in|min|mi|gamma)$/i.test(text);
    const found = unit && !counted && !word ? findUnit(role, unit) : undefined;
    if (!found) continue;
    const without = (before + after.replace(/^[\s_,]+/, '')).replace(/[\s_,]+$/, '');
    return { name: found.factor === 1 || found.symbol === 'mGal' ? name : without, unit };
  }
  return undefined;
}
