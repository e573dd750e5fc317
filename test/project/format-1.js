/** What was put into `fixtures/format-1.isogal`. All of it is synthetic. */

const f64 = (...values) => Float64Array.from(values);
const column = (name, quantity, ...values) => ({ name, quantity, values: f64(...values) });

const UTM = { kind: 'epsg', code: 32633 };
const GEOGRAPHIC = { kind: 'geographic' };
const lattice = { nx: 12, ny: 10, x0: 400_000, y0: 5_000_000, dx: 4000, dy: 5000 };

/** Whole metres, deepest off the centre, so that a flipped grid would show. */
const basement = new Float64Array(120).map((_, i) => {
  const [x, y] = [(i % 12) - 5, Math.floor(i / 12) - 4];
  return 100 + Math.round(900 * Math.exp(-(x * x + y * y) / 6));
});

const smallGrid = (name, quantity, ...values) => ({
  kind: 'grid',
  name,
  crs: GEOGRAPHIC,
  lattice: { nx: 3, ny: 2, x0: 179, y0: -20, dx: 1, dy: 0.5 },
  quantity,
  values: f64(...values),
});

/** Two pixels by one. */
const PNG = Uint8Array.from(
  Buffer.from(
    'iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAYAAAD0In+KAAAAEUlEQVR4AWM8oaHxP4FhAQMAEBUDGTtCGpEAAAAASUVORK5CYII=',
    'base64',
  ),
);

/** Each is a layer of its own name, and has the id of its place in this list, from 1. */
export const DATASETS = [
  { kind: 'grid', name: 'Basement', crs: UTM, lattice, quantity: 'depth', values: basement },
  {
    kind: 'table',
    name: 'Wells, Puits 井',
    crs: UTM,
    main: 'depth',
    excluded: Uint8Array.of(0, 0, 1),
    columns: [
      { name: 'well', quantity: 'text', values: ['A-1', '<b>"B"</b>', 'Скважина'] },
      column('easting', 'easting', 420_000, 400_000, 440_000),
      column('northing', 'northing', 5_020_000, 5_000_000, 5_040_000),
      column('depth', 'depth', 1000, 101, NaN),
      { ...column('depth error', 'depth', 10, 5, 20), uncertainty: true },
      { ...column('gamma', 'number', 80, 95.5, 60), unit: 'API' },
    ],
  },
  { ...smallGrid('Free air', 'gravity', 1e-4, -2.5e-4, NaN, 0, 3e-5, 7e-4), height: 10_000 },
  {
    kind: 'table',
    name: 'Profile',
    crs: { kind: 'local' },
    columns: [
      column('distance', 'distance', 0, 500, 1200),
      column('gravity', 'gravity', 1e-5, 3e-5, 2e-5),
    ],
  },
  {
    kind: 'polygons',
    name: 'Sill',
    vertices: f64(200, 100, 900, 150, 600, 400),
    bodies: [
      { name: 'Dolerite', outline: [0, 1, 2], contrast: 250, strike: [800, 1500], free: true },
    ],
    free: ['none', 'depth', 'both'],
    level: 'auto',
  },
  {
    kind: 'density',
    name: 'Compaction',
    law: {
      type: 'exponential',
      surface: smallGrid('At the surface', 'density', 500, 510, 520, 530, 540, 550),
      deep: 80,
      scale: 2500,
    },
  },
  {
    kind: 'overlay',
    name: 'Licence block',
    crs: UTM,
    shapes: [
      {
        type: 'polygon',
        parts: [f64(405e3, 5005e3, 435e3, 5005e3, 420e3, 5040e3, 405e3, 5005e3)],
        properties: { name: 'Block 7', area: 525, open: true, holder: null },
      },
      { type: 'line', parts: [f64(400e3, 5020e3, 444e3, 5020e3)], properties: {} },
      { type: 'point', parts: [f64(410e3, 5010e3)], properties: {} },
    ],
  },
  {
    kind: 'mesh',
    name: 'Ore',
    crs: UTM,
    x: f64(410e3, 411e3, 413e3),
    y: f64(5010e3, 5012e3),
    z: f64(-900, -300, 0),
    quantity: 'density',
    values: f64(0, 650, -40, NaN),
  },
  {
    kind: 'harmonics',
    name: 'Monthly model',
    maxDegree: 2,
    gm: 3.986004415e14,
    radius: 6_378_136.3,
    c: f64(1, 0, 0, -4.8e-4, 1e-10, 2.4e-6),
    s: f64(0, 0, 0, 0, 1e-9, -1.4e-6),
    sigma: { c: f64(0, 0, 0, 1e-11, 1e-12, 2e-12), s: f64(0, 0, 0, 0, 1e-12, 3e-12) },
    span: { start: 1_262_304_000, end: 1_264_982_400 },
    tideSystem: 'zero_tide',
    variations: f64(1, 2, 0, 1e-11, 0, 1_262_304_000, NaN, NaN),
  },
  {
    ...smallGrid('Water', 'thickness', 0.1, 0.2, 0.3, 0, NaN, 0, -0.1, -0.2, -0.3, 0, NaN, 0.05),
    kind: 'series',
    times: [1_262_304_000, 1_264_982_400],
  },
  { kind: 'picture', name: 'Seismic line', bytes: PNG },
];

