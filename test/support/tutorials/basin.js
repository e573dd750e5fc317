/** The made-up half-graben of docs/tutorial-basin.md, as the files that a user would have. */
import { MGAL } from '../../../src-common/data/constants';
import { simplify } from '../../../src-common/graphics/runs';
import { syntheticBasin } from '../../../src-compute/examples/basin/synthetic';
import { csvOf } from './files.js';

const UTM_33S = { kind: 'epsg', code: 32733 };

export const tutorialBasin = () =>
  syntheticBasin({
    family: 'half-graben',
    size: 16_000,
    seed: 1,
    centre: { crs: UTM_33S, x: 648_000, y: 7_306_000 },
  });

/** `cells` holds, by column, what turns a value into its text. */
function csvOfTable({ columns }, header, cells) {
  const chosen = Object.entries(cells).map(([name, text]) =>
    Array.from(columns.find((column) => column.name === name).values, (value) => text(value)),
  );
  return csvOf(
    header,
    chosen[0].map((_, row) => chosen.map((column) => column[row])),
  );
}

/** To the ten metres or so that a geological map is good for. */
function generalised(overlay) {
  const coarse = (part) => Float64Array.from(simplify(part, 10), Math.round);
  const shapes = overlay.shapes.map((shape) => ({ ...shape, parts: shape.parts.map(coarse) }));
  return { ...overlay, shapes };
}

export function basinFiles() {
  const { gravity, surface, outcrop, wells, faults } = tutorialBasin().inputs;
  const place = { easting: Math.round, northing: Math.round };
  const mgal = (value) => Number((value / MGAL).toFixed(3));
  return {
    'synthetic-stations.csv': csvOfTable(
      gravity,
      'station,easting_m,northing_m,height_m,bouguer_mgal,sigma_mgal',
      { station: String, ...place, height: (h) => h.toFixed(1), bouguer: mgal, sigma: mgal },
    ),
    'synthetic-wells.csv': csvOfTable(
      wells,
      'well,easting_m,northing_m,depth_below_ground_m,reached_bedrock',
      { well: String, ...place, depth_below_ground: String, reached_bedrock: String },
    ),
    'synthetic-ground.tif': {
      ...surface,
      values: surface.values.map((h) => Math.round(4 * h) / 4),
    },
    'synthetic-outcrop.geojson': generalised(outcrop),
    'synthetic-fault.geojson': generalised(faults),
  };
}
