import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { decodeRows } from '../tables/text';
import { numberType, readNumbers, sizeOf } from './binary';
import { checkHolds, checkSize, chooseVariable, damaged, truncated } from './checks';
import type { Contents } from './import';
import { type Raster, type Vector, blankDummies, rotateRaster } from './raster';
import { fileNameOf } from './sidecars';
import { statedSystemOf } from '../crs/wkt';
import type { StatedSystem } from '../crs/system';
import { headerNumber, parseNumber } from './text';

/** Entries by lower-case key, such as `xdimension`; those of a band are kept apart. */
interface Header {
  entries: Map<string, string>;
  bands: Map<string, string>[];
}

const US_SURVEY_FOOT = 1200 / 3937;

/** The blocks whose entries describe the raster. Others, such as a region's, reuse their keys. */
const BLOCKS = /^(datasetheader|coordinatespace|rasterinfo|cellinfo|registrationcoord)$/;

function readHeader(text: string): Header {
  const header: Header = { entries: new Map(), bands: [] };
  const open: string[] = [];
  for (const line of text.split('\n')) {
    const [, key = '', rest = ''] = /^(\w+)\s*(.*)/.exec(line.trim()) ?? [];
    const [name, block] = [key.toLowerCase(), open.at(-1) ?? ''];
    if (/^begin$/i.test(rest)) {
      open.push(name);
      if (name === 'bandid') header.bands.push(new Map());
    } else if (/^end$/i.test(rest)) {
      open.pop();
    } else if (rest.startsWith('=') && (block === 'bandid' || BLOCKS.test(block))) {
      const entries = block === 'bandid' ? header.bands.at(-1) : header.entries;
      entries?.set(name, rest.slice(1).trim().replace(/^"|"$/g, ''));
    }
  }
  if (open.length) throw truncated('its header ends early');
  return header;
}

/** Degrees from `-35:30:0.0`. */
function angleIn({ entries }: Header, key: string): number {
  const text = entries.get(key) ?? '0';
  const parts = text.split(':').map((part) => Math.abs(headerNumber(part, key)));
  return (text.startsWith('-') ? -1 : 1) * parts.reduce((sum, part, i) => sum + part / 60 ** i, 0);
}

/** The registration gives the outer corner of a cell, by default the top left one. */
function placeValues(header: Header, values: Float64Array, runLength: number): Raster {
  const { entries } = header;
  const number = (key: string, fallback: string): number =>
    headerNumber(entries.get(key) ?? fallback, key);
  const [dx, dy] = [number('xdimension', '1'), number('ydimension', '1')];
  const tie: Vector = entries.has('longitude')
    ? [angleIn(header, 'longitude'), angleIn(header, 'latitude')]
    : [
        number('eastings', entries.get('metersx') ?? '0'),
        number('northings', entries.get('metersy') ?? '0'),
      ];
  const [i, j] = [number('registrationcellx', '0'), number('registrationcelly', '0')];
  const origin: Vector = [tie[0] + (0.5 - i) * dx, tie[1] - (0.5 - j) * dy];
  const raster: Raster = { values, runLength, origin, along: [dx, 0], across: [0, -dy] };
  return rotateRaster(raster, angleIn(header, 'rotation'), tie);
}

function systemOf({ entries }: Header): StatedSystem | undefined {
  const [projection = 'RAW', datum] = ['projection', 'datum'].map((key) =>
    entries.get(key)?.toUpperCase(),
  );
  if (projection === 'GEODETIC' || entries.has('longitude')) {
    return { ...statedSystemOf(datum ?? ''), kind: 'geographic', datum };
  }
  const code = /^EPSG:(\d+)$/.exec(projection)?.[1];
  if (code) return { code: Number(code) };
  const unitLength = /^(feet|u\.?s)/i.test(entries.get('units') ?? '') ? US_SURVEY_FOOT : undefined;
  if (projection === 'RAW') return { unitLength };
  if (projection === 'LOCAL') return { kind: 'local', unitLength };
  const name = projection
    .replace(/^([NS])UTM0?(\d+)$/, 'UTM zone $2$1')
    .replace(/^(?:TM)?(MGA|AMG)(\d+)$/, '$1 zone $2');
  return { name: `${datum} / ${name}`, unitLength };
}

/** The header and the values, whichever of the two files was given. */
async function bothFiles(source: Source, options: ReadOptions): Promise<[Header, Uint8Array]> {
  const name = fileNameOf(source);
  const beside = await source.sibling(`${name}.ers`);
  const header = readHeader(await decodeRows(beside ?? source.bytes, [], options.encoding));
  if (/^translated$/i.test(header.entries.get('datasettype') ?? '')) {
    throw new InputError('This ER Mapper header only points to another format; open that file.');
  }
  if (beside) return [header, source.bytes];
  const wanted =
    header.entries.get('datafile')?.split(/[\\/]/).at(-1) ?? name.replace(/\.[^.]*$/, '');
  const data = wanted === name ? undefined : await source.sibling(wanted);
  if (data) return [header, data];
  throw new InputError(
    `The values of this ER Mapper grid are in a second file, "${wanted}", which is missing; put it in the same folder.`,
  );
}

export async function readErMapper(source: Source, options: ReadOptions): Promise<Contents> {
  const [header, bytes] = await bothFiles(source, options);
  const { entries } = header;
  const [nx, ny] = ['NrOfCellsPerLine', 'NrOfLines'].map((key) =>
    headerNumber(entries.get(key.toLowerCase()), key),
  );
  checkSize(nx, ny);
  const cell = /^(unsigned|signed|ieee)(\d+)/.exec(entries.get('celltype')?.toLowerCase() ?? '');
  const kind = { unsigned: 'uint', signed: 'int', ieee: 'float' }[cell?.[1] ?? ''];
  const type = numberType(kind, Number(cell?.[2]) * (kind === 'float' ? 8 : 1));
  const [bands, start] = [entries.get('nrofbands') ?? 1, entries.get('headeroffset') ?? 0].map(
    Number,
  );
  if (!type || !Number.isInteger(bands + start) || bands < 1 || bands > 0xffff || start < 0) {
    throw damaged('its CellType, NrOfBands or HeaderOffset is missing or impossible');
  }
  const lineBytes = nx * sizeOf(type);
  checkHolds(bytes, start + ny * bands * lineBytes, 'its values');
  const variables = Array.from(
    { length: bands },
    (_, i) => header.bands[i]?.get('value') || `Band ${i + 1}`,
  );
  const band = chooseVariable(variables, options.variable);
  const storage = { type, littleEndian: /^lsb/i.test(entries.get('byteorder') ?? '') };
  const values = new Float64Array(nx * ny);
  // Bands are interleaved by line.
  for (let row = 0; row < ny; row++) {
    values.set(readNumbers(bytes, start + (row * bands + band) * lineBytes, nx, storage), row * nx);
  }
  blankDummies(values, parseNumber(entries.get('nullcellvalue') ?? ''));
  return {
    raster: placeValues(header, values, nx),
    system: systemOf(header),
    labels: [header.bands[band]?.get('value')],
    unit: header.bands[band]?.get('units'),
    variables,
    variable: variables[band],
  };
}
