import type { DensityLaw } from '../../../src-common/data/density';
import { InputError } from '../../../src-common/data/errors';
import { asDepths, makeGrid, sampleGrid } from '../../../src-common/data/grid';
import { transformPositions } from '../../../src-common/data/projection';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import {
  type NumberColumn,
  columnsOf,
  mainColumn,
  requireColumn,
  requirePositions,
} from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { depthDatum } from '../../../src-common/data/well-columns';
import { densityChart } from '../../../src-common/graphics/density-chart';
import { FITTED_VELOCITIES, type Wave, brocherDensity } from '../../processing/density/brocher';
import { fitColumns } from '../../processing/density/column-fit';
import { CUI_2023 } from '../kit/methods';
import { DENSEST, questionDensity } from '../kit/model-parameters';
import { choice, dataset, measure, text } from '../kit/parameters';
import { type RunContext, type ValuesOf, defineTool } from '../kit/tool';

const parameters = {
  model: dataset({
    label: '3D model',
    help: 'A table of position, depth and density or seismic velocity, whose columns stand on a regular grid.',
    kinds: ['table'],
    quantities: ['density', 'velocity'],
  }),
  wave: choice({
    label: 'Velocities are of',
    help: "Selects Brocher's relation. Without it, the column must be named vp or vs.",
    options: { p: 'P waves', s: 'S waves' },
  }).optional(),
  side: choice({
    label: 'The model describes',
    help: 'The rock above the interface, such as the crust over a Moho, or the rock below it.',
    options: { above: 'The rock above', below: 'The rock below' },
  }).default('above'),
  otherDensity: measure({
    label: 'Density on the other side',
    help: 'The uniform density across the interface; about 3340 kg/m³ for the mantle.',
    quantity: 'density',
    min: 0,
    max: DENSEST,
  }),
  boundary: dataset({
    label: 'Approximate interface',
    help: "Only samples on the model's own side of this surface are fitted, so that mantle velocities stay out of a crust.",
    kinds: ['grid'],
    quantities: ['depth', 'height'],
  }).optional(),
  minDepth: measure({
    label: 'Fit from depth',
    help: 'Shallower samples are left out.',
    quantity: 'depth',
    unit: 'km',
  }).optional(),
  maxDepth: measure({
    label: 'Fit to depth',
    help: 'Deeper samples are left out.',
    quantity: 'depth',
    unit: 'km',
  }).optional(),
  name: text({ label: 'Name', help: 'What to call the model.' }).default('Fitted density model'),
};

type Values = ValuesOf<typeof parameters>;

/** No rock carries waves slower than this, in m/s, so such a table is in km/s. */
const SLOWEST = 20;

function waveOf({ name }: NumberColumn): Wave | undefined {
  return (['p', 's'] as const).find((wave) => new RegExp(`^v_?${wave}`, 'i').test(name));
}

function densitiesOf(
  column: NumberColumn,
  used: Float64Array,
  given: Wave | undefined,
  context: RunContext,
): Float64Array {
  const { max } = statisticsOf(used);
  if (column.quantity === 'density') {
    questionDensity(`The greatest density in "${column.name}"`, max, context);
    return used;
  }
  if (max < SLOWEST) {
    throw new InputError(
      `The velocities reach only ${formatMeasure(max, 'velocity')}; if they are in km/s, name the column ${column.name}_km_s.`,
      'model',
    );
  }
  const wave = given ?? waveOf(column);
  if (!wave) throw new InputError(`Say whether "${column.name}" holds P or S velocities.`, 'wave');
  const range = FITTED_VELOCITIES[wave];
  const outside = used.filter((velocity) => velocity < range.min || velocity > range.max).length;
  if (outside) {
    context.warn(
      `${outside} velocities lie outside ${range.min} to ${range.max} m/s, where Brocher's relation was fitted.`,
    );
  }
  // No shear velocity means water or a gap in the model, of which the relation says nothing.
  return used.map((velocity) => (velocity > 0 ? brocherDensity(velocity, wave) : NaN));
}