/** By layer id. Together they use every key of a style. */
export const LOOKS = {
  1: {
    opacity: 0.75,
    style: {
      palette: 'magma',
      reversed: true,
      range: [0, 1200],
      hillShade: true,
      contours: true,
      contourInterval: 250,
    },
  },
  2: { style: { column: 'depth', pointSize: 9, depthsAs: 'wells' } },
  3: { visible: false, style: { diverging: true } },
  5: { style: { profile: 4 } },
  7: { style: { colour: '#aa3377' } },
  8: { style: { volume: 'isosurface', threshold: [300, 650], slices: { x: 411e3, z: -500 } } },
  10: { visible: false, style: { step: 1 } },
  11: { style: { extent: { from: 0, to: 1200, top: 0, bottom: 600 } } },
};

export const VIEW = {
  view: 'map',
  layer: 1,
  run: 2,
  rightTab: 'result',
  expanded: [13],
  theme: 'dark',
};

const scale = {
  palette: 'grey',
  reversed: false,
  min: 100,
  max: 1000,
  quantity: 'depth',
  clipped: [false, true],
  table: new Uint8Array(3 * 256).map((_, i) => Math.floor(i / 3)),
};

const curve = (label, quantity, mark, ...values) => ({
  label,
  quantity,
  mark,
  distance: f64(0, 500, 1200),
  values: f64(...values),
});

export const SNAPSHOTS = [
  {
    kind: 'picture',
    title: 'From the south',
    png: PNG,
    dpi: 1,
    caption: 'Heights are not exaggerated.',
    legends: [{ title: 'Depth in 3D', unit: { symbol: 'km', factor: 1000 }, key: scale }],
  },
  {
    kind: 'section',
    title: 'Across the sill',
    section: {
      span: [0, 1200],
      ends: [],
      plot: { curves: [curve('Observed', 'gravity', 'points', 1e-5, 3e-5, 2e-5)] },
      scenery: {
        pictures: [],
        meshes: [],
        bodies: { model: DATASETS[4], opacity: 1 },
        ghosts: [],
        horizons: [curve('Top of chalk', 'depth', 'line', 450, 500, 480)],
        grounds: [],
        circles: [],
        wells: [
          { name: 'A-1', distance: 100, tops: [{ depth: 460, label: 'Chalk' }], colour: '#336699' },
        ],
        key: [],
      },
    },
  },
  {
    kind: 'chart',
    title: 'A kept chart',
    chart: {
      title: 'Trade-off',
      x: { label: 'Roughness', quantity: 'number', log: true },
      y: { label: 'Misfit', quantity: 'gravity' },
      series: [{ label: 'Trials', mark: 'line', x: [1, 10, 100], y: [3e-5, 1e-5, 5e-6] }],
    },
  },
];

export const LAYOUT = {
  title: 'Synthetic basin',
  subtitle: 'Depth to basement',
  author: 'The Isogal authors',
  date: 'Format 1',
  notes: 'All data are generated.',
  paper: 'A3',
  orientation: 'landscape',
  margin: 12,
  columns: 3,
  panels: [
    {
      type: 'map',
      title: 'Basement map',
      layers: [2, 7, 1],
      projection: 'data',
      scale: 750_000,
      locator: false,
      source: 'A formula',
    },
    { type: 'chart', run: 2, chart: 0 },
    { type: 'snapshot', snapshot: 1, view: 'scene' },
    { type: 'snapshot', snapshot: 2, view: 'section' },
    { type: 'snapshot', snapshot: 3, frame: { x: 0.5, y: 0.55, width: 0.45, height: 0.4 } },
  ],
};
