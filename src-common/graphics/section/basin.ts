/** A run of `invert-basin` in section: ground, fill, basement with its band, wells, and the fit above. */
import { columnNamed, setAside } from '../../data/basin';
import { valueAlong } from '../../data/section/profile';
import { statisticsOf } from '../../data/statistics';
import { type Table, filterRows, isNumeric, mainColumn } from '../../data/table';
import type { Legend } from '../legend';
import { columnCurve } from './content';
import type { Area, Curve, Plot, Scenery } from './figure';
import { LOOKS } from './plot';
import { sectionWells } from './wells';
import type { Metric } from '../../data/run';
import { roundDown } from '../ticks';

/** An output of the run, as it lies along the section. */
export type BasinOutputs = (key: string) => Table | undefined;

/** Farther off than this share of a basin's size, a well says little about a section. */
const REACH = 0.05;

/** How far from a line stations and wells are taken; undefined for a basin that has no area. */
export function basinReach(figures: Metric[] = []): number | undefined {
  const area = Number(figures.find(({ key }) => key === 'area')?.value);
  return area > 0 ? roundDown(REACH * Math.sqrt(area)) : undefined;
}

const FILL = { colour: '#f2c14e', opacity: 0.4 };
const BEDROCK = { colour: '#868e96', opacity: 0.28 };
const BAND = { colour: '#1c7ed6', opacity: 0.3 };
const [BASEMENT, WELLS, REGIONAL, SET_ASIDE] = ['#1c7ed6', '#d6336c', '#868e96', '#f08c00'];

type Look = Pick<Curve, 'label' | 'mark' | 'colour'>;

function curveIn(table: Table | undefined, look: Look, name?: string): Curve | undefined {
  if (!table) return undefined;
  const column = name
    ? table.columns.filter(isNumeric).find((each) => each.name === name)
    : mainColumn(table);
  return column && columnCurve(table, column, look);
}

/** The surfaces on the distances of the thickness; undefined until they are all there. */
function basinSurfaces(output: BasinOutputs): Record<string, Curve> | undefined {
  const [thickness, lower, upper, basement] = ['thickness', 'lower', 'upper', 'basement'].map(
    (label) => curveIn(output(label), { label, mark: 'line' }),
  );
  if (!thickness || !lower || !upper || !basement) return undefined;
  const ground = basement.values.map((height, i) => height + thickness.values[i]);
  const belowSeaLevel = ({ values }: Curve): Curve => ({
    label: 'Basement',
    quantity: 'depth',
    mark: 'line',
    colour: BASEMENT,
    distance: thickness.distance,
    values: values.map((each, i) => each - ground[i]),
  });
  return {
    ground: { ...basement, label: 'Ground', values: ground, deviations: undefined },
    floor: belowSeaLevel(thickness),
    shallowest: belowSeaLevel(lower),
    deepest: belowSeaLevel(upper),
  };
}

/** `others` is what else the section shows. */
export function withBasin(others: Scenery, output: BasinOutputs): Scenery {
  const surfaces = basinSurfaces(output);
  if (!surfaces) return others;
  const { ground, floor, shallowest, deepest } = surfaces;
  const { distance } = ground;
  const areas: Area[] = [
    {
      ...BAND,
      label: 'Width of the band',
      distance,
      top: shallowest.values,
      bottom: deepest.values,
    },
    {
      ...FILL,
      label: 'Fill',
      distance,
      top: ground.values.map((height) => -height),
      bottom: floor.values,
    },
    {
      ...BEDROCK,
      label: 'Bedrock',
      distance,
      top: floor.values,
      bottom: distance.map(() => Infinity),
    },
  ];
  const table = output('wells');
  const groundAt = (at: number): number => valueAlong(distance, ground.values, at);
  const wells = table ? sectionWells(table, 'Wells', WELLS, groundAt) : [];
  const entry = (title: string, key: string, symbol?: Legend['symbol']): Legend[] => [
    { title, unit: '', key, symbol },
  ];
  const any = (stopped: boolean): boolean =>
    wells.some(({ tops }) => !!tops[0].minimum === stopped);
  return {
    ...others,
    areas,
    elevations: statisticsOf(ground.values).max > 0,
    horizons: [floor, ...others.horizons],
    grounds: [ground],
    wells: [...wells, ...others.wells],
    key: [
      ...entry('Fill', FILL.colour, FILL.opacity),
      ...entry('Bedrock', BEDROCK.colour, BEDROCK.opacity),
      ...entry('Basement', BASEMENT),
      ...entry('Its 95% band', BAND.colour, BAND.opacity),
      ...(any(false) ? entry('Well reached bedrock', WELLS, 'reached') : []),
      ...(any(true) ? entry('Well stopped in fill', WELLS, 'stopped') : []),
      ...others.key,
    ],
  };
}

/** Stations that were set aside are shown, but count in neither the residual nor its RMS. */
export function plotOfBasin(output: BasinOutputs): Plot {
  const stations = output('residual');
  if (!stations || !columnNamed(stations, 'observed')) return { curves: [] };
  const aside = setAside(stations);
  const kept = filterRows(stations, (row) => !aside(row));
  const plain = (curve: Curve | undefined): Curve | undefined =>
    curve && { ...curve, deviations: undefined };
  const blunders = { label: 'Set aside', mark: 'rings', colour: SET_ASIDE } as const;
  const curves = [
    curveIn(kept, LOOKS.observed, 'observed'),
    plain(curveIn(kept, LOOKS.predicted, 'predicted')),
    curveIn(output('regional'), { label: 'Regional', mark: 'line', colour: REGIONAL }),
    plain(curveIn(filterRows(stations, aside), blunders, 'observed')),
  ].filter((curve): curve is Curve => !!curve?.values.length);
  const residual = curveIn(kept, { ...LOOKS.residual, mark: 'points' }, 'residual');
  if (!residual?.values.length) return { curves };
  return { curves, residual, rms: statisticsOf(residual.values).rms };
}
