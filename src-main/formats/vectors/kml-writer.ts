/** The elements of KML 2.2 that hold features. */
import type { Geometry, Position } from 'geojson';
import { escapeXml } from '../../../src-common/data/xml';
import type { Collection } from './collection';
import { piecesOf } from './features';

const FIELD_TYPES = { text: 'string', time: 'string', number: 'double', boolean: 'bool' };

/** `content` is already XML. */
export function element(name: string, content: string | number, attributes = ''): string {
  return `<${name}${attributes && ` ${attributes}`}>${content}</${name}>`;
}

export const named = (name: string): string => element('name', escapeXml(name));

/** KML's order is opacity, blue, green, red. */
export function kmlColour(hex: string, opacity = 'ff'): string {
  return element('color', opacity + hex.slice(5, 7) + hex.slice(3, 5) + hex.slice(1, 3));
}

function coordinates(run: Position[]): string {
  return element('coordinates', run.map((position) => position.join()).join(' '));
}

/** Tessellated lines follow the ground. */
function geometryOf(geometry: Geometry | null): string {
  const along = element('tessellate', 1);
  const ring = (run: Position[], i: number): string =>
    element(i ? 'innerBoundaryIs' : 'outerBoundaryIs', element('LinearRing', coordinates(run)));
  const pieces = piecesOf(geometry).flatMap(([type, runs]) => {
    if (type === 'point') return runs[0].map((point) => element('Point', coordinates([point])));
    if (type === 'line') return runs.map((run) => element('LineString', along + coordinates(run)));
    return element('Polygon', along + runs.map(ring).join(''));
  });
  return pieces.length > 1 ? element('MultiGeometry', pieces.join('')) : pieces.join('');
}

/** The document's own data, which say what to read it back as, and the types of the attributes. */
export function schemaOf({ about, attributes }: Collection): string {
  const own = element('Data', element('value', escapeXml(JSON.stringify(about))), 'name="isogal"');
  const fields = attributes.map(({ header, type }) =>
    element('SimpleField', '', `name="${escapeXml(header)}" type="${FIELD_TYPES[type]}"`),
  );
  return element('ExtendedData', own) + element('Schema', fields.join(''), 'name="data" id="data"');
}

/** One line of text for each feature, under the name and the style's id that `lookAt` gives. */
export function placemarksOf(
  { geometries, attributes }: Collection,
  lookAt: (feature: number) => { name?: string; style: string },
): string[] {
  return geometries.map((geometry, i) => {
    const { name, style } = lookAt(i);
    const data = attributes.flatMap(({ header, type, valueAt }) => {
      const value = valueAt(i) ?? null;
      if (value === null) return [];
      const text = type === 'boolean' ? Number(value) : escapeXml(String(value));
      return element('SimpleData', text, `name="${escapeXml(header)}"`);
    });
    const parts = [
      name ? named(name) : '',
      element('styleUrl', `#${style}`),
      element('ExtendedData', element('SchemaData', data.join(''), 'schemaUrl="#data"')),
      geometryOf(geometry),
    ];
    return element('Placemark', parts.join(''));
  });
}
