import { LOCAL, parseCrs } from '../../../src-common/data/crs';
import type { Coefficient } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { MAX_LAYERS, checkLayeredModel, inLayer } from '../../../src-common/data/layer-checks';
import {
  baseFromThickness,
  gridAs,
  groundOf,
  heightsFrom,
  heightsFromTimes,
  readTimePicks,
  readTopPoints,
  timeUnit,
} from '../../../src-common/data/layer-inputs';
import type {
  Band,
  EarthLayer,
  LayerDensity,
  LayeredModel,
  Surface,
  Top,
  TopPoint,
} from '../../../src-common/data/layered-model';
import { checkCount } from '../../../src-common/data/limits';
import { heldCrs } from '../../../src-common/data/projection';
import type { ReadOptions } from '../../../src-common/data/reading';
import type { Quantity } from '../../../src-common/data/units';
import type { Reading, Source } from '../format';
import { parseJson } from '../json';
import { ReferredFiles } from './referred';
import {
  type GridFile,
  type LayerEntry,
  type LevelEntry,
  type PointsFile,
  type TopEntry,
  fitting,
  layerSchema,
  modelSchema,
} from './schema';

function withoutBlanks<T extends object>(entries: T): T {
  return Object.fromEntries(
    Object.entries(entries).filter(([, value]) => value !== undefined),
  ) as T;
}

function fromDepth<T extends { depth: number }>({
  depth,
  ...rest
}: T): Omit<T, 'depth'> & { height: number } {
  return { ...rest, height: 0 - depth };
}

/** Reads layers from the top down, for a thickness or a time counts from those above. */
class ModelReader {
  readonly layers: EarthLayer[] = [];
  private readonly files: ReferredFiles;
  private readonly name: string;

  constructor(name: string, files: ReferredFiles) {
    this.name = name;
    this.files = files;
  }

  get model(): LayeredModel {
    const { crs = LOCAL, profile } = this.files;
    return {
      kind: 'layers',
      name: this.name,
      crs,
      ...(profile && { profile }),
      layers: this.layers,
    };
  }

  async add(entry: LayerEntry): Promise<void> {
    const { name, remanence, velocity, colour, susceptibility, thicknessBand } = entry;
    this.layers.push(
      withoutBlanks({
        name,
        top: await this.top(entry.top, name),
        density: await this.density(entry.density),
        susceptibility:
          susceptibility && (await this.coefficient(susceptibility, 'susceptibility')),
        thicknessBand: thicknessBand && (await this.band(thicknessBand, 'thickness')),
        remanence,
        velocity,
        colour,
      }),
    );
  }

  private above(what: string): LayeredModel {
    if (this.layers.length > 0) return this.model;
    throw new InputError(`The first top cannot be ${what}; give its depth or height.`);
  }

  private async coefficient(entry: number | GridFile, quantity: Quantity): Promise<Coefficient> {
    if (typeof entry === 'number') return entry;
    return gridAs(await this.files.grid(entry, quantity), quantity);
  }

  private async band(ends: Record<keyof Band, GridFile>, of: 'depth' | 'thickness'): Promise<Band> {
    const lower = gridAs(await this.files.grid(ends.lower, of), of);
    const upper = gridAs(await this.files.grid(ends.upper, of), of);
    return of === 'depth'
      ? { lower: heightsFrom(upper), upper: heightsFrom(lower) }
      : { lower, upper };
  }

  private async gridLevel(entry: LevelEntry & GridFile, layer: string): Promise<Surface> {
    const quantity = entry.quantity === 'elevation' ? 'height' : entry.quantity;
    if (quantity === 'time') {
      const times = await this.files.grid(entry, 'number');
      return heightsFromTimes(this.above('a time'), times, timeUnit(entry.unit ?? times.unit));
    }
    const grid = await this.files.grid(entry, quantity ?? (entry.unit ? 'length' : 'number'));
    const meant = quantity ?? grid.quantity;
    if (meant === 'thickness')
      return baseFromThickness(this.above('a thickness'), gridAs(grid, meant), `Top of ${layer}`);
    if (meant !== 'depth' && meant !== 'height') {
      throw new InputError(
        `"${entry.file}" does not say whether it holds depths or heights; add "quantity": "depth" or "height".`,
      );
    }
    if (['depth', 'height'].includes(grid.quantity) && grid.quantity !== meant)
      this.files.notes.push(
        `"${entry.file}" calls its values ${grid.quantity}s; they are taken as ${meant}s, as the model says.`,
      );
    return heightsFrom(grid, meant);
  }

  private async level(
    entry: LevelEntry | number | undefined,
    layer: string,
  ): Promise<Surface | undefined> {
    if (typeof entry !== 'object') return entry === undefined ? undefined : 0 - entry;
    const { depth, height, thickness, file } = entry;
    if ([depth, height, thickness, file].filter((each) => each !== undefined).length > 1)
      throw new InputError('A level has only one of "depth", "height", "thickness" and "file".');
    if (file !== undefined) return this.gridLevel({ ...entry, file }, layer);
    if (entry.unit ?? entry.quantity)
      throw new InputError(
        '"unit" and "quantity" describe a "file"; write a number with its unit, as "35 km".',
      );
    if (thickness !== undefined)
      return baseFromThickness(this.above('a thickness'), thickness, `Top of ${layer}`);
    return depth === undefined ? height : 0 - depth;
  }

