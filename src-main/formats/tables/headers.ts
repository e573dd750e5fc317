import { InputError } from '../../../src-common/data/errors';
import type { ColumnMeaning } from '../../../src-common/data/reading';
import { ALL_QUANTITIES, type Quantity, findUnit } from '../../../src-common/data/units';
import { withDatumInName, withWellRole } from './well-headers';

type Role = Quantity | 'text';

/** The words that give a column its role. Of several in one name the last counts: `topo_effect`. */
const ROLE_WORDS: [Role, RegExp][] = [
  ['longitude', /^(lon|long|lng|longitudes?|longitud|longitudine|laenge)$/],
  ['latitude', /^(lat|latitudes?|latitud|latitudine|breite)$/],
  ['easting', /^(eastings?|rechtswert)$/],
  ['northing', /^(northings?|hochwert)$/],
  ['distance', /^(distance|dist|chainage)$/],
  [
    'height',
    /^(heights?|hgt|elev|elevations?|alt|altitude|altura|upward|topo|topography|dem|hohe)$/,
  ],
  ['depth', /^(depths?|profondeur|profundidade?|tiefe)$/],
  ['thickness', /^thick(ness)?$/],
  ['gravity', /^(grav|gravity|gobs|gz|bouguer|freeair|faa|cba|sba|disturbance|reading|tide)$/],
  ['gravity', /^(effect|corr|correction)$/],
  ['gradient', /^(gradient|[gt]([xyz]{2}|[ne][nez]|uv))$/],
  ['potential', /^potential$/],
  ['magnetic', /^(magnetic|tmi)$/],
  ['density', /^(density|dens|rho)$/],
  ['mass', /^mass$/],
  ['velocity', /^(velocity|vp|vs)$/],
  ['text', /^(stations?|stn|sta|site|name|id|line|label|comments?|notes?|remarks?)$/],
];

/** Names that give a role only as a whole, or when no word of `ROLE_WORDS` does. */
const ROLE_NAMES: [Role, RegExp][] = [
  ['easting', /^(utm )?(e|east)( utm)?$/],
  ['northing', /^(utm )?north( utm)?$|^utm n$|^n utm$/],
  ['gravity', /^g( obs)?$|\banomaly\b|\bfree air\b/],
  ['height', /^h$/],
  ['text', /^point( no| number)?$/],
];

const UNCERTAINTY = /^(sigma|σ|sd|std|stdev|stddev|stderr|deviation|err|error|unc|uncertainty)$/;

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

/** How a header states a role that its name does not: `residual_as_depth_m`. */
const STATED_ROLE = new RegExp(`^(.*)_as_(text|${ALL_QUANTITIES.join('|')})(_sd)?$`, 's');

const STATED_UNIT = new RegExp(`^(.*_as_(${ALL_QUANTITIES.join('|')})(?:_sd)?)_(\\w+)$`, 's');

export function quantityOfUnit(text: string): Quantity | undefined {
  return BY_UNIT.find((quantity) => findUnit(quantity, text));
}

/** A unit that we cannot convert, and must therefore not mistake for a remark. */
export function isForeignUnit(text: string): boolean {
  return /^([cdm]m|fathoms?|miles?|yd|yards?|inch(es)?|nm[/_]s[2²]|ngal)$/i.test(text);
}

export function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z][a-z])/g, '$1 $2')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}

function roleOfWords(words: string[]): Role | undefined {
  // An instrument's height above its mark is not the station's height.
  if (/^(instr|instrument|tripod|antenna)$/.test(words[0]) && words.length > 1) return undefined;
  // Nor is an equivalent water height.
  if (words.join(' ') === 'water height') return undefined;
  for (const word of words.toReversed()) {
    const found = ROLE_WORDS.find(([, pattern]) => pattern.test(word));
    if (found) return found[0];
  }
  return ROLE_NAMES.find(([, pattern]) => pattern.test(words.join(' ')))?.[0];
}

/** A unit with what people add to it: `m a.s.l.`, `decimal degrees`, `°W`. */
function plainUnit(text: string): string {
  return text
    .trim()
    .replace(/^(in|decimal|dec\.?)\s+/i, '')
    .replace(/^(m|km|ft)[\s_]*(a\.?m?\.?s\.?l\.?|b\.?s\.?l\.?|msl|(above|below) .*)$/i, '$1')
    .replace(/^(°|º|deg|degrees)[\s_]*([NSEW]|north|south|east|west)?$/i, '°');
}

/** `E` and `ms` after a name are more often east and milliseconds than Eötvös and m/s. */
function isUnit(text: string, name: string): boolean {
  if (/^e$/i.test(text)) return roleOfWords(wordsOf(name)) === 'gradient';
  if (/^ms$/i.test(text)) return roleOfWords(wordsOf(name)) === 'velocity';
  return quantityOfUnit(text) !== undefined || (name !== '' && isForeignUnit(text));
}

const LONGEST_UNIT = 24;

function splitUnit(header: string): { name: string; unit?: string } {
  // After a stated role, any of its units counts, even one that alone would say nothing.
  const stated = STATED_UNIT.exec(header);
  if (stated && findUnit(stated[2] as Quantity, stated[3]))
    return { name: stated[1], unit: stated[3] };
  const opening = /[)\]]$/.test(header) ? header.search(/[([][^([]*$/) : -1;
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
  return { name: header };
}

function withUnit(meaning: ColumnMeaning, text: string | undefined): ColumnMeaning {
  const { quantity } = meaning;
  if (!text || quantity === 'text' || quantity === 'skip') return meaning;
  const unit = quantity === 'number' ? text : findUnit(quantity, text)?.symbol;
  return unit ? { ...meaning, unit } : meaning;
}

export function statesRole(header: string): boolean {
  return STATED_ROLE.test(splitUnit(header).name);
}

/** The role and unit that a header gives. A name that says nothing is a plain `number`. */
export function meaningOfHeader(header: string): ColumnMeaning {
  const { name, unit } = splitUnit(withDatumInName(header.trim()));
  const stated = STATED_ROLE.exec(name);
  if (stated) {
    const flag = stated[3] ? { uncertainty: true } : {};
    return withUnit({ name: stated[1], quantity: stated[2] as Role, ...flag }, unit);
  }
  const words = wordsOf(name);
  const role = isForeignUnit(unit ?? '') ? undefined : roleOfWords(words);
  const byUnit = unit && isUnit(unit, role ? name : 'gradient') ? quantityOfUnit(unit) : undefined;
  const agrees = role !== undefined && role !== 'text' && findUnit(role, unit ?? '');
  const quantity = (agrees ? role : (byUnit ?? role)) ?? 'number';
  const uncertain =
    quantity !== 'text' && [words[0], words.at(-1)].some((w) => UNCERTAINTY.test(w ?? ''));
  return withUnit(
    withWellRole({ name: name || quantity, quantity, ...(uncertain && { uncertainty: true }) }),
    unit,
  );
}

/** Reads `latitude,longitude,_,depth_km`: names by position, where `_` skips a column. */
export function parseColumnList(text: string): ColumnMeaning[] {
  const columns = text.split(',').map((item): ColumnMeaning => {
    const name = item.trim();
    return name === '_' || name === '' ? { name: '_', quantity: 'skip' } : meaningOfHeader(name);
  });
  if (columns.some(({ quantity }) => quantity !== 'skip')) return columns;
  throw new InputError(
    `"${text}" names no column; write a list such as longitude,latitude,_,gravity.`,
  );
}
