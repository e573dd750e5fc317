import AudioLines from '@lucide/svelte/icons/audio-lines';
import Box from '@lucide/svelte/icons/box';
import Scatter from '@lucide/svelte/icons/chart-scatter';
import Globe from '@lucide/svelte/icons/globe';
import GridIcon from '@lucide/svelte/icons/grid-3x3';
import Image from '@lucide/svelte/icons/image';
import Layers from '@lucide/svelte/icons/layers';
import Pentagon from '@lucide/svelte/icons/pentagon';
import Shapes from '@lucide/svelte/icons/shapes';
import type { Component } from 'svelte';
import { GEOGRAPHIC, crsLabel, sameCrs } from '../../src-common/data/crs';
import type { DatasetKind, DatasetSummary, ValueSummary } from '../../src-common/data/dataset';
import { centreRegion } from '../../src-common/data/lattice';
import { axisQuantities } from '../../src-common/data/table';
import { STAGE_NAMES } from '../../src-common/data/stage';
import { formatMeasure, quantityLabel } from '../../src-common/data/units';
import type { Icon } from '../ui/command';
import { counted, formatRange } from '../../src-common/data/format';
import type { ShownLayer } from '../views/view';
import DensityProfile from './DensityProfile.svelte';
import GridStyle from './GridStyle.svelte';
import LayeredStyle from './LayeredStyle.svelte';
import MeshStyle from './MeshStyle.svelte';
import OverlayStyle from './OverlayStyle.svelte';
import PictureStyle from './PictureStyle.svelte';
import SeriesStyle from './SeriesStyle.svelte';
import ShowSection from './ShowSection.svelte';
import StationStyle from './StationStyle.svelte';

type Fact = [label: string, value: string];

interface Kind<Summary> {
  label: string;
  icon: Icon;
  /** Its part of the properties panel. */
  properties?: Component<{ shown: ShownLayer }>;
  /** Its controls are used all the time, so they come before its facts. */
  factsLast?: boolean;
  facts(summary: Summary): Fact[];
}

function valueFacts({ quantity, unit, min, max, blanks }: ValueSummary): Fact[] {
  const range = min === null || max === null ? 'all blank' : formatRange(min, max, quantity, unit);
  return [[quantityLabel(quantity), range + (blanks ? `, ${counted(blanks, 'blank')}` : '')]];
}

/** All that the window knows of each kind of dataset. */
const KINDS: { [K in DatasetKind]: Kind<Extract<DatasetSummary, { kind: K }>> } = {
  grid: {
    label: 'Grid',
    icon: GridIcon,
    properties: GridStyle,
    facts(grid) {
      const { nx, ny, dx, dy } = grid.lattice;
      const steps = [dx, dy].map((step) =>
        formatMeasure(step, grid.crs?.kind === 'geographic' ? 'angle' : 'length'),
      );
      const level: Fact[] =
        grid.height === undefined ? [] : [['At height', formatMeasure(grid.height, 'height')]];
      const stage: Fact[] = grid.stage ? [['Stage', STAGE_NAMES[grid.stage]]] : [];
      return [
        ['Grid', `${nx} × ${ny} cells of ${[...new Set(steps)].join(' × ')}`],
        ...valueFacts(grid),
        ...stage,
        ...level,
      ];
    },
  },
  table: {
    label: 'Survey or table',
    icon: Scatter,
    properties: StationStyle,
    facts({ rows, excluded, columns, main, region }) {
      const column = columns.find(({ name }) => name === main);
      const off = excluded ? `, ${excluded.toLocaleString('en')} switched off` : '';
      return [
        ['Table', counted(rows, region ? 'station' : 'row') + off],
        ...(column && column.quantity !== 'text' ? valueFacts(column) : []),
      ];
    },
  },
  density: {
    label: 'Density model',
    icon: Layers,
    properties: DensityProfile,
    facts: ({ law, lateral }) => [
      ['With depth', law],
      ['Sideways', lateral ? 'varies' : 'the same everywhere'],
    ],
  },
  overlay: {
    label: 'Overlay',
    icon: Shapes,
    properties: OverlayStyle,
    facts: ({ shapes }) => [['Overlay', counted(shapes, 'shape')]],
  },
  mesh: {
    label: 'Mesh',
    icon: Box,
    properties: MeshStyle,
    factsLast: true,
    facts: (mesh) => [
      [
        'Mesh',
        `${(mesh.profile ? [mesh.nx, mesh.nz] : [mesh.nx, mesh.ny, mesh.nz]).join(' × ')} cells`,
      ],
      ...valueFacts({ ...mesh, blanks: 0 }),
      ['Height', formatRange(mesh.bottom, mesh.top, 'height')],
    ],
  },
  harmonics: {
    label: 'Spherical-harmonic model',
    icon: Globe,
    facts: ({ maxDegree }) => [['To degree', String(maxDegree)]],
  },
  series: {
    label: 'Series of grids',
    icon: Layers,
    properties: SeriesStyle,
    facts: (series) => [['Series', counted(series.times.length, 'grid')], ...valueFacts(series)],
  },
  layers: {
    label: 'Layered model',
    icon: Layers,
    properties: LayeredStyle,
    factsLast: true,
    facts: ({ layers }) => [['Layers', layers.map(({ name }) => name).join(', ')]],
  },
  picture: { label: 'Image', icon: Image, properties: PictureStyle, facts: () => [] },
  backdrop: {
    label: 'Backdrop',
    icon: Image,
    properties: PictureStyle,
    facts: ({ width, height }) => [['Backdrop', `${width} × ${height} pixels`]],
  },
  seismic: {
    label: 'Seismic line',
    icon: AudioLines,
    properties: ShowSection,
    facts: ({ traces, samples, domain }) => [
      ['Line', `${counted(traces, 'trace')} of ${counted(samples, 'sample')}`],
      ['Samples in', domain === 'time' ? 'two-way time' : 'depth'],
    ],
  },
  polygons: {
    label: 'Polygon model',
    icon: Pentagon,
    properties: ShowSection,
    facts: ({ bodies, vertices }) => [
      ['Bodies', String(bodies)],
      ['Vertices', String(vertices)],
    ],
  },
};

export function kindOf({ kind }: DatasetSummary): Kind<DatasetSummary> {
  return KINDS[kind];
}

/** Size, range and extent, ready to print. A grid's extent is that of its cell centres. */
export function factsOf(summary: DatasetSummary): Fact[] {
  const own = kindOf(summary).facts(summary);
  const region = summary.kind === 'grid' ? centreRegion(summary.lattice) : summary.region;
  if (!summary.crs || !region) return own;
  const [x, y] = axisQuantities(summary.crs);
  return [
    ...own,
    [quantityLabel(x), formatRange(region.west, region.east, x)],
    [quantityLabel(y), formatRange(region.south, region.north, y)],
    ...(sameCrs(summary.crs, GEOGRAPHIC) ? [] : [['System', crsLabel(summary.crs)] as Fact]),
  ];
}
