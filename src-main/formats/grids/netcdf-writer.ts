import { statisticsOf } from '../../../src-common/data/statistics';
import type { Written } from '../format';
import { bytesOf, swapBytes } from './binary';
import type { Outgoing } from './export';
import { unitName, wktOf } from '../crs/wkt-writer';

type Attributes = Record<string, string | number[] | undefined>;

/** A variable of doubles. */
interface Variable {
  name: string;
  dimensions: number[];
  attributes: Attributes;
  values: Float64Array;
}

/** Tags and types of the classic format, from the netCDF User's Guide. */
const [DIMENSIONS, VARIABLES, ATTRIBUTES] = [10, 11, 12];
const [CHAR, DOUBLE] = [2, 6];

function integers(...values: number[]): Uint8Array {
  return swapBytes(bytesOf(Uint32Array.from(values)), 4);
}

function doubles(values: ArrayLike<number>): Uint8Array {
  return swapBytes(bytesOf(new Float64Array(values)), 8);
}

/** Its length, then the text, padded to four bytes. */
function text(value: string): Uint8Array[] {
  const bytes = Buffer.from(value);
  return [integers(bytes.length), bytes, new Uint8Array(-bytes.length & 3)];
}

function attributeList(attributes: Attributes): Uint8Array[] {
  const entries = Object.entries(attributes).flatMap(([name, value]) => {
    if (!value) return [];
    return typeof value === 'string'
      ? [[...text(name), integers(CHAR), ...text(value)]]
      : [[...text(name), integers(DOUBLE, value.length), doubles(value)]];
  });
  return [integers(ATTRIBUTES, entries.length), ...entries.flat()];
}

/** The classic format, which every netCDF library reads. Our largest grid fits its 2 GiB. */
function encode(sizes: [string, number][], globals: Attributes, variables: Variable[]): Uint8Array {
  const header = (start: number): Uint8Array =>
    Buffer.concat([
      Buffer.from('CDF\x01'),
      integers(0, DIMENSIONS, sizes.length),
      ...sizes.flatMap(([name, size]) => [...text(name), integers(size)]),
      ...attributeList(globals),
      integers(VARIABLES, variables.length),
      ...variables.flatMap(({ name, dimensions, attributes, values: { byteLength } }) => [
        ...text(name),
        integers(dimensions.length, ...dimensions),
        ...attributeList(attributes),
        integers(DOUBLE, byteLength, (start += byteLength) - byteLength),
      ]),
    ]);
  const data = variables.map(({ values }) => doubles(values));
  return Buffer.concat([header(header(0).length), ...data]);
}

function axisOf({ lattice, system }: Outgoing, axis: 0 | 1): Variable {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const [count, start, step] = axis ? [ny, y0, dy] : [nx, x0, dx];
  const values = Float64Array.from({ length: count }, (_, i) => start + i * step);
  const letter = 'xy'[axis];
  const length = system && system.unitLength !== 1 ? unitName(system).replaceAll(' ', '_') : 'm';
  const [name, standard_name, units] = system?.geographic
    ? [
        ['lon', 'longitude', 'degrees_east'],
        ['lat', 'latitude', 'degrees_north'],
      ][axis]
    : [letter, `projection_${letter}_coordinate`, length];
  const attributes = {
    long_name: system?.geographic ? standard_name : letter,
    standard_name,
    units,
    axis: letter.toUpperCase(),
    // GMT tells from this that the coordinates are nodes.
    actual_range: [start, values[count - 1]],
  };
  return { name, dimensions: [axis], attributes, values };
}

/**
 * A CF grid with the system as WKT, where GDAL, GMT and rioxarray look for it.
 * With `times` (seconds since 1970), `values` hold one grid for each.
 */
export async function writeNetcdf(grid: Outgoing, times?: number[]): Promise<Written> {
  const { name, unit, quantity, height, values } = grid;
  const axes = [axisOf(grid, 0), axisOf(grid, 1)];
  if (times) {
    const attributes = { standard_name: 'time', units: 'seconds since 1970-01-01', axis: 'T' };
    axes.push({ name: 'time', dimensions: [2], attributes, values: Float64Array.from(times) });
  }
  const wkt = await wktOf(grid.system);
  const { count, min, max } = statisticsOf(values);
  const attributes = {
    long_name: name,
    units: unit,
    quantity,
    gravity_stage: grid.stage,
    main_field: grid.mainField,
    observation_height: height === undefined ? undefined : [height],
    _FillValue: [NaN],
    actual_range: count ? [min, max] : undefined,
    grid_mapping: 'grid_mapping',
  };
  const mapping = { crs_wkt: wkt, spatial_ref: wkt };
  const bytes = encode(
    axes.map((axis) => [axis.name, axis.values.length]),
    { Conventions: 'CF-1.7', title: name, source: 'Isogal' },
    [
      ...axes,
      { name: 'grid_mapping', dimensions: [], attributes: mapping, values: new Float64Array(1) },
      { name: 'z', dimensions: times ? [2, 1, 0] : [1, 0], attributes, values },
    ],
  );
  return { bytes, notes: [] };
}