  private async points(entry: PointsFile): Promise<Required<Pick<Top, 'picks' | 'wells'>>> {
    const inTime = entry.quantity === 'time';
    const table = await this.files.table(inTime ? { file: entry.file } : entry);
    const { model } = this;
    const notes: string[] = [];
    const { picks, wells } = inTime
      ? { picks: await readTimePicks(table, this.above('a time'), entry), wells: [] }
      : await readTopPoints(table, model, notes, groundOf(model));
    this.files.notes.push(...notes.map((note) => `${entry.file}: ${note}`));
    const withError = <T extends TopPoint>(point: T): T =>
      withoutBlanks({ ...point, error: point.error ?? entry.error });
    return { picks: picks.map(withError), wells: wells.map(withError) };
  }

  /** Rows among the picks that did not reach the top are kept, as wells. */
  private async evidence({
    picks = [],
    wells = [],
  }: TopEntry): Promise<Pick<Top, 'picks' | 'wells'>> {
    const picked = Array.isArray(picks)
      ? { picks: picks.map(fromDepth), wells: [] }
      : await this.points(picks);
    if (!Array.isArray(wells) && wells.quantity)
      throw new InputError('Wells are given in depth, not in time.');
    const drilled = [
      ...(Array.isArray(wells) ? wells.map(fromDepth) : (await this.points(wells)).wells),
      ...picked.wells.filter(({ reached }) => !reached),
    ];
    return {
      picks: picked.picks.length ? picked.picks : undefined,
      wells: drilled.length ? drilled : undefined,
    };
  }

  private async top(entry: TopEntry, layer: string): Promise<Top> {
    const { free, clip, sketched, uncertainty, band } = entry;
    const surface = await this.level(entry, layer);
    const known = await this.level(entry.known, layer);
    if (typeof known === 'number' || (entry.known && !known))
      throw new InputError('"known" needs the "file" of a grid, blank where the top is not known.');
    return withoutBlanks({
      surface,
      known,
      ceiling: await this.level(entry.minDepth, layer),
      floor: await this.level(entry.maxDepth, layer),
      band: band && (await this.band(band, 'depth')),
      ...(await this.evidence(entry)),
      free,
      clip,
      sketched,
      uncertainty,
    });
  }

  private async density(entry: LayerEntry['density']): Promise<LayerDensity> {
    if (typeof entry === 'number') return { type: 'constant', value: entry };
    const { value, file, surface, deep, scale, velocity, relation = 'nafe-drake' } = entry;
    const doubt = entry.uncertainty ? { uncertainty: entry.uncertainty } : {};
    const forms = [value, file, surface ?? deep ?? scale, velocity].filter(
      (each) => each !== undefined,
    );
    const constant = file === undefined ? value : { ...entry, file };
    if (forms.length === 1 && (file !== undefined || !entry.unit)) {
      if (constant !== undefined)
        return { type: 'constant', value: await this.coefficient(constant, 'density'), ...doubt };
      if (velocity !== undefined)
        return {
          type: 'velocity',
          velocity: await this.coefficient(velocity, 'velocity'),
          relation,
          ...doubt,
        };
      if (surface !== undefined && deep !== undefined && scale !== undefined) {
        const ends = {
          surface: await this.coefficient(surface, 'density'),
          deep: await this.coefficient(deep, 'density'),
        };
        return { type: 'burial', ...ends, scale, ...doubt };
      }
    }
    throw new InputError(
      'Its density needs one of: a "value"; a "file", which may have a "unit"; a "velocity"; or all of "surface", "deep" and "scale".',
    );
  }
}

export async function readLayeredModel(source: Source, options: ReadOptions): Promise<Reading> {
  if (options.as) throw new InputError(`It is a layered model, not a ${options.as}.`);
  const notes: string[] = [];
  const file = fitting(modelSchema, await parseJson(source, options, notes));
  checkCount(file.layers.length, MAX_LAYERS, 'layers');
  const stated = options.crs ?? (file.crs === undefined ? undefined : parseCrs(String(file.crs)));
  const crs = file.profile ? LOCAL : stated && (await heldCrs(stated));
  const files = new ReferredFiles(source.path, { crs, profile: file.profile }, notes);
  const reader = new ModelReader(file.name ?? source.name, files);
  for (const [index, entry] of file.layers.entries()) {
    try {
      await reader.add(fitting(layerSchema, entry));
    } catch (error) {
      const name: unknown = (entry as { name?: unknown } | null)?.name;
      throw inLayer(typeof name === 'string' && name.trim() ? name : `number ${index + 1}`, error);
    }
  }
  const dataset = reader.model;
  checkLayeredModel(dataset);
  return { dataset, notes: [...new Set(notes)], files: files.paths };
}
