import { InputError } from '../../../src-common/data/errors';
import { type Grid, makeGrid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { requireColumn, withColumns } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { usualPadding } from '../../inverse/interface/setup';
import { resampleGrid } from '../../processing/editing/resample';
import { fillBlanks } from '../../processing/filters/fill';
import { REDUCED } from '../../../src-common/data/stage';
import { interpolatedField } from '../../processing/reduction/smooth-field';
import { CELLS, HEISKANEN_1967 } from '../kit/methods';
import {
  DENSEST,
  STATION_HEIGHT,
  checkDensity,
  questionDensity,
  questionDepth,
} from '../kit/model-parameters';
import { asDepths } from '../kit/on-frame';
import { dataset, measure } from '../kit/parameters';
import { stationsOf } from '../kit/survey';
import { type RunContext, defineTool } from '../kit/tool';

/** Roots narrower than a fifth of their depth leave no trace in the field. */
const FINEST_CELL = 6000;

/** Larger grids are coarsened, to keep the run to seconds. */
const MOST_CELLS = 150_000;

/** The crust is never thinned to less than this under the sea floor, in metres. */
const THINNEST_CRUST = 1000;

const DENSITY = { quantity: 'density', positive: true, max: DENSEST } as const;

async function coarsened(grid: Grid, context: RunContext): Promise<Grid> {
  const { nx, ny, x0, y0, dx, dy } = grid.lattice;
  const cell = cellSize(grid).height;
  const factor = Math.max(FINEST_CELL / cell, Math.sqrt((nx * ny) / MOST_CELLS));
  if (factor < 1.5) return grid;
  const [columns, rows] = [nx, ny].map((count) =>
    Math.min(count, Math.max(Math.round(count / factor), 8)),
  );
  const [width, height] = [(dx * nx) / columns, (dy * ny) / rows];
  const lattice = {
    nx: columns,
    ny: rows,
    x0: x0 + (width - dx) / 2,
    y0: y0 + (height - dy) / 2,
    dx: width,
    dy: height,
  };
  context.note(
    `The roots are modelled in cells of ${formatMeasure((cell * ny) / rows, 'length', 2)}.`,
  );
  return resampleGrid(grid, { crs: grid.crs, lattice }, 'linear');
}

export const isostaticResidual = defineTool({
  name: 'isostatic-residual',
  title: 'Isostatic residual',
  summary:
    'Removes from a Bouguer anomaly the pull of the Airy roots that would hold up the topography.',
  group: 'separate',
  keywords: 'isostasy, Heiskanen, compensation, Moho',
  manual: 'isostatic-residual',
  method: () => [
    ['Compensation is local, as in Airy’s model (Heiskanen and Moritz 1967).', HEISKANEN_1967],
    CELLS,
  ],
  parameters: {
    gravity: dataset({
      label: 'Bouguer anomaly',
      help: 'A grid or stations.',
      kinds: ['grid', 'table'],
      quantities: ['gravity'],
      stages: REDUCED,
      refusesOtherStages: true,
    }),
    topography: dataset({
      label: 'Topography',
      help: 'Heights of land and sea floor, best reaching some hundreds of kilometres beyond the survey.',
      kinds: ['grid'],
      quantities: ['height', 'depth'],
    }),
    referenceDepth: measure({
      label: 'Normal crustal thickness',
      help: 'The depth of the Moho under land at sea level.',
      quantity: 'depth',
      unit: 'km',
      positive: true,
      max: 200_000,
      live: true,
    }).default(30_000),
    contrast: measure({
      label: 'Contrast at the Moho',
      help: 'Mantle minus crust.',
      live: true,
      ...DENSITY,
    }).default(400),
    density: measure({
      label: 'Density of the topography',
      help: 'As used for the Bouguer correction.',
      ...DENSITY,
    }).default(2670),
    waterDensity: measure({
      label: 'Water density',
      help: 'Of what fills the topography below sea level; 0 for dry land.',
      quantity: 'density',
      min: 0,
      max: 1500,
    }).default(1030),
    height: STATION_HEIGHT,
  },
  outputs: {
    anomaly: { label: 'Isostatic residual', diverging: true },
    roots: { label: 'Gravity of the roots' },
    moho: { label: 'Airy Moho' },
  },
  async run(
    { gravity, topography, referenceDepth, contrast, density, waterDensity, height },
    context,
  ) {
    questionDensity('The contrast', contrast, context);
    questionDensity('The density', density, context);
    const ground = asDepths(topography);
    checkDensity(waterDensity, 'waterDensity');
    if (!ground.values.some((depth) => depth > 0)) context.used('waterDensity', null);
    else if (waterDensity > 0) {
      context.note(
        'Topography below sea level is taken to lie under water; for dry land set the water density to 0 (--water-density).',
      );
    }
    const loads = ground.values.map(
      (depth) => -depth * (depth > 0 ? density - waterDensity : density),
    );
    const [load, floor] = [
      await coarsened({ ...ground, values: loads }, context),
      await coarsened(ground, context),
    ];
    const frame = { crs: load.crs, lattice: load.lattice };
    questionDepth('The normal crustal thickness', referenceDepth, frame, context);
    if (load.values.includes(NaN))
      context.note('Blanks in the topography were filled from their surroundings.');
    const least = fillBlanks(floor.values, frame.lattice).map(
      (depth) => Math.max(depth, 0) + THINNEST_CRUST,
    );
    const depths = fillBlanks(load.values, frame.lattice).map((mass, cell) =>
      Math.max(referenceDepth + mass / contrast, least[cell]),
    );
    if (statisticsOf(depths).max > 1_000_000) {
      throw new InputError(
        'The roots would reach deeper than 1000 km; is the contrast in g/cm³?',
        'contrast',
      );
    }
    const thinned = depths.filter((depth, cell) => depth === least[cell]).length;
    if (thinned)
      context.warn(
        `In ${thinned} cells the Airy Moho would reach the sea floor, and is held just under it.`,
      );

    const observed =
      gravity.kind === 'grid' ? gravity.values : requireColumn(gravity, 'gravity').values;
    const set = await stationsOf(gravity, { crs: frame.crs, height, values: observed }, context);
    const law = { type: 'constant', contrast } as const;
    const model = {
      frame,
      law,
      reference: referenceDepth,
      padding: usualPadding(frame),
      component: 'g_z',
    } as const;
    const roots = interpolatedField(model, depths, set.stations, (fraction) =>
      context.progress({ fraction, message: 'Computing the gravity of the roots' }),
    );
    const covered = statisticsOf(roots).count;
    if (covered === 0)
      throw new InputError(`"${topography.name}" does not cover "${gravity.name}".`, 'topography');
    if (covered < roots.length)
      context.warn(
        `${roots.length - covered} points lie outside the topography and are left blank.`,
      );

    const values = observed.map(() => NaN);
    set.indices.forEach((index, i) => (values[index] = observed[index] - roots[i]));
    const name = `${gravity.name} isostatic residual`;
    const { mean, standardDeviation } = statisticsOf(values);
    return {
      outputs: {
        anomaly:
          gravity.kind === 'grid'
            ? { ...gravity, name, stage: 'residual', values }
            : withColumns({ ...gravity, name }, [
                { name: 'isostatic_residual', quantity: 'gravity', values },
              ]),
        roots: set.dataset('Gravity of the roots', 'gravity', roots),
        moho: makeGrid(frame, 'Airy Moho', 'depth', depths),
      },
      figures: [
        metric('mean', 'Mean residual', mean, 'gravity'),
        metric('standardDeviation', 'Standard deviation', standardDeviation, 'gravity'),
        metric(
          'standardDeviationBefore',
          'Standard deviation before',
          statisticsOf(observed).standardDeviation,
          'gravity',
        ),
      ],
    };
  },
});
