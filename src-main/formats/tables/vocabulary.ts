/** The words by which a column's name gives its role. */
import type { Quantity } from '../../../src-common/data/units';

export type Role = Quantity | 'text';

const anyOf = (...lists: string[]): RegExp => new RegExp(`^(${lists.join('|')})$`);

/**
 * Without accents: English, then other languages. Chinese and Japanese have no spaces, so any
 * ending counts. Of several words in one name the last counts: `topo_effect`.
 */
const ROLE_WORDS: [Role, RegExp][] = [
  [
    'longitude',
    anyOf(
      'lon|long|lng|longitudes?',
      'longitud|longitudine|laenge|langengrad|boylam|bujur|долгота|.*(经度|經度|経度|东经|西经)',
    ),
  ],
  [
    'latitude',
    anyOf(
      'lat|latitudes?',
      'latitud|latitudine|breite|breitengrad|enlem|lintang|широта|.*(纬度|緯度|北纬|南纬)',
    ),
  ],
  ['easting', anyOf('eastings?', 'rechtswert|ostwert|东坐标')],
  ['northing', anyOf('northings?', 'hochwert|nordwert|北坐标')],
  ['distance', anyOf('distance|dist|chainage', 'distancia|расстояние|距离')],
  [
    'height',
    anyOf(
      'heights?|hgt|ht|elev|elevations?|alt|altitude|upward|topo|topography|dem|(gps|baro|rad)alt',
      'altura|altitud|elevacion|elevacao|cota|quota|hohe|hoehe|hoogte|elevasi|yukseklik|высота|.*(高程|海拔|标高|標高|高度|大地高|正常高|仪器高)',
    ),
  ],
  ['depth', anyOf('depths?', 'profondeur|profundidade?|profondita|tiefe|глубина|.*(深度|埋深)')],
  ['thickness', anyOf('thick(ness)?', 'espesor|espessura|epaisseur|machtigkeit|.*厚度')],
  [
    'gravity',
    anyOf(
      'grav|gravity|gobs|gz|bouguer|freeair|faa|cba|sba|disturbance|reading|tide',
      'gravedad|gravidade|gravite|pesanteur|gravita|schwere|lectura|leitura|буге|отсчет|.*(重力值?|重力异常|布格异常|空间异常|读数)',
    ),
  ],
  ['gravity', anyOf('effect|corr|correction')],
  ['gradient', anyOf('gradient|[gt]([xyz]{2}|[ne][nez]|uv)|g(dd|ed)')],
  ['potential', anyOf('potential')],
  ['magnetic', anyOf('magnetics?|tmi')],
  ['density', anyOf('density|dens|rho', 'densidade?|densite|dichte|плотность|.*密度')],
  [
    'susceptibility',
    anyOf('susceptibility|susc?|magsus', 'susceptibilidade?|susceptibilite|suszeptibilitat'),
  ],
  ['mass', anyOf('mass')],
  ['velocity', anyOf('velocity|vp|vs')],
  [
    'text',
    anyOf(
      'stations?|stn|sta|site|name|id|line|label|comments?|notes?|remarks?',
      'estacion|estacao|stazione|punto|ponto|punkt|пункт|станция|点号|点名|测点|測点',
    ),
  ],
];

/** Names that give a role only as a whole, or when no word of `ROLE_WORDS` does. */
const ROLE_NAMES: [Role, RegExp][] = [
  ['easting', /^(utm )?(e|east|este)( utm)?$/],
  ['northing', /^(utm )?(north|norte)( utm)?$|^utm n$|^n utm$/],
  ['gradient', /(^| )[gt] ([xyz]{2}|[enzd]{2}|[enu]u|uv)( |$)/],
  ['gravity', /^g( obs)?$|\banomal(y|ia|ie)\b|\bfree air\b/],
  ['height', /^h$|^[hz] (ell\w*|orth\w*|a?msl|asl|agl|gps|gnss)$|^(ell\w*|orth\w*) h$/],
  ['text', /^point( no| number)?$|^(gravity |gravi)?meter( no| number)?$/],
];

/** The names of datums, which are run together with other words: `lonWGS84`. */
export const DATUM =
  /(?:wgs|nad|gda|agd|etrs|itrf|navd|ngvd|egm|grs|igsn|osgb|cgcs|sirgas|(?<![a-z])ed)[ _-]?\d{2,4}/gi;

