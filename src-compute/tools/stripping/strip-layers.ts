import type { Chart } from '../../../src-common/data/chart';
import { MGAL } from '../../../src-common/data/constants';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { perCell } from '../../forward/interface/contrast';
import { MassOperator, isEmpty } from '../../forward/layers/masses';
import { verdictOn } from '../../inverse/core/verdict';
import { interfaceEvidence } from '../../inverse/interface/evidence';
import { bandPass } from '../../processing/filters/band-pass';
import { type CellSurvey, readCellSurvey } from '../kit/cell-survey';
import { convergenceChart } from '../kit/charts';
import { compareWithControl } from '../kit/control-report';
import { solutionFigures } from '../kit/interface-report';
import { BOTT, CELLS, CUI_2023 } from '../kit/methods';
import { type RunContext, defineTool } from '../kit/tool';
import { chooseBand } from './band';
import { type KnownLayers, knownLayers } from './known-layers';
import { invertNext, plateField, soughtModel } from './next-interface';
import { STRIPPING_PARAMETERS } from './parameters';
import { latticeProfile } from '../kit/grid-profiles';
import { TARGETS } from './targets';

const REMOVED = {
  cover: 'Field of the known cover',
  crust: 'Field of the crystalline crust',
  moho: 'Field of the Moho',
};

type Removed = Partial<Record<keyof typeof REMOVED, Grid>>;

/** The field of each group of known layers, filtered like the data. */
function removedFields(
  { bodies, frame }: KnownLayers,
  data: CellSurvey,
  filtered: (name: string, values: Float64Array) => Grid,
  context: RunContext,
): Removed {
  const keys = (Object.keys(REMOVED) as (keyof Removed)[]).filter(
    (key) => !bodies[key].every(isEmpty),
  );
  const fields = new MassOperator(frame, data.stations, {
    bounded: true,
    progress: (fraction) => context.progress({ fraction, message: 'Field of the known layers' }),
  }).fields(keys.map((key) => bodies[key]));
  return Object.fromEntries(keys.map((key, i) => [key, filtered(REMOVED[key], fields[i])]));
}

/** Every term of the stripping, along the row where the layer is thickest. */
function strippingChart(thickness: Grid, fields: Grid[]): Chart {
  const thickest = thickness.values.indexOf(statisticsOf(thickness.values).max);
  const { nx, y0, dy } = thickness.lattice;
  const chart = latticeProfile(fields, 'row', y0 + Math.floor(thickest / nx) * dy);
  return { ...chart, title: `Stripping: ${chart.title.toLowerCase()}` };
}

export const stripLayers = defineTool({
  name: 'strip-layers',
  title: 'Strip layers for a thickness',
  summary:
    'Removes known layers from the anomaly, inverts the rest, and maps the thickness of the sediments, the crust or the lithosphere.',
  group: 'depth',
  keywords: 'stripping, crustal, Moho, basement, basin, isopach, LAB, CRUST1.0, inversion',
  manual: 'layer-stripping',
  method: () => [['The order of work is that of Cui and Wang (2023).', CUI_2023], BOTT, CELLS],
  parameters: STRIPPING_PARAMETERS,
  outputs: {
    thickness: { label: 'Thickness', shortNames: ['{target}'] },
    depth: { label: 'Interface depth' },
    filtered: { label: 'Band-passed anomaly' },
    cover: { label: REMOVED.cover },
    crust: { label: REMOVED.crust },
    moho: { label: REMOVED.moho },
    observed: { label: 'Stripped anomaly' },
    predicted: { label: 'Predicted' },
    residual: { label: 'Residual', diverging: true },
    control: { label: 'Misfit at control points', diverging: true },
  },
  suggest: ({ gravity }) => ({ height: gravity?.height }),
  async run(values, context) {
    const { gravity, target, noise } = values;
    const data = await readCellSurvey(gravity, values, context);
    const known = await knownLayers(values, context);
    const model = await soughtModel(values, known, context);
    const reference = perCell(model.reference, gravity);
    const distance = data.stations.height[0] + statisticsOf(reference).mean;
    const band = chooseBand(values, Math.max(distance, 0), context);

    const asGrid = (name: string, field: Float64Array): Grid =>
      data.dataset(name, 'gravity', field) as Grid;
    const inBand = (name: string, field: Float64Array): Grid =>
      band.shortest || band.longest ? bandPass(asGrid(name, field), band) : asGrid(name, field);
    const filtered = inBand('Band-passed anomaly', data.values);
    const removed = removedFields(known, data, inBand, context);
    const fields = Object.values(removed);
    const stripped = Float64Array.from(data.indices, (cell) =>
      fields.reduce((rest, field) => rest - field.values[cell], filtered.values[cell]),
    );

    const left = { ...data, values: stripped };
    const { problem, solution, level } = await invertNext(
      values,
      model,
      left,
      known.ceiling,
      context,
    );
    const depths = data.blanked(solution.depths);
    const depth = makeGrid(gravity, TARGETS[target].base, 'depth', depths);
    const layer = depths.map((base, cell) => base - known.surface[cell]);
    const thickness = makeGrid(gravity, TARGETS[target].label, 'thickness', layer);
    const control = values.control && (await compareWithControl(depth, values.control, context));
    const observed = asGrid('Stripped anomaly', problem.observed);
    const residual = problem.observed.map((value, i) => value - solution.predicted[i]);
    const { min, max, mean } = statisticsOf(layer);
    return {
      outputs: {
        thickness,
        depth,
        filtered,
        ...removed,
        observed,
        predicted: asGrid('Predicted gravity', solution.predicted),
        residual: asGrid('Residual gravity', residual),
        control: control?.table,
      },
      verdict: verdictOn({
        ...interfaceEvidence(
          problem,
          { ...solution, depths },
          { stations: data.stations, label: data.label, quantity: 'gravity' },
        ),
        control: control?.evidence,
        unfinished: solution.stop === 'count',
      }),
      figures: [
        metric('minThickness', 'Minimum thickness', min, 'thickness'),
        metric('maxThickness', 'Maximum thickness', max, 'thickness'),
        metric('meanThickness', 'Mean thickness', mean, 'thickness'),
        metric(
          'depthPerMgal',
          'Depth error from 1 mGal',
          MGAL / Math.abs(plateField(model)),
          'length',
        ),
        metric('level', 'Level removed', level, 'gravity'),
        ...solutionFigures(problem, { ...solution, depths }),
        ...(control?.figures ?? []),
      ],
      charts: [
        convergenceChart(solution.history, noise),
        strippingChart(thickness, [filtered, ...fields, observed]),
        ...(control?.charts ?? []),
      ],
    };
  },
});
