import { DEGREE } from '../../../src-common/data/constants';
import type { Crs } from '../../../src-common/data/crs';
import { epsgSystem } from '../../../src-common/data/projection';
import { identifySystem } from './identify';
import { type StatedSystem, fileSystemOf } from './system';

interface Node {
  keyword: string;
  /** Its texts and numbers, in order. */
  values: string[];
  children: Node[];
  text: string;
}

/** Real definitions have a few thousand characters. */
const MAX_LENGTH = 100_000;

const GEOGRAPHIC_NODE = /^(GEOGCS|GEOGCRS|GEODCRS|GEOGRAPHICCRS|GEODETICCRS)$/;
const LOCAL_NODE = /^(LOCAL_CS|ENGCRS|ENGINEERINGCRS)$/;
const PROJECTED_NODE = /^(PROJCS|PROJCRS|PROJECTEDCRS)$/;

/** PROJ's terms for the methods whose WKT proj4 misreads. A Swiss Hotine has an azimuth of 90°. */
const MISREAD: [RegExp, string][] = [
  [/PROJECTION\["Mercator(_2SP)?"/i, 'merc'],
  [/"Stereographic_North_Pole"/i, 'stere +lat_0=90'],
  [/"New_Zealand_Map_Grid"/i, 'nzmg'],
  [/"Hotine_Oblique_Mercator_Azimuth_Center".*"Azimuth",\s*90(\.0*)?\]/is, 'somerc'],
];
const TERMS: Record<string, RegExp> = {
  lon_0: /^(central_meridian|longitude_of_)/i,
  lat_0: /^latitude_of_/i,
  lat_ts: /^standard_parallel_1/i,
  k: /^scale_factor/i,
  x_0: /^false_easting/i,
  y_0: /^false_northing/i,
};

/** The complete nodes of a text in the order they open, so the outermost comes first. */
function nodesOf(text: string): Node[] {
  const nodes: Node[] = [];
  const open: { node: Node; start: number }[] = [];
  for (const match of text.matchAll(/"([^"]*)"|([\w.+-]+)\s*([[(])?|[\])]/g)) {
    const [, quoted, word, bracket] = match as (string | undefined)[];
    const value = quoted ?? word;
    if (word && bracket) {
      const node: Node = { keyword: word.toUpperCase(), values: [], children: [], text: '' };
      open.at(-1)?.node.children.push(node);
      open.push({ node, start: match.index });
      nodes.push(node);
    } else if (value !== undefined) {
      open.at(-1)?.node.values.push(value);
    } else {
      const closed = open.pop();
      if (closed) closed.node.text = text.slice(closed.start, match.index + 1);
    }
  }
  return open.length ? [] : nodes;
}

function childOf(node: Node | undefined, keyword: RegExp): Node | undefined {
  return node?.children.find((child) => keyword.test(child.keyword));
}

/** Where the axes point, if any points west or south. Those of a polar system all point one way. */
function axesIn({ children }: Node): string | undefined {
  const axes = children.filter(({ keyword }) => keyword === 'AXIS');
  const letters = axes.map(({ values }) => values.at(1)?.[0]?.toLowerCase()).join('');
  return ['ws', 'sw', 'wn', 'es'].includes(letters) ? letters : undefined;
}

/** A PROJ string for a WKT 1 projection of one of the `MISREAD` methods. */
function spellOut(root: Node, method: string, unitLength: number): string {
  const base = childOf(root, /^GEOGCS$/);
  const [, a, rf] = childOf(childOf(base, /^DATUM$/), /^SPHEROID$/)?.values ?? [];
  const meridian = Number(childOf(base, /^PRIMEM$/)?.values[1]);
  const terms = Object.entries(TERMS).flatMap(([term, name]) => {
    const value = root.children.find(({ values }) => name.test(values[0]))?.values[1];
    return value ? `+${term}=${Number(value) * (/^[xy]/.test(term) ? unitLength : 1)}` : [];
  });
  const shape = `+a=${a} ${Number(rf) ? `+rf=${rf}` : `+b=${a}`}${meridian ? ` +pm=${meridian}` : ''}`;
  return `+proj=${method} ${terms.join(' ')} ${shape}`;
}

