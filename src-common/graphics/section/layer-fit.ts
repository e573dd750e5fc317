/** How a layered model's field fits its data, over the map and along a section. */
import { type Crs, sameCrs } from '../../data/crs';
import type { Dataset } from '../../data/dataset';
import { InputError } from '../../data/errors';
import { type Grid, sampleGrid } from '../../data/grid';
import { type Lattice, cellCentres } from '../../data/lattice';
import type { LayeredModel } from '../../data/layered-model';
import { type Positions, transformPositions } from '../../data/projection';
import { distancesOf } from '../../data/section/profile';
import { placesAlong, stepsAlong } from '../../data/section/trace';
import { sampleContinued } from '../../data/spread';
import { statisticsOf } from '../../data/statistics';
import {
  type Table,
  columnsOf,
  heightColumn,
  mainColumn,
  requirePositions,
  rowCount,
} from '../../data/table';
import { layerColours } from '../layered';
import type { Curve, Plot } from './figure';
import { CUT_STEPS, type LayeredCut, nearLine } from './layers';
import { LOOKS } from './plot';

/** In the model's system. They are the cells of `lattice`, if there is one. */
export interface FieldPlaces extends Positions {
  height: Float64Array;
  lattice?: Lattice;
}

/** Gravity at each place. */
export interface LayerFields {
  places: FieldPlaces;
  calculated: Float64Array;
  observed?: Float64Array;
  /** What an inversion solved for beside the model. */
  regional?: Float64Array;
  /** Of each layer; they add up to `calculated`. */
  shares?: Float64Array[];
}

export interface LayerFit extends LayerFields {
  /** The calculated field and the regional, at the level of the data, which is unknown. */
  predicted: Float64Array;
  residual?: Float64Array;
}

export function compareFields(fields: LayerFields): LayerFit {
  const { calculated, regional, observed } = fields;
  const whole = regional ? calculated.map((value, i) => value + regional[i]) : calculated;
  if (!observed) return { ...fields, predicted: whole };
  const left = observed.map((value, i) => value - whole[i]);
  const level = statisticsOf(left).mean;
  const residual = left.map((value) => value - level);
  return { ...fields, predicted: whole.map((value) => value + level), residual };
}

/** Takes values at the places to a section. */
export interface Sampler {
  distance: Float64Array;
  gridded: boolean;
  take(values: Float64Array): Float64Array;
}

export function samplerAlong(places: FieldPlaces, cut: LayeredCut): Sampler {
  const { lattice } = places;
  if (!lattice) {
    const { rows, distance } = nearLine(places, cut);
    return { distance, gridded: false, take: (all) => Float64Array.from(rows, (row) => all[row]) };
  }
  const distance = stepsAlong(cut.trace, CUT_STEPS);
  const { x, y } = placesAlong(cut.trace, distance);
  const take = (values: Float64Array): Float64Array => {
    const grid = { crs: cut.trace.crs, lattice, values };
    return x.map((east, i) => sampleGrid(grid, east, y[i]));
  };
  return { distance, gridded: true, take };
}

const REGIONAL = { label: 'Regional', colour: '#868e96' };

/** Each layer's share is drawn too, if the fit holds them. */
export function plotOfFit(model: LayeredModel, fit: LayerFit, sampler: Sampler): Plot {
  const { distance, gridded, take } = sampler;
  if (distance.length === 0) return { curves: [] };
  const curve = (
    values: Float64Array | undefined,
    look: Pick<Curve, 'label' | 'colour'>,
    scattered: Curve['mark'] = 'rings',
  ): Curve[] => {
    const mark = gridded || (model.profile && look !== LOOKS.observed) ? 'line' : scattered;
    return values ? [{ ...look, mark, quantity: 'gravity', distance, values: take(values) }] : [];
  };
  const colours = layerColours(model.layers);
  const curves = [
    ...curve(fit.observed, LOOKS.observed, 'points'),
    ...curve(fit.predicted, { ...LOOKS.predicted, label: 'Calculated' }),
    ...curve(fit.regional, REGIONAL),
    ...model.layers.flatMap(({ name }, i) =>
      curve(fit.shares?.[i], { label: name, colour: colours[i] }),
    ),
  ];
  const residual = curve(fit.residual, LOOKS.residual, 'points').at(0);
  const rms = statisticsOf(residual?.values ?? []).rms;
  return { curves, residual, rms: Number.isNaN(rms) ? undefined : rms };
}

function valuesIn(dataset: Dataset | undefined): Float64Array | undefined {
  if (dataset?.kind === 'table') return mainColumn(dataset)?.values;
  return dataset?.kind === 'grid' ? dataset.values : undefined;
}

const heightsIn = (table: Table): Float64Array =>
  heightColumn(table)?.values ?? new Float64Array(rowCount(table));

async function placesOfField(
  field: Grid | Table,
  { crs, profile }: LayeredModel,
): Promise<FieldPlaces> {
  const along = profile && field.kind === 'table' && distancesOf(field);
  if (along) return { x: along, y: along.map(() => 0), height: heightsIn(field) };
  const own = field.kind === 'grid' ? cellCentres(field.lattice) : requirePositions(field);
  const { x, y } = await transformPositions(own, field.crs, crs);
  if (field.kind === 'table') return { x, y, height: heightsIn(field) };
  const height = x.map(() => field.height ?? 0);
  return { x, y, height, lattice: sameCrs(field.crs, crs) ? field.lattice : undefined };
}

/** A grid is read at the places, and a table is one of the same stations. */
async function regionalAt(
  places: Positions,
  crs: Crs,
  regional?: Dataset,
): Promise<Float64Array | undefined> {
  if (regional?.kind !== 'grid') {
    const values = valuesIn(regional);
    if (!values || values.length === places.x.length) return values;
    throw new InputError(`"${regional?.name}" is not at the stations of the gravity.`, 'regional');
  }
  const { x, y } = await transformPositions(places, crs, regional.crs);
  return x.map((east, i) => sampleContinued(regional, east, y[i]));
}

/** From the outputs of `forward-layers`, with the `regional` of an inversion of the same data. */
export async function readFields(
  { field, observed, shares, regional }: Partial<Record<string, Dataset>>,
  model: LayeredModel,
): Promise<LayerFields | undefined> {
  const calculated = valuesIn(field);
  if (!calculated || (field?.kind !== 'grid' && field?.kind !== 'table')) return undefined;
  const places = await placesOfField(field, model);
  const columns = shares?.kind === 'table' ? columnsOf(shares, 'gravity') : undefined;
  return {
    places,
    calculated,
    observed: valuesIn(observed),
    regional: await regionalAt(places, model.crs, regional),
    shares: columns?.map(({ values }) => values),
  };
}
