import { sameCrs } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import { counted } from '../../../src-common/data/format';
import { type LaidModel, layModel } from '../../../src-common/data/laid-model';
import { type Lattice, cellSize, edgeRegion } from '../../../src-common/data/lattice';
import { type LayeredModel, isGrid, seenPoints } from '../../../src-common/data/layered-model';
import { ownLattice } from '../../../src-common/data/own-lattice';
import { formatMeasure } from '../../../src-common/data/units';
import { balanceSurvey } from '../../inverse/layers/balance';
import { isMantle } from '../../inverse/layers/columns';
import { onModel } from '../../inverse/layers/evidence';
import { invertLayers as fitLayers } from '../../inverse/layers/invert';
import { layersUncertainty } from '../../inverse/layers/uncertainty';
import { withholdPicks } from '../../inverse/layers/withheld';
import { spacingInMetres } from '../../processing/editing/frames';
import { CELLS } from '../kit/methods';
import { type RunContext, defineTool } from '../kit/tool';
import { judgeLayers } from './inversion/judge';
import { OUTPUTS, layersOutcome } from './inversion/outcome';
import { PARAMETERS, type Values } from './inversion/parameters';
import { type Channel, fitChannel, readChannels } from './inversion/surveys';
import { checkModel, coarsened } from './parts/model-input';

/** Cells that are solved for: without a cell size, and with one. */
const MAX_CELLS = { chosen: 70_000, given: 300_000 };

/** How far a real Moho lies from Airy's balance, in metres. */
const USUAL_BALANCE = 3000;

/** Between the ocean's crust and a continent's, in metres. */
const USUAL_CRUST = 22_000;

/** The model's area in cells of about this size. A profile keeps its one row. */
function withCells(lattice: Lattice, size: number): Lattice {
  const { west, east, south, north } = edgeRegion(lattice);
  const nx = Math.max(Math.round((east - west) / size), 2);
  const ny = lattice.ny === 1 ? 1 : Math.max(Math.round((north - south) / size), 2);
  const dx = (east - west) / nx;
  if (ny === 1) return { ...lattice, nx, x0: west + dx / 2, dx, dy: dx };
  const dy = (north - south) / ny;
  return { nx, ny, x0: west + dx / 2, y0: south + dy / 2, dx, dy };
}

function chooseLattice(values: Values, [{ stations }]: Channel[], context: RunContext): Lattice {
  const { model, spacing, gravity, gradients, magnetic } = values;
  const own = ownLattice(model, stations);
  if (spacing) {
    const metres = spacingInMetres(spacing, model.crs, 'spacing');
    const lattice = withCells(
      own,
      (own.dy * metres) / cellSize({ crs: model.crs, lattice: own }).height,
    );
    const count = lattice.nx * lattice.ny;
    if (count <= MAX_CELLS.given) return lattice;
    throw new InputError(
      `That cell size makes ${counted(count, 'cell')}, and ${counted(MAX_CELLS.given, 'cell')} are the most; give a larger one.`,
      'spacing',
    );
  }
  const data = gravity ?? gradients ?? magnetic;
  const finer =
    data?.kind === 'grid' && sameCrs(data.crs, model.crs)
      ? Math.round(own.dy / data.lattice.dy)
      : 1;
  const lattice = coarsened(finer > 1 ? withCells(own, own.dy / finer) : own, MAX_CELLS.chosen);
  if (lattice.dy > own.dy)
    context.note(
      `The model is averaged over ${lattice.nx} × ${lattice.ny} cells; give a cell size to keep more.`,
    );
  context.used('spacing', {
    value: lattice.dy,
    unit: model.crs.kind === 'geographic' ? 'deg' : 'm',
  });
  return lattice;
}

/** Refuses a model in which nothing can move, and names the evidence that has no effect. */
function checkFreedom({ model }: Values, start: LaidModel, context: RunContext): void {
  const moves = start.layers.map(({ free }) => !!free?.includes(1));
  if (!moves.includes(true) && !model.layers.some(({ density }) => density.uncertainty)) {
    throw new InputError(
      `Nothing in "${model.name}" can change; make a top free outside its known area, or give a density an uncertainty.`,
      'model',
    );
  }
  model.layers.forEach(({ name, top }, i) => {
    const points = seenPoints(top);
    const beyond = points.filter((point) => !onModel(start, point)).length;
    if (!moves[i] && points.length > 0)
      context.note(`The top of ${name} is not free, so its picks and wells have no effect.`);
    else if (beyond > 0)
      context.note(`Left out ${counted(beyond, 'pick')} of the top of ${name} beyond the model.`);
  });
}

