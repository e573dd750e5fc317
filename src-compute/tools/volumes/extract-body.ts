import { type Threshold, edgesReached, measureBody, within } from '../../../src-common/data/body';
import { usualLevel } from '../../../src-common/data/body-threshold';
import { InputError } from '../../../src-common/data/errors';
import type { Mesh } from '../../../src-common/data/mesh';
import { metric } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Quantity, formatMeasure } from '../../../src-common/data/units';
import { bodyMaps } from '../../processing/volumes/body-maps';
import { connectedParts } from '../../processing/volumes/parts';
import { bodyFigures, bodyTable } from '../../processing/volumes/report';
import { meshModel } from '../kit/mesh-model';
import { choice, dataset, flag, measure } from '../kit/parameters';
import { defineTool } from '../kit/tool';

/** A threshold this small beside the model's extreme was probably meant in g/cm³. */
const SLIGHT = 0.002;

const QUANTITIES: Quantity[] = ['density', 'susceptibility'];

/** Each property has its own threshold, so that a form shows the right unit. */
const thresholdKey = ({ quantity }: Mesh): string =>
  quantity === 'density' ? 'threshold' : 'susceptibility';

export const extractBody = defineTool({
  name: 'extract-body',
  title: 'Extract a body',
  summary:
    'Measures the cells of a density or susceptibility model that pass a threshold, and maps their top, base and thickness.',
  group: 'bodies',
  keywords: 'ore, volume, mass, tonnage, isosurface, 3D',
  manual: 'meshes',
  parameters: {
    model: dataset({
      label: 'Model',
      help: 'A mesh of density contrasts or susceptibilities, or a table with one row a cell.',
      kinds: ['mesh', 'table'],
      quantities: QUANTITIES,
    }),
    threshold: measure({
      label: 'Threshold',
      help: 'The contrast at the edge of the body. By default, half the extreme value of the light or the dense cells, whichever cause the main anomaly.',
      quantity: 'density',
      live: true,
    }).optional(),
    susceptibility: measure({
      label: 'Threshold of susceptibility',
      help: 'The same, for a model of susceptibility.',
      unset: 'only for a magnetic model',
      quantity: 'susceptibility',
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
  suggest({ model }) {
    const mesh = model && meshModel(model, QUANTITIES, 'model');
    return mesh ? { [thresholdKey(mesh)]: Number(usualLevel(mesh).toPrecision(3)) } : {};
  },
  run({ model, threshold, susceptibility, side, parts }, context) {
    const mesh = meshModel(model, QUANTITIES, 'model', context);
    const shown = (value: number): string => formatMeasure(value, mesh.quantity);
    const { count, min, max } = statisticsOf(mesh.values);
    if (count === 0 || (min === 0 && max === 0)) {
      throw new InputError(`"${mesh.name}" holds only zeros or air; choose a model.`, 'model');
    }
    const magnetic = mesh.quantity === 'susceptibility';
    const level = (magnetic ? susceptibility : undefined) ?? threshold ?? usualLevel(mesh);
    context.used(magnetic ? 'threshold' : 'susceptibility', null);
    context.used(thresholdKey(mesh), level);
    const below = side === 'outward' ? level < 0 : side === 'below';
    const range: Threshold = below ? [-Infinity, level] : [level, Infinity];
    const rule = `at or ${below ? 'below' : 'above'} ${shown(level)}`;
    const body = measureBody(mesh, range);
    if (body.cells === 0) {
      throw new InputError(
        `No cell is ${rule}; choose a threshold from ${shown(min)} to ${shown(max)}.`,
        thresholdKey(mesh),
      );
    }
    context.note(`The body is the cells ${rule}. Depths are below sea level.`);
    if (!magnetic && level !== 0 && Math.abs(level) < SLIGHT * Math.max(-min, max)) {
      context.warn(`The threshold is only ${shown(level)}; was it meant in g/cm³?`);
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
        metric('threshold', 'Threshold', level, mesh.quantity),
        ...bodyFigures(mesh, body),
        ...(pieces ? [metric('parts', 'Connected parts', pieces.length)] : []),
      ],
    };
  },
});
