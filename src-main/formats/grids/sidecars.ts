import { basename } from 'node:path';
import type { Source } from '../format';
import type { Outgoing } from './export';
import type { Description } from './meaning';
import type { Raster } from './raster';
import type { StatedSystem } from '../crs/system';
import { textOf } from './text';
import { statedSystemOf } from '../crs/wkt';
import { wktOf } from '../crs/wkt-writer';
import { findAll, parseXml } from '../xml';
import { escapeXml } from '../../../src-common/data/xml';

/** The name of the file itself, with its extension but without `.gz`. */
export function fileNameOf(source: Source): string {
  return basename(source.path).replace(/\.gz$/i, '');
}

/** The text of `grid.grd.EXTENSION` or, failing that, `grid.EXTENSION`; empty without either. */
export async function sidecarText(source: Source, extension: string): Promise<string> {
  const name = fileNameOf(source);
  const bytes =
    (await source.sibling(`${name}.${extension}`)) ??
    (await source.sibling(`${name.replace(/\.[^.]*$/, '')}.${extension}`));
  return bytes ? textOf(bytes) : '';
}

/** What GDAL's .aux.xml and a .prj say of a grid whose own format cannot. */
export async function readSidecars(
  source: Source,
): Promise<Description & { system?: StatedSystem; nodata?: string }> {
  const xml = parseXml(await sidecarText(source, 'aux.xml'), [
    'SRS',
    'Description',
    'UnitType',
    'MDI',
  ]);
  const text = (name: string, key?: string): string | undefined =>
    findAll(xml, name).find(({ attributes }) => attributes.key === key)?.text;
  return {
    system: statedSystemOf(text('SRS') ?? '') ?? statedSystemOf(await sidecarText(source, 'prj')),
    labels: [text('Description')],
    nodata: text('NoDataValue'),
    unit: text('UnitType'),
    quantity: text('MDI', 'quantity'),
    stage: text('MDI', 'gravity_stage'),
    height: Number(text('MDI', 'observation_height')),
  };
}

/** The six lines of a world file, which place the centre of the first cell. */
export async function readWorldFile(
  source: Source,
): Promise<Pick<Raster, 'origin' | 'along' | 'across'> | undefined> {
  const lines = (await sidecarText(source, 'tfw')).trim().split(/\s+/);
  const [a, d, b, e, x, y] = lines.map((line) => Number(line.replace(',', '.')));
  return lines.length === 6 ? { origin: [x, y], along: [a, d], across: [b, e] } : undefined;
}

/** What only we read back from a file's metadata. The height is in metres. */
export function ownItems({ quantity, height, stage }: Outgoing): [name: string, value: string][] {
  const items: [string, string][] = [['quantity', quantity]];
  if (stage) items.push(['gravity_stage', stage]);
  return height === undefined ? items : [...items, ['observation_height', String(height)]];
}

/** GDAL's .aux.xml for a file with this extension, by the sidecar's own extension. */
export async function auxiliaryFile(
  grid: Outgoing,
  extension: string,
  withSystem = true,
): Promise<Record<string, Uint8Array>> {
  const { system, name, unit } = grid;
  const items = ownItems(grid).map(([key, value]) => `<MDI key="${key}">${value}</MDI>`);
  const lines = [
    '<PAMDataset>',
    ...(withSystem ? [`  <SRS>${escapeXml(await wktOf(system))}</SRS>`] : []),
    '  <PAMRasterBand band="1">',
    `    <Description>${escapeXml(name)}</Description>`,
    `    <UnitType>${escapeXml(unit)}</UnitType>`,
    `    <Metadata>${items.join('')}</Metadata>`,
    '  </PAMRasterBand>',
    '</PAMDataset>\n',
  ];
  return { [`${extension}.aux.xml`]: Buffer.from(lines.join('\n')) };
}
