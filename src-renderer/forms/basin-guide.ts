/** Which layers serve "Map a basin", what they hold, and what is still worth fetching. */
import type { DatasetSummary } from '../../src-common/data/dataset';
import { messageOf } from '../../src-common/data/errors';
import { counted } from '../../src-common/data/format';
import { hasColumn } from '../../src-common/data/section/kinds';
import { rowCount } from '../../src-common/data/table';
import { namesWells } from '../../src-common/data/well-columns';
import { type Well, readWells } from '../../src-common/data/wells';
import type { Layer } from '../../src-main/api/types';
import { app } from '../state/app.svelte';
import { datasetById } from '../state/datasets';
import type { Chosen, Guide } from './guide';

/** With fewer wells to bedrock than this, one bad log could set the contrast. */
const ENOUGH_WELLS = 3;

/** Any polygons could be taken for outcrop and any lines for faults, so only their names propose them. */
const NAMES: Partial<Record<string, RegExp>> = {
  surface: /ground|terrain|topo|surface|elevation|srtm|lidar|(?<![a-z])d[est]m(?![a-z])/i,
  outcrop: /outcrop|bedrock|exposure/i,
  faults: /fault/i,
  wells: /well|bore|drill|hole|pick/i,
};

const isProfile = (chosen: Chosen): boolean =>
  hasColumn(app.summaryOf(chosen('gravity')), 'distance');

function listsWells(summary: DatasetSummary): boolean {
  if (summary.kind !== 'table' || hasColumn(summary, 'gravity')) return false;
  return namesWells(summary.columns) || hasColumn(summary, 'depth');
}

function suits(key: string, summary: DatasetSummary, chosen: Chosen): boolean {
  if (key === 'wells') return summary.kind === 'table' && !hasColumn(summary, 'gravity');
  if (key !== 'surface') return true;
  return isProfile(chosen)
    ? hasColumn(summary, 'distance') && !hasColumn(summary, 'gravity') && !listsWells(summary)
    : summary.kind === 'grid';
}

function plainlyHolds(key: string, layer: Layer): boolean {
  const summary = app.summaryOf(layer);
  if (!summary) return false;
  if (key === 'gravity') return summary.kind === 'table' && hasColumn(summary, 'gravity');
  if (key === 'wells') return !layer.source && listsWells(summary);
  const named = !!NAMES[key]?.test(layer.name);
  if (key !== 'surface') return named;
  if (summary.kind !== 'grid') return hasColumn(summary, 'height');
  // A terrain grid seldom states what it holds.
  return summary.quantity === 'height' || (summary.quantity === 'number' && named);
}

function propose(key: string, layers: Layer[]): Layer | undefined {
  const plain = layers.filter((layer) => plainlyHolds(key, layer));
  const named = plain.filter(({ name }) => NAMES[key]?.test(name));
  return [plain, named].find(({ length }) => length === 1)?.[0];
}

/** The wells that are chosen, or why they cannot be read; nothing until they have arrived. */
function wellsIn(chosen: Chosen): Well[] | string | undefined {
  const input = chosen('wells');
  const table = input && datasetById(input.dataset);
  try {
    return table?.kind === 'table' ? readWells(table).wells : undefined;
  } catch (error) {
    return messageOf(error);
  }
}

function describeWells(wells: Well[]): string {
  const reached = wells.filter((well) => well.reached).length;
  const stopped = wells.length - reached;
  return `${reached} reached bedrock${stopped ? `, ${stopped} stopped in fill` : ''}`;
}

function describe(key: string, chosen: Chosen): string | undefined {
  const input = chosen(key);
  const dataset =
    input && ['gravity', 'outcrop', 'faults'].includes(key) && datasetById(input.dataset);
  const wells = key === 'wells' ? wellsIn(chosen) : undefined;
  if (wells) return typeof wells === 'string' ? wells : describeWells(wells);
  if (!dataset) return undefined;
  if (dataset.kind === 'overlay') {
    const type = key === 'outcrop' ? 'polygon' : 'line';
    return counted(dataset.shapes.filter((shape) => shape.type === type).length, type);
  }
  if (dataset.kind !== 'table') return undefined;
  const errors = dataset.columns.some((c) => c.quantity === 'gravity' && c.uncertainty);
  const along = isProfile(chosen) ? ' along a profile' : '';
  return `${counted(rowCount(dataset), 'station')}${along}, ${errors ? 'with' : 'without'} errors`;
}

function advise(chosen: Chosen): string {
  if (!chosen('gravity')) {
    return 'Start with the stations’ Bouguer anomalies. Bring a terrain grid, outcrop polygons and a list of wells too, if you have them.';
  }
  const wells = wellsIn(chosen);
  const reached = Array.isArray(wells) ? wells.filter((well) => well.reached).length : 0;
  if (!chosen('outcrop') && !isProfile(chosen)) {
    return 'Outcrop would help most: it tells the regional field from the basin’s. Import polygons, or draw the rim.';
  }
  if (reached === 0) {
    return 'A well to bedrock, or a seismic pick, would help most: without one, the depths rest on your contrast alone.';
  }
  if (!chosen('surface')) {
    return 'The ground would help most: without it, its height is interpolated between the stations.';
  }
  if (reached < ENOUGH_WELLS) {
    return 'More wells to bedrock would help most: they check one another and show how the fill compacts.';
  }
  return chosen('faults') || isProfile(chosen)
    ? 'Nothing is missing. The result shows where one more well would help most.'
    : 'Nothing is missing. If a fault bounds the basin, add its trace so that the floor can step.';
}

export const basinGuide: Guide = {
  suits,
  propose,
  describe,
  advise,
};