export function wordsOf(name: string): string[] {
  return name
    .replace(DATUM, (datum) => ` ${datum.replace(/[ _-]/, '')} `)
    .replace(/([a-z])([A-Z][a-z])/g, '$1 $2')
    .replace(/^(Lat|Long?|lat|long?)(?=[A-Z]$)/, '$1 ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
}

export function withoutDatum(words: string[]): string[] {
  return words.filter((word) => word.replace(DATUM, '') !== '');
}

export function roleOfWord(word: string): Role | undefined {
  const find = (text: string): Role | undefined =>
    ROLE_WORDS.find(([, pattern]) => pattern.test(text))?.[0];
  // A datum's year alone: `lat83`, `elev88`.
  const stem = /^(lat|lon|long|latitude|longitude|elev|elevation)\d\d$/.exec(word)?.[1];
  return find(stem ?? word.replace(/^(lat|long?)(d|m|min|sec)$/, '$1'));
}

/** Channels of a magnetic survey. They decide against the general words, as in `mag_corr`. */
const MAGNETIC =
  /\b(tmi|tfa|rmi|rtp|[id]grf\d*|diurnal|total field|magnetics?|(raw|base|comp|lev|res)?mag(\d|raw|base|comp|lev|res|uncomp)?)\b/;
const GENERAL = /^(effect|corr|correction|reading)$/;
const NOT_A_FIELD =
  /\b(inc|incl\w*|dec|decl\w*|heading|azimuth|bearing|sus\w*|time|date|year|fid|flag|grav\w*)\b/;

export function roleOfWords(words: string[]): Role | undefined {
  const phrase = withoutDatum(words).join(' ');
  // An equivalent water height is no height, and a count of stations or readings is a number.
  if (/^water height$|^(number|no|count) of /.test(phrase)) return undefined;
  if (/^(gravity )?meter$/.test(phrase)) return 'text';
  // In "height above station" and "height of instrument" the role comes first.
  const end = words.findIndex((word, i) => i > 0 && /^(above|below)$/.test(word));
  const magnetic = MAGNETIC.test(phrase) && !NOT_A_FIELD.test(phrase);
  const found = words
    .slice(0, end < 0 ? undefined : end)
    .filter((word) => !(magnetic && GENERAL.test(word)))
    .map(roleOfWord)
    .findLast(Boolean);
  if (!found && magnetic) return 'magnetic';
  return found ?? ROLE_NAMES.find(([, pattern]) => pattern.test(phrase))?.[0];
}

const DEVICE = '(instr?|instrument|meter|gravimeter|sensor|tripod|antenna|ant|stand|rod|pole)';
const ABOVE_GROUND = new RegExp(
  `\\b${DEVICE} (height|hgt|ht)\\b|\\b(height|hgt|ht) (of )?(the )?${DEVICE}\\b|仪器高|высота прибора` +
    '|\\b(m|ft)?ag[ls]\\b|\\babove (the )?(ground|surface|terrain|mark|station|benchmark)|\\b(radar|radalt|clearance)\\b',
);
const ABOVE_ELLIPSOID = /\b(ell|ellh|hae|geodetic|wgs84|grs80)\b|\bell?ips|大地高|эллипс/;
const ABOVE_SEA = /\b(a?msl|m?asl|orth\w*|egm\d*|navd\d*|ngvd\d*|geoid|sea level)\b/;
const BELOW_GROUND = /\b(m|ft)?b(gl|gs|ls)\b|\bbelow (the )?(ground|surface|land|collar)/;

/** What a header says that its heights or depths are measured from, if not from sea level. */
export function referenceOf(role: Role, phrase: string): 'ellipsoid' | 'ground' | undefined {
  if (role === 'depth') return BELOW_GROUND.test(phrase) ? 'ground' : undefined;
  if (role !== 'height' || ABOVE_SEA.test(phrase)) return undefined;
  if (ABOVE_ELLIPSOID.test(phrase)) return 'ellipsoid';
  return ABOVE_GROUND.test(phrase) ? 'ground' : undefined;
}

/** A height that counts downwards is a depth, and a depth that counts upwards a height. */
export function withSense(role: Role, phrase: string): Role {
  const down = /\b(positive down|down(wards?)? positive|m?bsl\b|below (mean )?sea)/.test(phrase);
  const up = /\b(positive up|up(wards?)? positive|negative down|m?am?sl\b|above (mean )?sea)/;
  if (/\bnegative below\b/.test(phrase)) return role === 'depth' ? 'height' : role;
  if (down && ['height', 'length'].includes(role) && !/\babove\b/.test(phrase)) return 'depth';
  return role === 'depth' && up.test(phrase) && !down ? 'height' : role;
}
