import { InputError } from '../../../src-common/data/errors';
import { type Grid, sampleGrid } from '../../../src-common/data/grid';
import { cellSize } from '../../../src-common/data/lattice';
import { type SolidMesh, isSolid } from '../../../src-common/data/isosurface';
import type { Mesh } from '../../../src-common/data/mesh';
import { endsOf, traceOf } from '../../../src-common/data/section/trace';
import { cutFault, mapSlice } from '../../../src-common/graphics/mesh-cuts';
import { cutMesh } from '../../../src-common/graphics/section/cut';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type NumberColumn, positionColumns } from '../../../src-common/data/table';
import { spacingInMetres } from '../../processing/editing/frames';
import { pointsAlong } from '../../processing/editing/line';
import { along } from '../kit/charts';
import { valuesChart } from '../kit/grid-profiles';
import { dataset, measure, path, spacing } from '../kit/parameters';
import { type RunOutcome, defineTool } from '../kit/tool';
import { columnFrom, rangeFigures, rounded } from '../kit/grids';

function solid(mesh: Mesh): SolidMesh {
  if (isSolid(mesh)) return mesh;
  throw new InputError(`"${mesh.name}" lies under a profile, so it is a section already.`, 'grid');
}

function sliceOf(mesh: SolidMesh, height: number): Grid {
  const fault = cutFault(mesh, 'z', height);
  if (fault) throw new InputError(fault, 'height');
  return { ...mapSlice(mesh, { slices: { z: height } }).grid, height };
}

const missed = (name: string): InputError =>
  new InputError(
    `The line crosses no value of "${name}"; give it in the grid's coordinates, x before y.`,
    'line',
  );

async function sectionOf(mesh: SolidMesh, line: number[]): Promise<RunOutcome<'profile'>> {
  const trace = traceOf(mesh.crs, Float64Array.from(line));
  if (!trace) throw new InputError('The line has no length.', 'line');
  const section = { ...(await cutMesh(mesh, trace)), name: `${mesh.name} section` };
  if (section.values.every(Number.isNaN)) throw missed(mesh.name);
  return {
    outputs: { profile: section },
    figures: [metric('length', 'Length', endsOf(trace)[1], 'length'), ...rangeFigures(section)],
  };
}

export const sampleLine = defineTool({
  name: 'sample-line',
  title: 'Sample along a line',
  summary: 'Samples a grid at even steps along a line, or cuts the section of a mesh under it.',
  group: 'grid',
  keywords: 'profile, transect, section, track, mesh, slice',
  manual: 'grid-editing',
  parameters: {
    grid: dataset({
      label: 'Grid',
      help: 'The grid to sample, or the 3D mesh to cut.',
      kinds: ['grid', 'mesh'],
    }),
    line: path({
      label: 'Line',
      help: "Two or more x,y points in the grid's coordinates. Geographic ones are joined by great circles.",
    }),
    step: spacing({
      label: 'Step',
      help: 'The distance between samples. Left out, about one cell.',
    }).optional(),
    height: measure({
      label: 'Height in a mesh',
      help: 'Samples a mesh at this height above sea level. Left out, the result is its whole section.',
      quantity: 'height',
    }).optional(),
  },
  outputs: { profile: { label: 'Profile' } },
  async run({ grid: source, line, step, height: level }, context) {
    if (source.kind === 'mesh' && level === undefined) {
      if (step) context.note('The section keeps the cells of the mesh, so the step has no effect.');
      return sectionOf(solid(source), line);
    }
    if (source.kind === 'grid' && level !== undefined) {
      throw new InputError(
        `"${source.name}" is a grid, which has no levels; leave the height out.`,
        'height',
      );
    }
    const grid = source.kind === 'mesh' ? sliceOf(solid(source), level ?? NaN) : source;
    const { crs, quantity, height } = grid;
    const metres = step
      ? spacingInMetres(step, crs, 'step')
      : rounded(Math.min(...Object.values(cellSize(grid))));
    context.used('step', step ?? { value: metres, unit: 'm' });
    const { distances, ...places } = pointsAlong(line, crs, metres);
    const column = columnFrom(
      grid,
      places.x.map((x, i) => sampleGrid(grid, x, places.y[i])),
    );
    const missing = distances.length - statisticsOf(column.values).count;
    if (missing === distances.length) throw missed(grid.name);
    if (missing)
      context.warn(`Samples outside the grid or in its blanks: ${missing} of ${distances.length}.`);
    const columns: NumberColumn[] = [
      { name: 'distance', quantity: 'distance', values: distances },
      ...positionColumns(crs, places),
    ];
    if (height !== undefined && quantity !== 'height') {
      columns.push({ name: 'height', quantity: 'height', values: distances.map(() => height) });
    }
    const name = `${grid.name} profile`;
    return {
      outputs: {
        profile: { kind: 'table', name, crs, columns: [...columns, column], main: column.name },
      },
      figures: [
        metric('length', 'Length', distances[distances.length - 1], 'length'),
        metric('samples', 'Samples', distances.length),
        ...rangeFigures(column),
      ],
      charts: [valuesChart(name, grid, [along(grid.name, 'line', distances, column.values)])],
    };
  },
});
