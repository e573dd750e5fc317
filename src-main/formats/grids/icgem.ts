import type { ReadOptions } from '../../../src-common/data/reading';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import type { Source } from '../format';
import { checkSize, chooseVariable, damaged, truncated } from './checks';
import type { Contents } from './import';
import { type Raster, blankDummies } from './raster';
import { NumberStream, headerNumber, parseNumber, textOf } from './text';

/** Positions are printed to four decimals, so they may miss their node by this share of a cell. */
const NODE_TOLERANCE = 0.25;

/** Rows run from the north-west node, longitude fastest. */
function checkPositions(numbers: Float64Array, width: number, raster: Raster): void {
  const { runLength, origin, along } = raster;
  const step = along[0];
  for (let i = 0; i < raster.values.length; i++) {
    const [longitude, latitude] = [numbers[i * width], numbers[i * width + 1]];
    const east = longitude - origin[0] - (i % runLength) * step;
    const north = latitude - origin[1] + Math.floor(i / runLength) * step;
    const off = Math.max(Math.abs(east - 360 * Math.round(east / 360)), Math.abs(north));
    if (!(off <= NODE_TOLERANCE * step)) {
      throw damaged(
        `point ${i + 1}, at ${longitude}, ${latitude}, is not where its header puts it`,
      );
    }
  }
}

/** The height of observation from a column of heights, which only a level grid can keep. */
function heightFrom(heights: Float64Array, name: string): Pick<Contents, 'height' | 'notes'> {
  const { min, max } = statisticsOf(heights);
  if (min === max) return { height: min };
  const range = [min, max].map((height) => formatMeasure(height, 'height')).join(' to ');
  const note = `The values lie at heights from ${range}, so the grid has no single height; read the variable ${name} for them.`;
  return { notes: [note] };
}

function statedHeight(word: string | undefined): Pick<Contents, 'height' | 'notes'> {
  if (word === undefined) return {};
  const height = headerNumber(word, 'height_over_ell');
  const note = `The height of the grid, ${formatMeasure(height, 'height')}, is over the ellipsoid rather than sea level.`;
  return { height, notes: [note] };
}

/** A grid from ICGEM's calculation service: rows of longitude, latitude, perhaps height, value. */
export async function readIcgem(source: Source, options: ReadOptions): Promise<Contents> {
  const text = await textOf(source.bytes, options);
  const end = /^[ \t]*end_of_head.*/im.exec(text);
  if (!end) throw truncated('it ends within its header');
  const lines = text.slice(0, end.index).split('\n');
  const header = new Map(
    lines
      .map((line) => line.trim().split(/\s+/))
      .map(([key, ...rest]) => [key.toLowerCase(), rest]),
  );
  const word = (key: string): string | undefined => header.get(key)?.[0];
  const number = (key: string): number => headerNumber(word(key), key);
  const [nx, ny] = [number('longitude_parallels'), number('latitude_parallels')];
  checkSize(nx, ny);
  const start = end.index + end[0].length;
  const firstRow = /\S.*/.exec(text.slice(start, start + 1000))?.[0].trim() ?? '';
  const width = firstRow.split(/\s+/).length > 3 ? 4 : 3;
  const numbers = new NumberStream(text, start).takeLast(nx * ny * width);
  const column = (at: number): Float64Array =>
    blankDummies(
      new Float64Array(nx * ny).map((_, i) => numbers[i * width + at]),
      parseNumber(word('gapvalue') ?? ''),
    );
  const heightName = header.get('longitude')?.[1] ?? 'height';
  const variables = [word('functional') ?? 'value', ...(width === 4 ? [heightName] : [])];
  const chosen = chooseVariable(variables, options.variable);
  const step = number('gridstep');
  const raster: Raster = {
    values: column(width - 1 - chosen),
    runLength: nx,
    origin: [number('longlimit_west'), number('latlimit_north')],
    along: [step, 0],
    across: [0, -step],
  };
  checkPositions(numbers, width, raster);
  const found = { raster, variables, variable: variables[chosen] };
  const system = { kind: 'geographic' } as const;
  if (chosen === 1) return { ...found, system, quantity: 'height', unit: 'm' };
  const level =
    width === 4 ? heightFrom(column(2), heightName) : statedHeight(word('height_over_ell'));
  const stage = /^gravity_anomaly(_cl|_sa)?$/.test(variables[0]) ? 'free-air' : undefined;
  return { ...found, ...level, stage, system, labels: [variables[0]], unit: word('unit') };
}
