import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Crs } from '../../../src-common/data/crs';
import { type Dataset, KIND_NAMES } from '../../../src-common/data/dataset';
import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { requireSystem, rowGrid } from '../../../src-common/data/layer-inputs';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Table } from '../../../src-common/data/table';
import type { Quantity } from '../../../src-common/data/units';
import { Question } from '../question';
import { readDataset } from '../read';
import type { GridFile } from './schema';

/** Notes of other readers that the model's file answers. */
const ANSWERED = /states no coordinate system|local metres|No depth is positive/;

/** The grids and tables that a model's file refers to. */
export class ReferredFiles {
  readonly paths: string[] = [];
  readonly notes: string[];
  /** The model's system: the one that it states, or else that of the first file. */
  crs: Crs | undefined;
  readonly profile: boolean;
  private readonly folder: string;

  constructor(
    modelPath: string,
    { crs, profile = false }: { crs?: Crs; profile?: boolean },
    notes: string[],
  ) {
    this.folder = dirname(modelPath);
    this.crs = crs;
    this.profile = profile;
    this.notes = notes;
  }

  /** A `unit` in the model's file replaces the grid's own. */
  async grid({ file, variable, unit }: GridFile, expect: Quantity): Promise<Grid> {
    const meaning = unit && expect !== 'number' ? { unit, quantity: expect } : {};
    const as = this.profile ? 'table' : 'grid';
    const dataset = await this.read(file, { as, variable, expect, ...meaning });
    if (this.profile && dataset.kind === 'table') return rowGrid(dataset);
    if (dataset.kind !== 'grid')
      throw new InputError(`"${file}" is ${KIND_NAMES[dataset.kind]}, not a grid.`);
    requireSystem({ ...dataset, name: file }, this.crs ?? dataset.crs);
    return dataset;
  }

  async table({ file, variable, unit }: GridFile): Promise<Table> {
    const dataset = await this.read(file, { as: 'table', variable, unit });
    if (dataset.kind === 'table') return dataset;
    throw new InputError(`"${file}" is ${KIND_NAMES[dataset.kind]}, not a table.`);
  }

  /** Files dropped on a browser arrive in one folder, and Windows ignores letter case. */
  private locate(file: string): string {
    const path = resolve(this.folder, file.replaceAll('\\', '/'));
    if (existsSync(path)) return path;
    const wanted = basename(path).toLowerCase();
    const beside = readdirSync(this.folder).find((name) => name.toLowerCase() === wanted);
    if (beside === undefined) {
      throw new InputError(
        `The file "${file}" is missing. Paths start at the model's folder; drop a model on the window together with its files.`,
      );
    }
    this.notes.push(`"${file}" is taken to be "${beside}", beside the model.`);
    return join(this.folder, beside);
  }

  private async read(file: string, options: ReadOptions): Promise<Dataset> {
    const path = this.locate(file);
    if (!this.paths.includes(path)) this.paths.push(path);
    try {
      let { dataset, notes } = await readDataset(path, options);
      const own = 'crs' in dataset ? dataset.crs : undefined;
      const crs = (this.crs ??= own);
      if (own?.kind === 'local' && crs?.kind === 'epsg')
        ({ dataset, notes } = await readDataset(path, { ...options, crs }));
      const news = notes.filter((note) => !ANSWERED.test(note));
      this.notes.push(...news.map((note) => `${basename(path)}: ${note}`));
      return dataset;
    } catch (error) {
      throw error instanceof Question ? new InputError(error.plain) : error;
    }
  }
}
