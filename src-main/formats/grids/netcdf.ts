import { longitudeNear } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { ReadOptions } from '../../../src-common/data/reading';
import { findUnit, formatNumber } from '../../../src-common/data/units';
import type { Source } from '../format';
import { checkSize, chooseVariable, damaged } from './checks';
import type { Contents } from './import';
import { type Description, likeliestVariable } from './meaning';
import { openClassic } from './netcdf-classic';
import { type NetcdfFile, type Variable, cellCount } from './netcdf-file';
import { withHdf5 } from './netcdf-hdf5';
import { type Raster, type Vector, blankDummies, rescale } from './raster';
import type { StatedSystem } from '../crs/system';
import { statedSystemOf } from '../crs/wkt';

type Owner = Pick<Variable, 'attributes'> | undefined;

/** Coordinates in single precision may miss their node by this share of a cell. */
const NODE_TOLERANCE = 0.05;

/** What netCDF leaves in a short, integer or floating-point cell that was never written. */
const UNWRITTEN = [-32767, -2147483647, 9.969209968386869e36];

/** Units of an axis that are degrees, or the placeholders that GMT and others write. */
const NO_LENGTH = /^(|deg.*|user_[xy]_unit|[xy]|1|none|unknown)$/i;

function textIn(owner: Owner, name: string): string | undefined {
  const value = owner?.attributes.get(name);
  return (typeof value === 'string' && value.replaceAll('\0', '').trim()) || undefined;
}

function numbersIn(owner: Owner, name: string): number[] {
  const value = owner?.attributes.get(name) ?? [];
  return typeof value === 'string' ? [parseFloat(value)] : value;
}

/** The values with their blanks, scale and offset, as the CF conventions define them. */
function unpack(variable: Variable): Float64Array {
  const values = variable.read();
  const numbers = (name: string): number[] => numbersIn(variable, name);
  const unwritten = variable.size === 2 ? UNWRITTEN.slice(0, 1) : UNWRITTEN.slice(1);
  const fills = variable.attributes.has('_FillValue') ? numbers('_FillValue') : unwritten;
  for (const dummy of [...fills, ...numbers('missing_value')]) {
    blankDummies(values, dummy);
  }
  if (textIn(variable, '_Unsigned') === 'true') {
    for (let i = 0; i < values.length; i++) if (values[i] < 0) values[i] += 256 ** variable.size;
  }
  return rescale(values, numbers('scale_factor')[0] ?? 1, numbers('add_offset')[0] ?? 0);
}

/** What a coordinate variable says it is: 0 for x and 1 for y, and whether in degrees. */
function roleOf(variable: Variable): { axis?: number; degrees: boolean } {
  const said = [
    variable.name,
    ...['standard_name', 'long_name', 'units', 'axis'].map((key) => textIn(variable, key) ?? ''),
  ];
  const says = (pattern: RegExp): boolean => said.some((text) => pattern.test(text));
  if (says(/^(lon|long|longitude|degrees?_?e(ast)?)$/i)) return { axis: 0, degrees: true };
  if (says(/^(lat|latitude|degrees?_?n(orth)?)$/i)) return { axis: 1, degrees: true };
  const axis = [/^(x|east(ing)?)$/i, /^(y|north(ing)?)$/i].findIndex(says);
  return { axis: axis < 0 ? undefined : axis, degrees: false };
}

/** Coordinates are those of cell centres, for pixel and node registration alike. */
function spacingOf(variable: Variable): { start: number; step: number } {
  const at = unpack(variable);
  if (roleOf(variable).degrees && roleOf(variable).axis === 0) {
    for (let i = 1; i < at.length; i++) at[i] = longitudeNear(at[i], at[i - 1]);
  }
  // The decimal that a single-precision number stands for, such as 0.1.
  const [start, end] = [at[0], at[at.length - 1]].map((value) => {
    const short = Number(value.toPrecision(7));
    return variable.size === 4 && Math.fround(short) === value ? short : value;
  });
  const step = (end - start) / (at.length - 1);
  const stray = at.findIndex(
    (value, i) => !(Math.abs((value - start) / step - i) <= NODE_TOLERANCE),
  );
  if (stray < 0) return { start, step };
  throw new InputError(
    `The ${variable.name} coordinates are not evenly spaced (number ${stray + 1} is ${formatNumber(at[stray], 7)}); resample the grid, or export it as a table.`,
  );
}

/** The coordinate variables of the dimensions longer than one, the slowest first. */
function axesOf(file: NetcdfFile, variable: Variable): (Variable | undefined)[] {
  return variable.dimensions.flatMap((name, i) => {
    const length = variable.shape[i];
    const fits = (each: Variable): boolean => each.shape.length === 1 && each.shape[0] === length;
    const along = file.variables.filter((each) => fits(each) && each.dimensions[0] === name);
    const axis =
      along.find((each) => each.name === name) ??
      along.find((each) => roleOf(each).axis !== undefined);
    return length === 1 ? [] : [axis];
  });
}

