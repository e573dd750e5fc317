/** The entry point of the process that reads and writes files and draws pages, so the API never waits. */
import type { Crs } from '../../src-common/data/crs';
import type { Dataset } from '../../src-common/data/dataset';
import { FileExistsError } from '../../src-common/data/errors';
import type { ControlPoint } from '../../src-common/data/georeference';
import { unpack } from '../../src-common/data/packing';
import type { ReadOptions } from '../../src-common/data/reading';
import { type Emit, packDataset } from '../../src-compute/process/messages';
import { serveTasks } from '../../src-compute/process/serve';
import type { LayerStyle } from '../project/types';
import { previewFile, writeDataset } from '../formats';
import { assignCrs } from '../formats/crs/assign';
import type { Permission } from '../formats/side-files';
import type { GatheredLayout } from '../project/layouts';
import type { FigureRequest } from './figure-tasks';
import { IMPORT_TASKS } from './import-tasks';

interface FileRequest {
  path: string;
  options: ReadOptions;
}

interface WriteRequest extends Permission {
  bytes: Uint8Array;
  path: string;
  /** In place of the dataset's own. */
  name?: string;
  style?: LayerStyle;
}

const FILE_TASKS = {
  preview: ({ path, options }: FileRequest) => previewFile(path, { ...options, whole: true }),
  ...IMPORT_TASKS,
  async assign({ bytes, crs }: { bytes: Uint8Array; crs: Crs }) {
    const { dataset, notes } = await assignCrs(unpack(bytes) as Dataset, crs);
    return { data: packDataset(dataset), notes };
  },
  async place({ bytes, points, crs }: { bytes: Uint8Array; points: ControlPoint[]; crs: Crs }) {
    const { placeByPoints } = await import('../formats/pictures/place');
    const { dataset, notes } = await placeByPoints(unpack(bytes) as Dataset, points, crs);
    return { data: packDataset(dataset), notes };
  },
  write: ({ bytes, path, name, ...options }: WriteRequest) =>
    writeDataset({ ...(unpack(bytes) as Dataset), ...(name && { name }) }, path, options).catch(
      (error: unknown) => {
        if (error instanceof FileExistsError) return { exists: error.paths };
        throw error;
      },
    ),
  layout: async (layout: GatheredLayout) => (await import('./figure-tasks')).previewLayout(layout),
  figure: async (request: FigureRequest, emit: Emit) =>
    (await import('./figure-tasks')).encodeFigure(request, emit),
};

export type FileTasks = typeof FILE_TASKS;

serveTasks(FILE_TASKS);
