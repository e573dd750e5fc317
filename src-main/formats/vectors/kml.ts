import type { Geometry, Position } from 'geojson';
import { GEOGRAPHIC } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { LIMITS, checkBytes, checkCount } from '../../../src-common/data/limits';
import type { ReadOptions } from '../../../src-common/data/reading';
import { parseAbout } from '../about';
import type { Reading, Source } from '../format';
import { damaged, truncated } from '../grids/checks';
import { type Element, findAll, parseXml } from '../xml';
import { isZip } from '../signatures';
import type { Sheet } from '../tables/sheet';
import { decodeText, headOf } from '../tables/text';
import { openZip } from '../zip';
import { type Feature, datasetOf, gathered } from './features';

const ELEMENTS = [
  'Placemark',
  'GroundOverlay',
  'name',
  'Point',
  'LineString',
  'Polygon',
  'coordinates',
  'SimpleField',
  'SimpleData',
  'Data',
  'value',
];

const NUMBER_TYPES = /^(u?int|u?short|float|double)$/;

/** The main document of a KMZ is its first. */
function documentIn(source: Source): Uint8Array {
  const entry = isZip(source)
    ? openZip(source.bytes).find(({ name }) => /\.kml$/i.test(name))
    : undefined;
  checkBytes(entry?.size ?? source.bytes.length, LIMITS.markupBytes);
  return entry?.read() ?? source.bytes;
}

/** The encoding that the first line declares. The bytes themselves show the kinds of Unicode. */
function codePageOf(bytes: Uint8Array): string | undefined {
  return /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(headOf(bytes))?.[1];
}

/** Tuples of longitude, latitude and perhaps height. People put spaces after the commas. */
function runsIn(shape: Element): Position[][] {
  return findAll(shape, 'coordinates').map(({ text }) => {
    const tuples = text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').match(/\S+/g) ?? [];
    checkCount(tuples.length, LIMITS.vertices, 'vertices');
    return tuples.map((tuple) => {
      const position = tuple.split(',', 3).map(parseFloat);
      if (Number.isFinite(position[0] + position[1])) return position;
      throw damaged(`"${tuple.slice(0, 30)}" is not a longitude and a latitude`);
    });
  });
}

function geometryIn(placemark: Element): Geometry | null {
  const each = (name: string): Position[][][] =>
    findAll(placemark, name)
      .map(runsIn)
      .filter((runs) => runs[0]?.length);
  return gathered([
    ...each('Point').map(([run]): Geometry => ({ type: 'Point', coordinates: run[0] })),
    ...each('LineString').map(([run]): Geometry => ({ type: 'LineString', coordinates: run })),
    ...each('Polygon').map((rings): Geometry => ({ type: 'Polygon', coordinates: rings })),
  ]);
}

/** Without a type, a value is a number only if that loses nothing, as it would of `007`. */
function typed(text: string, type: string | undefined): unknown {
  if (type === 'bool') return /^\s*(1|true)\s*$/.test(text);
  const numeric = type ? NUMBER_TYPES.test(type) : /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text);
  return numeric && Number.isFinite(parseFloat(text)) ? parseFloat(text) : text;
}

/** The `Data` and `SimpleData` of an element, by name. */
function dataIn(element: Element): [name: string, text: string][] {
  return [...findAll(element, 'Data'), ...findAll(element, 'SimpleData')].map((each) => [
    each.attributes.name ?? '',
    each.name === 'Data' ? (findAll(each, 'value').at(0)?.text ?? '') : each.text,
  ]);
}

/** The placemarks of a KML or KMZ file, from all its folders. Points with numbers are a table. */
export async function readKml(source: Source, options: ReadOptions): Promise<Sheet | Reading> {
  const notes: string[] = [];
  const bytes = documentIn(source);
  const text = await decodeText(bytes, notes, options.encoding ?? codePageOf(bytes));
  if (!/<\/(\w+:)?kml\s*>/.test(text)) throw truncated('it ends before its closing tag');
  const placemarks: { name?: string; data: [string, string][]; geometry: Geometry | null }[] = [];
  const rest = parseXml(text, ELEMENTS, (element) => {
    if (element.name !== 'Placemark') return false;
    const name = findAll(element, 'name').at(0)?.text.trim();
    placemarks.push({ name, data: dataIn(element), geometry: geometryIn(element) });
    return true;
  });
  if (placemarks.length === 0) {
    throw new InputError('It holds no placemarks; pictures and links to other files are not read.');
  }
  if (findAll(rest, 'GroundOverlay').length) notes.push('Its pictures are left out.');
  const own = new Map(dataIn(rest)).get('isogal');
  const about = own === undefined ? undefined : await parseAbout(Buffer.from(own));
  const types = new Map(
    findAll(rest, 'SimpleField').map(({ attributes }) => [attributes.name, attributes.type]),
  );
  const features = placemarks.map(({ name, data, geometry }): Feature => {
    const values = data.map(([key, value]) => [key, typed(value, types.get(key))] as const);
    // Our own names only repeat an attribute.
    return {
      geometry,
      properties: { ...(name && !about && { name }), ...Object.fromEntries(values) },
    };
  });
  return datasetOf({ name: source.name, features, crs: GEOGRAPHIC, about, notes }, options);
}
