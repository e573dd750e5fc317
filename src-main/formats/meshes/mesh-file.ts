/** A UBC model file holds values alone. This finds the mesh that they belong to. */
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../src-common/data/errors';
import { meshSize } from '../../../src-common/data/mesh';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Source } from '../format';
import { Question } from '../question';
import { openSource } from '../source';
import { decodeRows } from '../tables/text';
import { isUbcMesh, startsAsMesh } from './signatures';
import { type Axes, parseMesh, printMesh } from './ubc-mesh';
import { linesOf } from './words';

export interface MeshFile {
  source: Source;
  axes: Axes;
}

/** Only small files with such names are looked into. */
const LIKELY_NAME = /mesh|msh|\.(txt|dat)(\.gz)?$/i;
const MOST_MESH_BYTES = 200_000;

const WITH_FLAG = ' with --mesh-file';

const nameOf = ({ source }: MeshFile): string => basename(source.path);

export async function meshIn(source: Source, options: ReadOptions = {}): Promise<MeshFile> {
  return { source, axes: parseMesh(linesOf(await decodeRows(source.bytes, [], options.encoding))) };
}

async function namedMesh(path: string): Promise<MeshFile> {
  const source = await openSource(path);
  try {
    if (startsAsMesh(source)) return await meshIn(source);
    throw new InputError('It does not start as a UBC mesh does; choose another file.');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Its mesh ${basename(path)} cannot be read. ${error.message}`);
  }
}

/** The meshes in a file's folder, by name. Damaged ones have no `axes`. */
async function meshesBeside({ path }: Source): Promise<{ source: Source; axes?: Axes }[]> {
  const names = await readdir(dirname(path)).catch((): string[] => []);
  const found = [];
  for (const name of names.filter((each) => LIKELY_NAME.test(each)).sort()) {
    const other = join(dirname(path), name);
    const source = await stat(other)
      .then((file) => (file.isFile() && file.size <= MOST_MESH_BYTES ? openSource(other) : null))
      .catch(() => null);
    if (source && isUbcMesh(source)) found.push(await meshIn(source).catch(() => ({ source })));
  }
  return found;
}

/** A 2D model starts with its counts of columns and rows. */
function fits(axes: Axes, numbers: Float64Array): boolean {
  const { nx, ny, nz } = meshSize(axes);
  if (axes.y) return numbers.length === nx * ny * nz;
  return numbers[0] === nx && numbers[1] === nz && numbers.length === 2 + nx * nz;
}

/** The meshes beside a model that have a cell for each of its values. */
export async function fittingMeshes(
  model: Source,
  read: () => Promise<Float64Array>,
): Promise<MeshFile[]> {
  const meshes = (await meshesBeside(model)).filter((each): each is MeshFile => !!each.axes);
  if (meshes.length === 0) return [];
  const numbers = await read();
  return meshes.filter(({ axes }) => fits(axes, numbers));
}

function requireFit(mesh: MeshFile, numbers: Float64Array): MeshFile {
  if (fits(mesh.axes, numbers)) return mesh;
  const { nx, ny, nz } = meshSize(mesh.axes);
  const [size, held] = mesh.axes.y
    ? [`${nx} by ${ny} by ${nz}`, `${numbers.length} values`]
    : [`${nx} by ${nz}`, `${numbers.length - 2} values for ${numbers[0]} by ${numbers[1]} cells`];
  throw new Question(
    `It holds ${held}, but ${nameOf(mesh)} has ${nx * ny * nz} cells (${size}), so it is truncated or belongs to another mesh; copy it again, or name its mesh`,
    WITH_FLAG,
  );
}

/** The mesh that the user names, or else the one of the same name, or the only one that fits. */
export async function meshOfModel(
  model: Source,
  numbers: Float64Array,
  { meshFile }: ReadOptions,
  notes: string[],
): Promise<MeshFile> {
  if (meshFile) return requireFit(await namedMesh(meshFile), numbers);
  const beside = await meshesBeside(model);
  const namesake = beside.find(({ source }) => source.name === model.name);
  if (namesake) {
    const mesh = requireFit(await namedMesh(namesake.source.path), numbers);
    notes.push(`Its mesh is ${nameOf(mesh)}.`);
    return mesh;
  }
  const fitting = beside.filter(
    (each): each is MeshFile => !!each.axes && fits(each.axes, numbers),
  );
  const names = fitting.map(nameOf).join(' and ');
  if (new Set(fitting.map(({ axes }) => printMesh(axes))).size === 1) {
    const which =
      fitting.length > 1 ? 'which are alike and fit it' : 'the only one there that fits';
    notes.push(`Its mesh is taken from ${names} in the same folder, ${which}.`);
    return fitting[0];
  }
  throw new Question(
    fitting.length
      ? `The meshes ${names} differ, and each fits its ${numbers.length} values; name its mesh`
      : `No mesh in its folder fits its ${numbers.length} values, so it is truncated or its mesh is elsewhere; name its mesh`,
    WITH_FLAG,
  );
}
