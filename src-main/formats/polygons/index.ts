import type { PolygonModel } from '../../../src-common/data/polygons';
import type { Reader, Source, Writer } from '../format';
import { isJson } from '../signatures';
import { headOf } from '../tables/text';

function isSectionJson(source: Source): boolean {
  return isJson(source) && /"axes"\s*:\s*"distance_m,depth_m"/.test(headOf(source.bytes));
}

/**
 * Segments of two columns, each headed by a density. Segments that are merely numbered 0, 1, 2 or
 * 1, 2, 3 are not a model unless a comment says so.
 */
function isTalwani({ bytes }: Source): boolean {
  const head = headOf(bytes);
  const [header = '', first = ''] = head.split('\n').filter((line) => !/^\s*(#|$)/.test(line));
  const density = /^>\s*(?:-D)?([-+]?[\d.]+(?:e[-+]?\d+)?)(\s|$)/i.exec(header)?.[1];
  if (!density || first.trim().split(/[\s,;]+/).length !== 2) return false;
  return !/^[01]$/.test(density) || /talwani/i.test(head);
}

function isGmSys({ bytes, path }: Source): boolean {
  return (
    /^.*GMSIO/.test(headOf(bytes)) ||
    (/\.blk$/i.test(path) && /^\s*\d+( +\d+){3}\s*\n/.test(headOf(bytes)))
  );
}

export const POLYGON_READERS: Reader[] = [
  {
    name: 'GeoJSON section',
    recognises: isSectionJson,
    read: async (source, options) => (await import('./geojson')).readSection(source, options),
  },
  {
    name: 'GMT talwani2d model',
    recognises: isTalwani,
    read: async (source, options) => (await import('./talwani')).readTalwani(source, options),
  },
  {
    name: 'GM-SYS model',
    recognises: isGmSys,
    read: async (source) => (await import('./gmsys')).readGmSys(source),
  },
];

export const POLYGON_WRITERS: Writer[] = [
  {
    name: 'GeoJSON section',
    extensions: ['geojson'],
    kinds: ['polygons'],
    write: async (model) => (await import('./geojson')).writeSection(model as PolygonModel),
  },
  {
    name: 'GMT talwani2d model',
    extensions: ['txt'],
    kinds: ['polygons'],
    write: async (model) => (await import('./talwani')).writeTalwani(model as PolygonModel),
  },
];
