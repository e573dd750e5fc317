/** A layer as the map shows it, for Google Earth. The archive holds every picture that it needs. */
import { zipSync } from 'fflate';
import { type ColourScale, valueColour } from '../../../src-common/graphics/colour-scale';
import {
  type StyledData,
  colouredValues,
  layerLook,
  layerScale,
  layerUnit,
} from '../../../src-common/graphics/look';
import type { LayerStyle } from '../../../src-common/data/layer-style';
import { contourOverlay } from '../../../src-common/graphics/contour-overlay';
import type { Grid } from '../../../src-common/data/grid';
import type { Overlay } from '../../../src-common/data/overlay';
import type { Table } from '../../../src-common/data/table';
import { COLOUR_BAR_HEIGHT, legendMarks } from '../../figures/plots';
import { INK } from '../../figures/page/marks';
import { renderPng } from '../../figures/page/png';
import { encodePng } from '../../figures/page/raster';
import type { Written } from '../format';
import { requireScale, styled, styledInterval } from '../style';
import { type Collection, collectionOf, requirePlace } from './collection';
import { drapesOf } from './drape';
import { element, kmlColour, named, placemarksOf, schemaOf } from './kml-writer';

/** What is gathered for the archive. KML wants styles before what is drawn. */
interface Contents {
  styles: string[];
  drawn: string[];
  pictures: Record<string, Uint8Array>;
  notes: string[];
}

const FORMAT = { degreesOnly: 'KMZ' };

/** In points, which are drawn at `LEGEND_DPI`. */
const [LEGEND_WIDTH, LEGEND_MARGIN, LEGEND_DPI] = [220, 12, 120];
const DISC_PIXELS = 32;

/** A white disc with a dark rim, which a style tints. */
function discPicture(): Uint8Array {
  const pixels = new Uint8ClampedArray(4 * DISC_PIXELS ** 2);
  const centre = (DISC_PIXELS - 1) / 2;
  for (let i = 0; i < DISC_PIXELS ** 2; i++) {
    const inset =
      centre - Math.hypot((i % DISC_PIXELS) - centre, Math.floor(i / DISC_PIXELS) - centre);
    pixels.fill(255 * (inset - 2), 4 * i, 4 * i + 3)[4 * i + 3] = 255 * inset;
  }
  return encodePng({ width: DISC_PIXELS, height: DISC_PIXELS, pixels });
}

function addPicture({ pictures }: Contents, name: string, png: Uint8Array): string {
  pictures[`files/${name}.png`] = png;
  return element('Icon', element('href', `files/${name}.png`));
}

/** A station's name shows when the pointer is over it, for thousands of labels would hide the map. */
function styleOf(id: string, colour: string, width: number, icon = ''): string {
  const state = (key: string, labelSize: number): string => {
    const parts = [
      icon && element('IconStyle', kmlColour(colour) + element('scale', 0.5) + icon),
      element('LabelStyle', element('scale', labelSize)),
      element('LineStyle', kmlColour(colour) + element('width', width)),
      element('PolyStyle', kmlColour(colour, '33')),
    ];
    return element('Style', parts.join(''), `id="${id}-${key}"`);
  };
  const pairs = ['normal', 'highlight'].map((key) =>
    element('Pair', element('key', key) + element('styleUrl', `#${id}-${key}`)),
  );
  return (
    state('normal', 0) + state('highlight', 1) + element('StyleMap', pairs.join(''), `id="${id}"`)
  );
}

async function addLegend(contents: Contents, shown: StyledData, scale: ColourScale): Promise<void> {
  const at = { x: LEGEND_MARGIN, y: LEGEND_MARGIN / 2, width: LEGEND_WIDTH - 2 * LEGEND_MARGIN };
  const marks = legendMarks(
    { title: colouredValues(shown)?.name ?? '', unit: layerUnit(shown).symbol, key: scale },
    at,
  );
  const page = { width: LEGEND_WIDTH, height: COLOUR_BAR_HEIGHT + LEGEND_MARGIN, marks };
  const corner = (name: string, x: number, y: number): string =>
    element(name, '', `x="${x}" y="${y}" xunits="pixels" yunits="pixels"`);
  const icon = addPicture(contents, 'legend', await renderPng(page, LEGEND_DPI));
  const place = corner('overlayXY', 0, 0) + corner('screenXY', 12, 72);
  contents.drawn.push(element('ScreenOverlay', named('Legend') + icon + place));
}