function systemOf(file: NetcdfFile, variable: Variable, axes: Variable[]): StatedSystem {
  const mapping = file.variables.find(({ name }) => name === textIn(variable, 'grid_mapping'));
  const keys = ['crs_wkt', 'spatial_ref', 'esri_pe_string', 'epsg_code', 'crs', 'proj4'];
  const stated = [mapping, variable, file]
    .flatMap((owner) => keys.map((key) => statedSystemOf(textIn(owner, key) ?? '')))
    .find(Boolean);
  if (axes.every((axis) => roleOf(axis).degrees)) {
    return stated?.kind === 'geographic' ? stated : { kind: 'geographic' };
  }
  const method = textIn(mapping, 'grid_mapping_name');
  if (!stated && method === 'latitude_longitude') return { kind: 'geographic' };
  const unit = textIn(axes[0], 'units') ?? '';
  const unitLength = findUnit('length', unit)?.factor;
  const unknownUnit = unitLength || NO_LENGTH.test(unit) ? undefined : unit;
  // "ft" may be either foot, which only the system can tell.
  const exact = stated && unitLength && unitLength < 1 ? undefined : unitLength;
  return { name: method, ...stated, unknownUnit, unitLength: exact ?? stated?.unitLength };
}

/** Grids converted from ICGEM keep its `unit` and `height_over_ell` for their first variable. */
function describe(file: NetcdfFile, variable: Variable, first: boolean): Description {
  const unit = textIn(variable, 'units') ?? (first ? textIn(file, 'unit') : undefined);
  const down = textIn(variable, 'positive') === 'down' ? 'depth' : undefined;
  const names = ['long_name', 'standard_name'].map((key) => textIn(variable, key));
  const heights = [
    numbersIn(variable, 'observation_height'),
    first ? numbersIn(file, 'height_over_ell') : [],
  ];
  return {
    labels: [down, ...names, variable.name],
    unit: unit === 'user_z_unit' ? undefined : unit,
    quantity: textIn(variable, 'quantity'),
    stage: textIn(variable, 'gravity_stage'),
    mainField: textIn(variable, 'main_field'),
    height: heights.flat().at(0),
  };
}

/** GMT 3's layout: one long list, north row first, with its size and region in other variables. */
function readOldGmt(file: NetcdfFile): Contents | undefined {
  const [z, size, x, y] = ['z', 'dimension', 'x_range', 'y_range'].map((name) =>
    file.variables.find((variable) => variable.name === name),
  );
  if (!z || !size || !x || !y || [size, x, y].some((pair) => cellCount(pair) !== 2))
    return undefined;
  const [[nx, ny], [west, east], [south, north]] = [size.read(), x.read(), y.read()];
  checkSize(nx, ny);
  if (cellCount(z) !== nx * ny)
    throw damaged(`it has ${cellCount(z)} values for ${nx} by ${ny} cells`);
  const pixel = numbersIn(z, 'node_offset')[0] === 1 ? 1 : 0;
  const [dx, dy] = [(east - west) / (nx - 1 + pixel), (north - south) / (ny - 1 + pixel)];
  const origin: Vector = [west + (pixel * dx) / 2, north - (pixel * dy) / 2];
  const { unit, ...description } = describe(file, z, true);
  return {
    ...description,
    // GMT keeps a whole label, such as "topography [m]", in the units.
    labels: [unit],
    unit: unit && !/^z$|\s/.test(unit) ? unit : undefined,
    raster: { values: unpack(z), runLength: nx, origin, along: [dx, 0], across: [0, -dy] },
    system: /longitude|degrees_e/i.test(textIn(x, 'units') ?? '') ? { kind: 'geographic' } : {},
  };
}

function noGrid(file: NetcdfFile): InputError {
  const stack = file.variables.find((variable) => axesOf(file, variable).length > 2);
  return new InputError(
    stack
      ? `The variable ${stack.name} is ${stack.shape.join(' by ')} along ${stack.dimensions.join(', ')}; extract one level or time from it first.`
      : 'The netCDF file has no variable that lies along two coordinate axes of two or more cells; export a regular grid.',
  );
}

function readGrid(file: NetcdfFile, options: ReadOptions): Contents {
  const grids = file.variables.filter((variable) => {
    const axes = variable.shape.length > 1 ? axesOf(file, variable) : [];
    return axes.length === 2 && axes.every(Boolean);
  });
  if (!grids.length) throw noGrid(file);
  const variables = grids.map(({ name }) => name);
  // Projected grids often carry the longitude and latitude of each cell as well.
  const data = grids.filter((grid) => !roleOf(grid).degrees);
  const likeliest = likeliestVariable(
    data.map((grid) => describe(file, grid, false)),
    options.expect,
  );
  const usual = Math.max(grids.indexOf(data[likeliest]), 0);
  const chosen = chooseVariable(variables, options.variable, usual);
  const variable = grids[chosen];
  const [slow, fast] = axesOf(file, variable) as Variable[];
  checkSize(fast.shape[0], slow.shape[0]);
  const [runs, run] = [spacingOf(slow), spacingOf(fast)];
  const transposed = roleOf(slow).axis === 0 || roleOf(fast).axis === 1;
  const place = (inRun: number, ofRun: number): Vector =>
    transposed ? [ofRun, inRun] : [inRun, ofRun];
  const raster: Raster = {
    values: unpack(variable),
    runLength: fast.shape[0],
    origin: place(run.start, runs.start),
    along: place(run.step, 0),
    across: place(0, runs.step),
  };
  const system = systemOf(file, variable, [fast, slow]);
  const description = describe(file, variable, variable === (data[0] ?? grids[0]));
  return { ...description, raster, system, variables, variable: variable.name };
}

export async function readNetcdf({ bytes }: Source, options: ReadOptions): Promise<Contents> {
  const read = (file: NetcdfFile): Contents => readOldGmt(file) ?? readGrid(file, options);
  return bytes[0] === 0x89 ? withHdf5(bytes, read) : read(openClassic(bytes));
}