/**
 * The projection as it would be with axes east and north, and the axes that it has. ArcGIS turns a
 * transverse Mercator by a scale of -1, and a Krovak by a scale and a rotation.
 */
function projectionIn(root: Node, unitLength = 1): Pick<StatedSystem, 'definition' | 'axes'> {
  const method = MISREAD.find(([pattern]) => pattern.test(root.text))?.[1];
  if (method) return { definition: spellOut(root, method, unitLength) };
  const definition = root.text
    .replace(/(Transverse.Mercator)[_ (]+South.Orient\w+\)?/i, '$1')
    .replace(/("Scale_Factor",\s*)-/i, '$1');
  if (definition !== root.text) return { definition, axes: 'ws' };
  const turned = /"Krovak".*"XY_Plane_Rotation",\s*0/is.test(definition);
  return { definition, axes: axesIn(root) ?? (turned ? 'sw' : undefined) };
}

/** ArcInfo's form of a .prj file, a keyword and its value on each line. */
function statedByKeywords(text: string): StatedSystem | undefined {
  const field = (key: string): string | undefined =>
    new RegExp(`^[ \\t]*${key}[ \\t]+(\\S+)`, 'im').exec(text)?.[1].toUpperCase();
  const [projection, zone] = [field('projection'), Number(field('zone'))];
  if (projection === 'GEOGRAPHIC') return { kind: 'geographic', datum: field('datum') };
  if (projection !== 'UTM') return projection ? { name: projection } : undefined;
  const south = zone < 0 || Number(field('yshift')) === 1e7;
  return { name: `${field('datum')} / UTM zone ${Math.abs(zone)}${south ? 'S' : 'N'}` };
}

/** What OGC WKT 1 or 2, ESRI's WKT, a PROJ string or `EPSG:n` says of a horizontal system. */
export function statedSystemOf(whole: string): StatedSystem | undefined {
  const text = whole.slice(0, MAX_LENGTH).trim();
  const code = /^epsg:\s*(\d+)$/i.exec(text)?.[1];
  if (code) return { code: Number(code) };
  if (text.startsWith('+proj=')) {
    const datum = /\+datum=(\S+)/.exec(text)?.[1];
    if (/^\+proj=(longlat|latlong)/.test(text))
      return { kind: 'geographic', datum, definition: text };
    return { datum, definition: text, axes: /\+axis=(\w\w)/.exec(text)?.[1] };
  }
  const nodes = nodesOf(text);
  const kinds = [PROJECTED_NODE, GEOGRAPHIC_NODE, LOCAL_NODE];
  const root = nodes.find(({ keyword }) => kinds.some((kind) => kind.test(keyword)));
  if (!root) return statedByKeywords(text);
  const unit = childOf(root, /^(LENGTH|ANGLE)?UNIT$/) ?? childOf(childOf(root, /^AXIS$/), /UNIT$/);
  const size = Number(unit?.values[1]) || undefined;
  if (LOCAL_NODE.test(root.keyword)) return { kind: 'local', unitLength: size };
  const [authority, id] = childOf(root, /^(AUTHORITY|ID)$/)?.values ?? [];
  const known = {
    code: /^(epsg|esri)$/i.test(authority) ? Number(id) : undefined,
    name: root.values[0],
  };
  if (GEOGRAPHIC_NODE.test(root.keyword)) {
    const datum = childOf(root, /^DATUM$/)?.values[0];
    const unitAngle = size && size / DEGREE;
    return { ...known, kind: 'geographic', datum, definition: root.text, unitAngle };
  }
  const datum = childOf(root, /^(GEOGCS|BASEGEO[GD]CRS)$/)?.values[0];
  return { ...known, datum, ...projectionIn(root, size), unitLength: size };
}

/**
 * The system that a .prj file describes, by authority code, parameters or name. Undefined when it
 * is unknown, or is a known one restated in another unit or with other axes.
 */
export async function crsFromWkt(text: string, notes: string[] = []): Promise<Crs | undefined> {
  const found = await identifySystem(statedSystemOf(text) ?? {});
  if (found?.note) notes.push(found.note);
  if (found?.crs.kind !== 'epsg') return found?.unitLength === 1 ? found.crs : undefined;
  const own = fileSystemOf(await epsgSystem(found.crs.code));
  return own.unitLength === found.unitLength && own.axes === found.axes ? found.crs : undefined;
}