/** The schema, then the placemarks. GDAL finds a schema in a KMZ only beside its features. */
function featuresOf(
  contents: Contents,
  collection: Collection,
  lookAt: Parameters<typeof placemarksOf>[1],
): string[] {
  contents.notes.push(...collection.notes);
  return [schemaOf(collection), ...placemarksOf(collection, lookAt)];
}

async function addContours(contents: Contents, grid: Grid, interval: number): Promise<void> {
  const contours = contourOverlay(grid, interval, (message) => contents.notes.push(message));
  if (contours.shapes.length === 0) return;
  contents.styles.push(styleOf('minor', INK, 1), styleOf('major', INK, 2));
  const features = featuresOf(contents, await collectionOf(contours, FORMAT), (i) => {
    const { level, unit, major } = contours.shapes[i].properties;
    return { name: `${level} ${unit}`.trim(), style: major ? 'major' : 'minor' };
  });
  contents.drawn = contents.drawn.concat(
    `<Document>${named(contours.name)}`,
    features,
    '</Document>',
  );
}

async function addGrid(contents: Contents, grid: Grid, style: LayerStyle): Promise<void> {
  requirePlace(grid, FORMAT.degreesOnly);
  const [shown, scale] = [styled(grid, style), requireScale(grid, style)];
  const { hillShade, contours } = layerLook(shown);
  (await drapesOf(grid, scale, hillShade)).forEach(({ box, raster }, i) => {
    const sides = (['north', 'south', 'east', 'west'] as const).map((side) =>
      element(side, box[side]),
    );
    const icon = addPicture(contents, `grid${i + 1}`, encodePng(raster));
    contents.drawn.push(
      element('GroundOverlay', named(grid.name) + icon + element('LatLonBox', sides.join(''))),
    );
  });
  await addLegend(contents, shown, scale);
  if (contours) await addContours(contents, grid, styledInterval(grid, style));
}

async function addShapes(
  contents: Contents,
  data: Table | Overlay,
  style: LayerStyle,
): Promise<void> {
  const collection = await collectionOf(data, FORMAT);
  const shown = styled(data, style);
  const [scale, values] = [layerScale(shown), colouredValues(shown)?.values];
  const { colour } = layerLook(shown);
  const plain = /^#[\da-f]{6}$/i.test(colour) ? colour : INK;
  const texts = collection.attributes.filter(({ type }) => type === 'text');
  const names = texts.find(({ header }) => /^(station|name)/i.test(header)) ?? texts.at(0);
  const colours = new Set<string>();
  const idOf = (hex: string): string => hex.replace('#', 'c');
  contents.drawn = featuresOf(contents, collection, (i) => {
    const value = values?.[i] ?? NaN;
    const hex = !scale ? plain : Number.isNaN(value) ? INK : valueColour(scale, value);
    colours.add(hex);
    const level = data.kind === 'overlay' ? data.shapes[i].properties.level : undefined;
    return { name: String(level ?? names?.valueAt(i) ?? ''), style: idOf(hex) };
  });
  if (scale) await addLegend(contents, shown, scale);
  const icon = addPicture(contents, 'disc', discPicture());
  contents.styles.push(...Array.from(colours, (hex) => styleOf(idOf(hex), hex, 2, icon)));
}

export async function writeKmz(
  dataset: Grid | Table | Overlay,
  style: LayerStyle,
): Promise<Written> {
  const contents: Contents = { styles: [], drawn: [], pictures: {}, notes: [] };
  if (dataset.kind === 'grid') await addGrid(contents, dataset, style);
  else await addShapes(contents, dataset, style);
  const { styles, drawn, pictures, notes } = contents;
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${named(dataset.name)}`,
    ...styles,
    ...drawn,
    '</Document></kml>',
  ];
  const document = Buffer.concat(lines.map((line) => Buffer.from(`${line}\n`)));
  return { bytes: zipSync({ 'doc.kml': document, ...pictures }, { level: 3 }), notes };
}
