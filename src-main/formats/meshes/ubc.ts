/**
 * UBC-GIF model files, in g/cm³ or SI susceptibility. In 3D the values run down from the top, then east, then north.
 * In 2D the counts of columns and rows come first, then the rows from the top.
 */
import { counted } from '../../../src-common/data/format';
import { LOCAL, crsLabel } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { type Mesh, meshSize } from '../../../src-common/data/mesh';
import { epsgSystem } from '../../../src-common/data/projection';
import type { ReadOptions } from '../../../src-common/data/reading';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Quantity, type Unit, standardUnit } from '../../../src-common/data/units';
import type { Reading, Source, Written } from '../format';
import { NumberStream, printNumber, textOf } from '../grids/text';
import { unitLengthOf } from '../crs/assign';
import { requireUnit } from '../overrides';
import { crsBeside } from '../crs/prj';
import { type MeshFile, meshIn, meshOfModel } from './mesh-file';
import { type Axes, parseMesh, printMesh } from './ubc-mesh';
import { linesOf, withoutComments } from './words';

/** What UBC-GIF's gravity programs write for a cell above the ground. */
const AIR = -100;

/** What its older magnetic programs write. No rock's susceptibility comes near it. */
const MAGNETIC_AIR = -1;

const SUSCEPTIBILITY_ENDING = /\.sus(\.gz)?$/i;

/** What other programs write. Anything from `HUGE` in size is air too. */
const OTHER_AIR = [-999, -9999, -99999, -999999];
const HUGE = 1e8;

/** In g/cm³; no material is denser. */
const DENSEST = 23;

const GRAMS = requireUnit('density', 'g/cm3');

export async function numbersIn(source: Source, options: ReadOptions): Promise<Float64Array> {
  const text = withoutComments(await textOf(source.bytes, options));
  let count = 0;
  for (const word = /[^\0- \xa0]+/g; word.test(text);) count++;
  return new NumberStream(text, 0).take(count);
}

/** For each of a file's values in turn, the index of its cell. */
function fileOrder(axes: Axes): Int32Array {
  const { nx, ny, nz } = meshSize(axes);
  return new Int32Array(nx * ny * nz).map((_, at) =>
    axes.y
      ? (nz - 1 - (at % nz)) * nx * ny + Math.floor(at / nz)
      : (nz - 1 - Math.floor(at / nx)) * nx + (at % nx),
  );
}

function scaled({ x, y, z }: Axes, factor: number): Axes {
  const scale = (edges: Float64Array): Float64Array => edges.map((edge) => edge * factor);
  return { x: scale(x), ...(y && { y: scale(y) }), z: scale(z) };
}

/** The files state no coordinate system, so it comes from the user or from a .prj. */
async function placed(
  { source, axes }: MeshFile,
  options: ReadOptions,
  notes: string[],
): Promise<Axes & Pick<Mesh, 'crs'>> {
  const crs = options.crs ?? (await crsBeside(source, notes)) ?? LOCAL;
  if (crs.kind === 'geographic') {
    throw new InputError('A mesh cannot be in degrees; give a projected system or local metres.');
  }
  if (!axes.y) {
    notes.push('It is a 2D mesh; its depths are taken as metres below sea level.');
    return { ...axes, crs: LOCAL };
  }
  if (!options.crs && crs.kind === 'local') {
    notes.push('No coordinate system is stated, so it is taken as local metres.');
  }
  const unit = await unitLengthOf(crs);
  if (unit !== 1) notes.push(`All three axes are taken to be in the unit of ${crsLabel(crs)}.`);
  return { ...scaled(axes, unit), crs };
}

function unitOf(quantity: Quantity, values: Float64Array, notes: string[]): Unit {
  if (quantity !== 'density') return standardUnit(quantity);
  const { min, max } = statisticsOf(values.map((value) => (value === AIR ? NaN : value)));
  if (!(Math.max(-min, max) > DENSEST)) {
    notes.push('The values are taken as density in g/cm³, as is usual in this format.');
    return GRAMS;
  }
  notes.push(`Values from ${min} to ${max} cannot be densities in g/cm³; they are taken as kg/m³.`);
  return standardUnit(quantity);
}

