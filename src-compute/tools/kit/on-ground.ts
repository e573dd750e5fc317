/**
 * Lets a tool that models or differentiates work in ground metres. Where a projection changes
 * lengths by more than 1%, the inputs are stretched to be true at their middle, which resamples
 * nothing, and the results are stretched back.
 */
import type { Axis, Chart } from '../../../src-common/data/chart';
import { type Crs, type Stretch, crsLabel, sameCrs } from '../../../src-common/data/crs';
import { type Dataset, summarise } from '../../../src-common/data/dataset';
import { MAX_LENGTH_ERROR, distortionOver, restretch } from '../../../src-common/data/ground';
import { type Region, edgeRegion } from '../../../src-common/data/lattice';
import type { ParameterValue } from '../../../src-common/data/parameter';
import type { Transform } from '../../../src-common/data/projection';
import { distancesOf } from '../../../src-common/data/section/profile';
import { type Quantity, formatNumber } from '../../../src-common/data/units';
import type { RunContext, RunOutcome, Tool } from './tool';

const ADVICE = 'reproject the data to longitude and latitude or to a UTM zone';

const percent = (share: number): string => `${formatNumber(100 * share, 2)}%`;

const toGround =
  ([sx, sy]: Stretch): Transform =>
  (x, y) => [x * sx, y * sy];

/** Rounded, so that a position that went to the ground comes back as it was. */
const toMap =
  ([sx, sy]: Stretch): Transform =>
  (x, y) => [Number((x / sx).toPrecision(14)), Number((y / sy).toPrecision(14))];

/**
 * The stretch of each projected system that needs one, judged over the first input in it. Distances
 * along a line are data in their own right, which a stretch would not reach, so they draw a warning.
 */
async function chooseStretches(
  inputs: Dataset[],
  alongLine: boolean,
  context: RunContext,
): Promise<Map<number, Stretch>> {
  const stretches = new Map<number, Stretch>();
  const judged: Crs[] = [];
  for (const input of inputs) {
    if (!('crs' in input) || input.crs.kind !== 'epsg') continue;
    const { crs } = input;
    if (judged.some((other) => sameCrs(other, crs))) continue;
    const region = 'lattice' in input ? edgeRegion(input.lattice) : summarise(input).region;
    const distortion = region && (await distortionOver(crs, region));
    if (!distortion) continue;
    judged.push(crs);
    const { stretch, error, residual } = distortion;
    if (error <= MAX_LENGTH_ERROR) continue;
    const fact = `Lengths in ${crsLabel(crs)} differ from those on the ground by up to ${percent(error)} here`;
    if (alongLine) {
      context.warn(
        `${fact}, and so do distances along a profile that are measured on it; ${ADVICE}.`,
      );
      continue;
    }
    stretches.set(crs.code, stretch);
    context.note(`${fact}. Ground metres are used, for settings too; positions stay on the map.`);
    if (residual > MAX_LENGTH_ERROR) {
      context.warn(
        `The scale of ${crsLabel(crs)} varies over "${input.name}", so lengths are still up to ` +
          `${percent(residual)} out; ${ADVICE}.`,
      );
    }
  }
  return stretches;
}

/** A setting after a move; only a region is a position. */
function moveSetting(tool: Tool, key: string, value: unknown, move: Transform): unknown {
  const type = tool.description.parameters.find((each) => each.key === key)?.type;
  if (!value || type !== 'region') return value;
  const region = value as Region;
  const [[west, south], [east, north]] = [
    move(region.west, region.south),
    move(region.east, region.north),
  ];
  return { west, east, south, north };
}

function reportOnMap({ figures, charts }: RunOutcome, move: Transform): Partial<RunOutcome> {
  const place = (value: number, quantity: Quantity): number => {
    if (quantity === 'easting') return move(value, 0)[0];
    return quantity === 'northing' ? move(0, value)[1] : value;
  };
  const along = (values: number[], axis: Axis): number[] =>
    values.map((each) => place(each, axis.quantity));
  const onMap = (chart: Chart): Chart => {
    const placed = <T extends { x: number[]; y: number[] }>(part: T): T => ({
      ...part,
      x: along(part.x, chart.x),
      y: along(part.y, chart.y),
    });
    const surface = chart.surface && placed(chart.surface);
    return { ...chart, series: chart.series.map(placed), ...(surface && { surface }) };
  };
  return {
    figures: figures?.map((each) =>
      typeof each.value === 'number' ? { ...each, value: place(each.value, each.quantity) } : each,
    ),
    charts: charts?.map(onMap),
  };
}

function backOnMap(output: Dataset): Dataset {
  return restretch(output, (crs) =>
    crs.kind === 'epsg' && crs.stretch
      ? { crs: { kind: 'epsg', code: crs.code }, move: toMap(crs.stretch) }
      : undefined,
  );
}

/** Runs a tool on checked values. Those that make or edit grids and tables work on the map as it is. */
export async function runOnGround(
  tool: Tool,
  values: Record<string, unknown>,
  context: RunContext,
): Promise<RunOutcome> {
  const { group, parameters } = tool.description;
  const keys = parameters
    .filter(({ type, key }) => type === 'dataset' && values[key])
    .map(({ key }) => key);
  const inputs = keys.flatMap((key) => values[key] as Dataset | Dataset[]);
  const alongLine =
    parameters.some(({ type, key }) => type === 'path' && values[key]) ||
    inputs.some((input) => input.kind === 'table' && distancesOf(input));
  const onMap =
    ['grid', 'tables'].includes(group) && !parameters.some(({ type }) => type === 'path');
  const stretches = onMap ? undefined : await chooseStretches(inputs, alongLine, context);
  if (!stretches?.size) return tool.run(values, context);

  const stretchOf = (crs: Crs): Stretch | undefined =>
    crs.kind === 'epsg' ? stretches.get(crs.code) : undefined;
  const onGround = (input: Dataset): Dataset =>
    restretch(input, (crs) => {
      const stretch = stretchOf(crs);
      return stretch && { crs: { ...crs, stretch }, move: toGround(stretch) };
    });
  // Settings and figures are in the coordinates of the main input.
  const main = inputs.find((input) => 'crs' in input);
  const stretch = (main && stretchOf(main.crs)) ?? [1, 1];
  const moved = Object.entries(values).map(([key, value]): [string, unknown] => {
    if (!keys.includes(key)) return [key, moveSetting(tool, key, value, toGround(stretch))];
    return [key, Array.isArray(value) ? value.map(onGround) : onGround(value as Dataset)];
  });
  const outcome = await tool.run(Object.fromEntries(moved), {
    ...context,
    used: (key, value) =>
      context.used(key, moveSetting(tool, key, value, toMap(stretch)) as ParameterValue | null),
  });
  const outputs = Object.entries(outcome.outputs).map(
    ([key, output]): [string, Dataset | undefined] => [key, output && backOnMap(output)],
  );
  return {
    ...outcome,
    ...reportOnMap(outcome, toMap(stretch)),
    outputs: Object.fromEntries(outputs),
  };
}
