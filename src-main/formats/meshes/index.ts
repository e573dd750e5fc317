import type { Mesh } from '../../../src-common/data/mesh';
import { meshToTable } from '../../../src-common/data/mesh-table';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Reader, Source, Writer, Written } from '../format';
import { isUbcMesh, modelSigns } from './signatures';

/** The paths of the meshes beside a file that fit it. Any other text fits none. */
async function meshFilesFor(source: Source, options: ReadOptions): Promise<string[]> {
  const [{ fittingMeshes }, ubc] = await Promise.all([import('./mesh-file'), import('./ubc')]);
  const numbers = (): Promise<Float64Array> =>
    ubc.numbersIn(source, options).catch(() => new Float64Array());
  return (await fittingMeshes(source, numbers)).map((mesh) => mesh.source.path);
}

/** A column of numbers could be anything, so its name or a mesh must say that it is a model. */
async function isUbcModel(source: Source, options: ReadOptions): Promise<boolean> {
  const { named, shaped } = modelSigns(source);
  if (options.columns || !(named || shaped)) return false;
  if ((named && shaped) || options.meshFile) return true;
  return (await meshFilesFor(source, options)).length > 0;
}

export const MESH_READERS: Reader[] = [
  {
    name: 'UBC mesh',
    recognises: isUbcMesh,
    read: async (source, options) => (await import('./ubc')).readUbcMesh(source, options),
  },
  {
    name: 'UBC model',
    recognises: isUbcModel,
    read: async (source, options) => (await import('./ubc')).readUbcModel(source, options),
    outline: async (source, options) => ({
      variables: [],
      meshFiles: await meshFilesFor(source, options),
    }),
  },
];

type Serialise = (mesh: Mesh) => Written | Promise<Written>;

function writer(name: string, extensions: string[], load: () => Promise<Serialise>): Writer {
  return { name, extensions, kinds: ['mesh'], write: async (mesh) => (await load())(mesh as Mesh) };
}

async function writeCells(mesh: Mesh): Promise<Written> {
  return (await import('../tables/csv')).writeCsv(meshToTable(mesh));
}

function ubcModel(magnetic: boolean): Serialise {
  return async (mesh) => (await import('./ubc')).writeUbcModel(mesh, magnetic);
}

export const MESH_WRITERS: Writer[] = [
  writer('UBC model', ['den', 'mod'], async () => ubcModel(false)),
  writer('UBC susceptibility model', ['sus'], async () => ubcModel(true)),
  writer('UBC mesh', ['msh', 'mesh'], async () => (await import('./ubc')).writeUbcMesh),
  writer('VTK', ['vtk'], async () => (await import('./exports')).writeVtk),
  writer('CSV of cells', ['csv'], async () => writeCells),
  writer('OBJ isosurface', ['obj'], async () => (await import('./exports')).writeObj),
];