/** The column's values, blank where a sample lies outside the depths to be fitted. */
async function usedValues(
  values: Values,
  column: NumberColumn,
  depth: Float64Array,
): Promise<Float64Array> {
  const { model, side, minDepth = -Infinity, maxDepth = Infinity } = values;
  const used = column.values.map((value, i) =>
    depth[i] >= minDepth && depth[i] <= maxDepth ? value : NaN,
  );
  if (!values.boundary) return used;
  const boundary = asDepths(values.boundary);
  const { x, y } = await transformPositions(requirePositions(model), model.crs, boundary.crs);
  return used.map((value, i) => {
    const below = depth[i] - sampleGrid(boundary, x[i], y[i]);
    return (side === 'above' ? below < 0 : below > 0) ? value : NaN;
  });
}

export const fitDensity = defineTool({
  name: 'fit-density',
  title: 'Fit a density model',
  summary:
    'Fits a contrast that is linear with depth to each column of a 3D density or velocity model.',
  group: 'depth',
  keywords: 'seismic, tomography, Vp, Vs, Brocher',
  manual: 'density-models',
  method: () => [
    [
      'A straight line is fitted against depth in each column (Cui and Wang 2023). Velocities, where given, become densities by the relations of Brocher (2005).',
      CUI_2023,
      'Brocher T. M. (2005). Empirical relations between elastic wavespeeds and density in the Earth’s crust. Bulletin of the Seismological Society of America 95, 2081–2092.',
    ],
  ],
  parameters,
  outputs: {
    model: { label: 'Density model', shortNames: ['{name}'] },
    contrast: { label: 'Contrast at sea level' },
    gradient: { label: 'Contrast gradient' },
  },
  suggest: ({ model }) => {
    const column = model && mainColumn(model);
    return {
      otherDensity: 3340,
      wave: column?.quantity === 'velocity' ? waveOf(column) : undefined,
    };
  },
  async run(values, context) {
    const { model, side, otherDensity, name } = values;
    const column = mainColumn(model) ?? requireColumn(model, 'density');
    const heights = columnsOf(model, 'depth').length ? undefined : columnsOf(model, 'height').at(0);
    const depth = heights?.values.map((height) => -height) ?? requireColumn(model, 'depth').values;
    const drilled = columnsOf(model, 'depth').find((each) => depthDatum(each) === 'ground');
    if (drilled) {
      context.warn(
        `"${drilled.name}" is measured from the ground, but is fitted as depth below sea level. Give depths below sea level, or elevations, unless the ground lies at that level.`,
      );
    }
    const used = await usedValues(values, column, depth);
    const depths = statisticsOf(depth.filter((_, i) => !Number.isNaN(used[i])));
    if (depths.count === 0)
      throw new InputError(`No sample of "${model.name}" lies within the depths to be fitted.`);
    questionDensity('The density on the other side', otherDensity, context);
    const sign = side === 'above' ? -1 : 1;
    const value = densitiesOf(column, used, values.wave, context).map(
      (density) => sign * (density - otherDensity),
    );
    const lines = fitColumns({ ...requirePositions(model), depth, value }, model.crs);
    if (!lines)
      throw new InputError(
        `The columns of "${model.name}" do not stand on a regular grid.`,
        'model',
      );

    const frame = { crs: model.crs, lattice: lines.lattice };
    const contrast = makeGrid(frame, 'Contrast at sea level', 'density', lines.surface);
    const gradient = makeGrid(frame, 'Contrast gradient', 'densityGradient', lines.gradient);
    const law: DensityLaw = { type: 'linear', surface: contrast, gradient };
    return {
      outputs: { model: { kind: 'density', name, law }, contrast, gradient },
      figures: [
        metric('columns', 'Columns fitted', statisticsOf(lines.surface).count),
        metric(
          'meanContrast',
          'Mean contrast at sea level',
          statisticsOf(lines.surface).mean,
          'density',
        ),
        metric(
          'meanGradient',
          'Mean gradient',
          statisticsOf(lines.gradient).mean,
          'densityGradient',
        ),
        metric('rms', 'RMS departure from the lines', statisticsOf(lines.residual).rms, 'density'),
      ],
      charts: [densityChart(law, depths)],
    };
  },
});
