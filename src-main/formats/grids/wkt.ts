import type { Crs } from '../../../src-common/data/crs';
import { epsgSystem } from '../../../src-common/data/projection';
import { type StatedSystem, fileSystemOf, identifySystem } from './system';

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

/** ArcInfo's form of a .prj file, a keyword and its value on each line. */
function statedByKeywords(text: string): StatedSystem | undefined {
  const field = (key: string): string | undefined =>
    new RegExp(`^[ \\t]*${key}[ \\t]+(\\S+)`, 'im').exec(text)?.[1].toUpperCase();
  const [projection, zone] = [field('projection'), Number(field('zone'))];
  if (projection === 'GEOGRAPHIC') return { kind: 'geographic' };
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
    return /^\+proj=(longlat|latlong)/.test(text) ? { kind: 'geographic' } : { definition: text };
  }
  const nodes = nodesOf(text);
  const kinds = [PROJECTED_NODE, GEOGRAPHIC_NODE, LOCAL_NODE];
  const root = nodes.find(({ keyword }) => kinds.some((kind) => kind.test(keyword)));
  if (!root) return statedByKeywords(text);
  if (GEOGRAPHIC_NODE.test(root.keyword)) return { kind: 'geographic' };
  const unit = childOf(root, /^(LENGTH)?UNIT$/) ?? childOf(childOf(root, /^AXIS$/), /UNIT$/);
  const unitLength = Number(unit?.values[1]) || undefined;
  if (LOCAL_NODE.test(root.keyword)) return { kind: 'local', unitLength };
  const [authority, id] = childOf(root, /^(AUTHORITY|ID)$/)?.values ?? [];
  return {
    code: /^(epsg|esri)$/i.test(authority) ? Number(id) : undefined,
    name: root.values[0],
    datum: childOf(root, /^(GEOGCS|BASEGEO[GD]CRS)$/)?.values[0],
    definition: root.text,
    unitLength,
  };
}

/**
 * The system that a .prj file describes, by authority code, parameters or name. Undefined when it
 * is unknown, or is a known one restated in another unit or with other axes.
 */
export async function crsFromWkt(text: string): Promise<Crs | undefined> {
  const found = await identifySystem(statedSystemOf(text) ?? {});
  if (found?.crs.kind !== 'epsg') return found?.unitLength === 1 ? found.crs : undefined;
  const own = fileSystemOf(await epsgSystem(found.crs.code));
  return own.unitLength === found.unitLength && own.axes === found.axes ? found.crs : undefined;
}
