import { basename, extname } from 'node:path';
import { InputError } from '../../../src-common/data/errors';
import type { Affine } from '../../../src-common/data/georeference';
import type { Source } from '../format';
import type { Outgoing } from './export';
import type { Description } from './meaning';
import type { StatedSystem } from '../crs/system';
import { parseNumber, textOf } from './text';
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
    mainField: text('MDI', 'main_field'),
    height: Number(text('MDI', 'observation_height')),
  };
}

/** For `map.jpg`: `jgw`, `jpgw` and `wld`. */
function worldEndings(source: Source): string[] {
  const ending = extname(fileNameOf(source)).slice(1).toLowerCase();
  const own = ending ? [`${ending[0]}${ending.at(-1)}w`, `${ending}w`] : ['tfw'];
  return [...own, 'wld'];
}

/** The six lines of a world file, which place the centre of the first cell. */
export async function readWorldFile(source: Source): Promise<Affine | undefined> {
  for (const ending of worldEndings(source)) {
    const text = (await sidecarText(source, ending)).trim();
    if (!text) continue;
    const numbers = text.split(/\s+/).map((word) => parseNumber(word) ?? NaN);
    if (numbers.length !== 6 || !numbers.every(Number.isFinite)) {
      throw new InputError(`Its world file (.${ending}) must hold six numbers, one on each line.`);
    }
    const [a, d, b, e, x, y] = numbers;
    return { origin: [x, y], along: [a, d], across: [b, e] };
  }
  return undefined;
}

/** What only we read back from a file's metadata. The height is in metres. */
export function ownItems({
  quantity,
  height,
  stage,
  mainField,
}: Outgoing): [name: string, value: string][] {
  const items: [string, string][] = [['quantity', quantity]];
  if (stage) items.push(['gravity_stage', stage]);
  if (mainField) items.push(['main_field', mainField]);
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