/** To SI, with air as NaN. In kg/m³, -100 is an ordinary contrast. */
function meaningOf(
  numbers: Float64Array,
  options: ReadOptions,
  notes: string[],
): Pick<Mesh, 'quantity' | 'values'> {
  const { quantity = 'density', dummy } = options;
  const marks = new Set<number>();
  const blank = (values: Float64Array, isAir: (value: number) => boolean): Float64Array =>
    values.map((value) => (isAir(value) && marks.add(value) ? NaN : value));
  let values = blank(
    numbers,
    (value) => value === dummy || !(Math.abs(value) < HUGE) || OTHER_AIR.includes(value),
  );
  const unit = options.unit ? requireUnit(quantity, options.unit) : unitOf(quantity, values, notes);
  if (unit !== standardUnit('density')) values = blank(values, (value) => value === AIR);
  if (quantity === 'susceptibility') values = blank(values, (value) => value === MAGNETIC_AIR);
  const air = values.length - statisticsOf(values).count;
  if (air) {
    notes.push(
      `Taken as air: ${counted(air, 'cell')} marked ${[...marks].slice(0, 3).join(' or ')}.`,
    );
  }
  return { quantity, values: values.map((value) => value * unit.factor) };
}

export async function readUbcMesh(source: Source, options: ReadOptions): Promise<Reading> {
  const notes = ['It is a mesh without a model, so every cell holds zero.'];
  const place = await placed(await meshIn(source, options), options, notes);
  const { nx, ny, nz } = meshSize(place);
  const values = new Float64Array(nx * ny * nz);
  return {
    dataset: { kind: 'mesh', name: source.name, ...place, quantity: 'density', values },
    notes,
  };
}

export async function readUbcModel(source: Source, options: ReadOptions): Promise<Reading> {
  const notes: string[] = [];
  const numbers = await numbersIn(source, options);
  const place = await placed(await meshOfModel(source, numbers, options, notes), options, notes);
  const first = place.y ? 0 : 2;
  const ordered = new Float64Array(numbers.length - first);
  fileOrder(place).forEach((cell, at) => (ordered[cell] = numbers[first + at]));
  const magnetic = !options.quantity && SUSCEPTIBILITY_ENDING.test(source.path);
  if (magnetic && !options.unit) notes.push('The values are taken as susceptibility in SI.');
  const meaning = meaningOf(
    ordered,
    magnetic ? { ...options, quantity: 'susceptibility' } : options,
    notes,
  );
  return { dataset: { kind: 'mesh', name: source.name, ...place, ...meaning }, notes };
}

/** Local metres get a .prj too, or one left by an earlier export would mislead. */
async function meshFiles(mesh: Mesh): Promise<{ msh: Uint8Array; prj?: Uint8Array }> {
  if (!mesh.y) return { msh: Buffer.from(printMesh(mesh)) };
  const system = mesh.crs.kind === 'epsg' ? await epsgSystem(mesh.crs.code) : undefined;
  return {
    msh: Buffer.from(printMesh(scaled(mesh, 1 / (system?.unitLength ?? 1)))),
    prj: Buffer.from(await (await import('../crs/wkt-writer')).wktOf(system)),
  };
}

/** Whether two mesh files have the same cells, however they write them. */
export function sameMeshFile(a: Uint8Array, b: Uint8Array): boolean {
  try {
    const [p, q] = [a, b].map((bytes) =>
      printMesh(parseMesh(linesOf(new TextDecoder().decode(bytes)))),
    );
    return p === q;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export async function writeUbcMesh(mesh: Mesh): Promise<Written> {
  const { msh, ...sidecars } = await meshFiles(mesh);
  const notes = ['A mesh file holds no values; write a .den file to get the model with its mesh.'];
  return { bytes: msh, sidecars, notes };
}

/** The ending alone says what a model holds: susceptibility in a .sus file, and density in others. */
export async function writeUbcModel(mesh: Mesh, magnetic: boolean): Promise<Written> {
  if (mesh.quantity === (magnetic ? 'density' : 'susceptibility')) {
    throw new InputError(
      `"${mesh.name}" holds ${mesh.quantity}; write it as ${magnetic ? '.den' : '.sus'}.`,
    );
  }
  const { nx, nz } = meshSize(mesh);
  const { factor, symbol } = mesh.quantity === 'density' ? GRAMS : standardUnit(mesh.quantity);
  const order = fileOrder(mesh);
  const chunks = mesh.y ? [] : [Buffer.from(`${nx} ${nz}\n`)];
  const [run, gap] = mesh.y ? [nz, '\n'] : [nx, ' '];
  for (let at = 0; at < order.length; at += run) {
    const words = Array.from(order.subarray(at, at + run), (cell) =>
      printNumber(mesh.values[cell] / factor, String(AIR)),
    );
    chunks.push(Buffer.from(`${words.join(gap)}\n`));
  }
  const notes = [`Its mesh is the .msh file beside it${symbol && `, and it is in ${symbol}`}.`];
  if (mesh.values.includes(NaN)) notes.push(`Cells in the air hold ${AIR}.`);
  return { bytes: Buffer.concat(chunks), sidecars: await meshFiles(mesh), notes };
}