/** A Moho with no level at all starts under a usual crust. The verdict calls its depth a guess. */
function lowerUnseenMoho({ model }: Values, { layers }: LaidModel): void {
  const [{ top }, last] = [model.layers[layers.length - 1], layers[layers.length - 1]];
  if (top.surface !== undefined || top.known || seenPoints(top).length > 0) return;
  if (isMantle(last)) last.top = last.top.map((height) => height - USUAL_CRUST);
}

/** Gravity alone cannot tell a Moho's broad relief from a regional field, so one with no evidence is balanced. */
function assumedBalance(
  { model }: Values,
  start: LaidModel,
  context: RunContext,
): number | undefined {
  const [{ name, top }, last] = [
    model.layers[model.layers.length - 1],
    start.layers[start.layers.length - 1],
  ];
  const unseen = top.free && !top.known && !isGrid(top.surface) && seenPoints(top).length === 0;
  if (!unseen || !isMantle(last)) return undefined;
  context.note(
    `Nothing shows the shape of the top of ${name}, so it is held within ${formatMeasure(USUAL_BALANCE, 'length')} of isostatic balance.`,
  );
  context.used('isostasy', USUAL_BALANCE);
  return USUAL_BALANCE;
}

/** To expect a top near a surface that was drawn through its picks would count them twice. */
function withoutSketches(model: LayeredModel, context: RunContext): LayeredModel {
  const layers = model.layers.map((layer) => {
    const { sketched, free, uncertainty } = layer.top;
    if (!sketched || !free || uncertainty) return layer;
    context.note(
      `The top of ${layer.name} was drawn through its own picks, so it is found from them afresh; give its depth an uncertainty to keep it near the drawing.`,
    );
    return { ...layer, top: { ...layer.top, surface: undefined } };
  });
  return { ...model, layers };
}

export const invertLayers = defineTool({
  name: 'invert-layers',
  title: 'Invert layers',
  summary:
    'Finds the free tops and densities of a layered model together, with their 95% bands, from gravity, picks, wells and known areas.',
  group: 'layers',
  keywords:
    'layered model, joint inversion, basement, Moho, margin, ice shelf, bathymetry, sea floor, seismic, horizons, isostasy, magnetic basement, gradients, GM-SYS, IGMAS',
  manual: 'invert-layers',
  parameters: PARAMETERS,
  outputs: OUTPUTS,
  method: ({ isostasy }) => [
    CELLS,
    [
      'The free tops, the uncertain densities and a regional field are solved for together, by Gauss-Newton steps. Each is a random field whose spectrum, and its stretch along the strike, maximise the marginal likelihood (Rasmussen and Williams 2006). The 95% bands are those of the linearised posterior.',
      'Rasmussen C. E. and Williams C. K. I. (2006). Gaussian Processes for Machine Learning. MIT Press.',
    ],
    isostasy !== undefined && ['The columns are held near Airy’s isostatic balance.'],
  ],
  async run(given, context) {
    const values = { ...given, model: withoutSketches(given.model, context) };
    const { model } = values;
    checkModel(model, context);
    const read = await readChannels(values, context);
    const start = layModel(model, chooseLattice(values, read, context));
    lowerUnseenMoho(values, start);
    checkFreedom(values, start, context);
    if (start.lattice.ny === 1 && (values.gradients || values.magnetic))
      throw new InputError(
        'A profile is inverted from gravity alone; fit polygons for magnetics.',
        'model',
      );
    const channels = read.map((each) => fitChannel(each, start, values.keepOutliers, context));
    const surveys = channels.map(({ survey }) => survey);
    const isostasy = values.isostasy ?? assumedBalance(values, start, context);
    if (isostasy) surveys.push(balanceSurvey(start, isostasy));
    const fit = fitLayers({ model, start, surveys }, (step) =>
      context.progress({ fraction: 0.7 * (1 - 0.6 ** (step - 1)), message: `Step ${step}` }),
    );
    context.progress({ fraction: 0.7, message: 'Finding the bands' });
    const uncertainty = layersUncertainty(fit);
    context.progress({ fraction: 0.8, message: 'Withholding the picks' });
    const job = { channels, fit, uncertainty, withheld: withholdPicks(fit, uncertainty.side) };
    return { ...layersOutcome(job), verdict: judgeLayers(job, context) };
  },
});
