import { sampleGrid } from '../../src-common/data/grid';
import { cellCentres, centreRegion } from '../../src-common/data/lattice';
import { positionColumns } from '../../src-common/data/table';
import { seededRandom } from '../../src-compute/numerics/random';
import { minus } from '../../src-compute/numerics/vectors';
import { runTool } from '../support/tools';

export const FIELD = [52_000, 60, 10];

/**
 * Gradients and magnetics over a synthetic basin, by the layers' operator on the true cells. They
 * hold noise and a level, and the basement's susceptibility varies by a tenth about 0.02.
 */
export async function flyOver({ inputs: { surface }, truth }, side = 24) {
  const { crs, lattice } = surface;
  const { west, east, south, north } = centreRegion(lattice);
  const [dx, dy] = [(east - west) / side, (north - south) / side];
  const places = cellCentres({ nx: side, ny: side, x0: west + dx / 2, y0: south + dy / 2, dx, dy });
  const heights = places.x.map((x, i) => sampleGrid(surface, x, places.y[i]) + 3 * lattice.dx);
  const columns = [
    ...positionColumns(crs, places),
    { name: 'height', quantity: 'height', values: heights },
  ];
  const stations = { kind: 'table', name: 'flight', crs, columns };
  const { x, y } = cellCentres(lattice);
  const varied = x.map(
    (at, i) => 0.02 + 0.002 * Math.sin(at / (5 * dx)) * Math.cos(y[i] / (3 * dy)),
  );
  const layers = [
    {
      name: 'fill',
      top: { surface },
      density: { type: 'constant', value: 2670 - truth.meanContrast },
    },
    {
      name: 'bedrock',
      top: { surface: { ...surface, values: minus(surface.values, truth.thickness.values) } },
      density: { type: 'constant', value: 2670 },
      susceptibility: { ...surface, quantity: 'susceptibility', values: varied },
    },
  ];
  const model = { kind: 'layers', name: 'truth', crs, layers };
  const random = seededRandom(4);
  const flown = async (settings, noise) => {
    const { field } = (await runTool('forward-layers', { model, stations, ...settings })).outputs;
    const noisy = (column) => ({
      ...column,
      values: column.values.map((v) => v + noise * (5 + random.normal())),
    });
    return {
      ...field,
      columns: field.columns.map((column, i) => (i < 3 ? column : noisy(column))),
    };
  };
  return {
    gradients: await flown({ components: 'g_en,g_uv', bouguerDensity: 2670 }, 1e-9),
    magnetic: await flown({ field: FIELD }, 2e-9),
  };
}
