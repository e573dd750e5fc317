import { basename, extname } from 'node:path';
import { crsText } from '../../../src-common/data/crs';
import type { Coefficient } from '../../../src-common/data/density';
import { type Grid, asDepths } from '../../../src-common/data/grid';
import { cellCentres } from '../../../src-common/data/lattice';
import {
  type EarthLayer,
  type LayerDensity,
  type LayeredModel,
  type Surface,
  type Top,
  type TopPoint,
  isGrid,
} from '../../../src-common/data/layered-model';
import type { Written } from '../format';
import { outgoingOf } from '../grids/export';
import { writeGeoTiff } from '../grids/geotiff-writer';
import { writeCsv } from '../tables/csv';
import { FORMAT } from './schema';

/** Sets a grid aside for a file of its own, and gives that file's name. */
type Beside = (part: string, grid: Grid) => { file: string };

const coefficientEntry = (value: Coefficient, part: string, beside: Beside): number | object =>
  isGrid(value) ? beside(part, value) : value;

function densityEntry(density: LayerDensity, beside: Beside): number | object {
  const { uncertainty } = density;
  if (density.type === 'velocity') {
    const velocity = coefficientEntry(density.velocity, 'velocity', beside);
    return { velocity, relation: density.relation, uncertainty };
  }
  if (density.type === 'burial') {
    const surface = coefficientEntry(density.surface, 'surface-density', beside);
    const deep = coefficientEntry(density.deep, 'deep-density', beside);
    return { surface, deep, scale: density.scale, uncertainty };
  }
  if (isGrid(density.value)) return { ...beside('density', density.value), uncertainty };
  return uncertainty ? { value: density.value, uncertainty } : density.value;
}

function topEntry(top: Top, beside: Beside): object {
  const { free, clip, sketched, uncertainty, band } = top;
  const level = (part: string, surface: Surface | undefined): object | undefined => {
    if (isGrid(surface)) return { ...beside(part, asDepths(surface)), quantity: 'depth' };
    return surface === undefined ? undefined : { depth: 0 - surface };
  };
  const point = ({ x, y, height, ...rest }: TopPoint): object => ({
    x,
    y,
    depth: 0 - height,
    ...rest,
  });
  return {
    ...level('top', top.surface),
    free,
    clip,
    sketched,
    uncertainty,
    known: level('known', top.known),
    minDepth: level('min-depth', top.ceiling),
    maxDepth: level('max-depth', top.floor),
    band: band && {
      lower: beside('top-lower', asDepths(band.upper)),
      upper: beside('top-upper', asDepths(band.lower)),
    },
    picks: top.picks?.map(point),
    wells: top.wells?.map(point),
  };
}

function layerEntry(layer: EarthLayer, beside: Beside): object {
  const { name, susceptibility, remanence, velocity, colour, thicknessBand } = layer;
  return {
    name,
    density: densityEntry(layer.density, beside),
    susceptibility: susceptibility && coefficientEntry(susceptibility, 'susceptibility', beside),
    remanence,
    velocity,
    colour,
    thicknessBand: thicknessBand && {
      lower: beside('thickness-lower', thicknessBand.lower),
      upper: beside('thickness-upper', thicknessBand.upper),
    },
    top: topEntry(layer.top, beside),
  };
}

/** Indented, with each object that holds no other on one line. */
function formatJson(value: unknown, indent = ''): string {
  const entries = Object.entries(typeof value === 'object' && value !== null ? value : {}).filter(
    ([, each]) => each !== undefined,
  );
  if (entries.every(([, each]) => typeof each !== 'object')) return JSON.stringify(value);
  const list = Array.isArray(value);
  const inner = `${indent}  `;
  const lines = entries.map(
    ([key, each]) => `${inner}${list ? '' : `"${key}": `}${formatJson(each, inner)}`,
  );
  return `${list ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${list ? ']' : '}'}`;
}

function writeRow({ name, crs, lattice, quantity, values }: Grid): Promise<Written> {
  const distance = {
    name: 'distance',
    quantity: 'distance' as const,
    values: cellCentres(lattice).x,
  };
  return writeCsv({
    kind: 'table',
    name,
    crs,
    columns: [distance, { name: quantity, quantity, values }],
  });
}

/** The grids go beside `result.json` as GeoTIFFs, such as `result.3-crust-top.tif`; a profile's as CSV. */
export async function writeLayeredModel(model: LayeredModel, path: string): Promise<Written> {
  const grids = new Map<string, Grid>();
  const layers = model.layers.map((layer, index) => {
    const slug = layer.name
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .slice(0, 40);
    return layerEntry(layer, (part, grid) => {
      const extension = `${index + 1}-${slug}-${part}.${model.profile ? 'csv' : 'tif'}`.replace(
        /-+/g,
        '-',
      );
      grids.set(extension, grid);
      return { file: `${basename(path, extname(path))}.${extension}` };
    });
  });
  const sidecars: Record<string, Uint8Array> = {};
  for (const [extension, grid] of grids)
    sidecars[extension] = (
      await (model.profile ? writeRow(grid) : writeGeoTiff(await outgoingOf(grid)))
    ).bytes;
  const file = {
    format: FORMAT,
    version: 1,
    name: model.name,
    crs: crsText(model.crs),
    profile: model.profile,
    layers,
  };
  return { bytes: Buffer.from(`${formatJson(file)}\n`), sidecars, notes: [] };
}
