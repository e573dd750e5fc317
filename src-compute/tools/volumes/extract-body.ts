import { type Threshold, edgesReached, measureBody, within } from '../../../src-common/data/body';
import { usualLevel } from '../../../src-common/data/body-threshold';
import { InputError } from '../../../src-common/data/errors';
import type { Mesh } from '../../../src-common/data/mesh';
import { tableToMesh } from '../../../src-common/data/mesh-table';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, requireColumn } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { bodyMaps } from '../../processing/volumes/body-maps';
import { connectedParts } from '../../processing/volumes/parts';
import { bodyFigures, bodyTable } from '../../processing/volumes/report';
import { choice, dataset, flag, measure } from '../kit/parameters';
import { type RunContext, defineTool } from '../kit/tool';

/** A threshold this small beside the model's extreme was probably meant in g/cm³. */
const SLIGHT = 0.002;

const density = (value: number): string => formatMeasure(value, 'density');

function meshOf(model: Mesh | Table, context?: RunContext): Mesh {
  if (model.kind === 'mesh') {
    if (model.quantity === 'density') return model;
    throw new InputError(`"${model.name}" does not hold densities; choose one that does.`, 'model');
  }
  const { mesh, exact } = tableToMesh(model, requireColumn(model, 'density'));
  if (!exact) {
    context?.warn(
      `"${model.name}" gives only the centres of unequal cells, so their sizes are estimated; use a .den file for exact figures.`,
    );
  }
  return mesh;
}

export const extractBody = defineTool({
  name: 'extract-body',
  title: 'Extract a body',
  summary:
    'Measures the cells of a density model that pass a threshold, and maps their top, base and thickness.',
  group: 'bodies',
  keywords: 'ore, volume, mass, tonnage, isosurface, 3D',
  manual: 'meshes',
  parameters: {
    model: dataset({
      label: 'Density model',
      help: 'A mesh of contrasts, or a table with one row a cell.',
      kinds: ['mesh', 'table'],
      quantities: ['density'],
    }),
    threshold: measure({
      label: 'Threshold',
      help: 'The contrast at the edge of the body. By default, half the extreme value of the light or the dense cells, whichever cause the main anomaly.',
      quantity: 'density',
      live: true,
    }).optional(),
    side: choice({
      label: 'The body is',
      help: 'Which side of the threshold counts.',
      options: {
        outward: 'Further from zero than the threshold',
        above: 'Above the threshold',
        below: 'Below the threshold',
      },
      advanced: true,
    }).default('outward'),
    parts: flag({
      label: 'List its parts',
      help: 'Also measures each connected part on its own, largest first.',
    }),
  },
  outputs: {
    top: { label: 'Depth to top' },
    base: { label: 'Depth to base' },
    thickness: { label: 'Thickness' },
    body: { label: 'The body at its mean contrast' },
    parts: { label: 'Connected parts', listed: true },
  },
  suggest: ({ model }) =>
    model ? { threshold: Number(usualLevel(meshOf(model)).toPrecision(3)) } : {},
  run({ model, threshold, side, parts }, context) {
    const mesh = meshOf(model, context);
    const { count, min, max } = statisticsOf(mesh.values);
    if (count === 0 || (min === 0 && max === 0)) {
      throw new InputError(`"${mesh.name}" holds only zeros or air; choose a model.`, 'model');
    }
    const level = threshold ?? usualLevel(mesh);
    context.used('threshold', level);
    const below = side === 'outward' ? level < 0 : side === 'below';
    const range: Threshold = below ? [-Infinity, level] : [level, Infinity];
    const rule = `at or ${below ? 'below' : 'above'} ${density(level)}`;
    const body = measureBody(mesh, range);
    if (body.cells === 0) {
      throw new InputError(
        `No cell is ${rule}; choose a threshold from ${density(min)} to ${density(max)}.`,
        'threshold',
      );
    }
    context.note(`The body is the cells ${rule}. Depths are below sea level.`);
    if (level !== 0 && Math.abs(level) < SLIGHT * Math.max(-min, max)) {
      context.warn(`The threshold is only ${density(level)}; was it meant in g/cm³?`);
    }
    const edges = edgesReached(mesh, range).join(' and ');
    if (edges) context.warn(`The body reaches the ${edges} of the mesh, and may go on beyond it.`);
    const mean = body.mass / body.volume;
    const values = mesh.values.map((v) => (within(range, v) ? mean : Number.isNaN(v) ? v : 0));
    const pieces = parts ? connectedParts(mesh, range) : undefined;
    return {
      outputs: {
        ...bodyMaps(mesh, range),
        body: { ...mesh, name: 'Body', values },
        parts: pieces && bodyTable(mesh, 'Parts of the body', pieces),
      },
      figures: [
        metric('threshold', 'Threshold', level, 'density'),
        ...bodyFigures(mesh, body),
        ...(pieces ? [metric('parts', 'Connected parts', pieces.length)] : []),
      ],
    };
  },
});
