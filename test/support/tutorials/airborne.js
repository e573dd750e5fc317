/** The made-up survey of docs/tutorial-airborne.md, as a contractor would deliver it. */
import { gzipSync } from 'node:zlib';
import { makeGrid } from '../../../src-common/data/grid';
import { airborneSurvey } from '../../../src-compute/examples/airborne/survey';
import { csvOf } from './files.js';

const cellOf = (quantity, value) => {
  if (quantity === 'time') return new Date(1000 * value).toISOString().replace('.000', '');
  return ['magnetic', 'gradient'].includes(quantity) ? (value * 1e9).toFixed(1) : value;
};

function csvFrom(header, { columns }) {
  const rowOf = (_, row) => columns.map(({ quantity, values }) => cellOf(quantity, values[row]));
  return csvOf(header, Array.from(columns[0].values, rowOf));
}

export async function airborneFiles() {
  const { magnetic, base, gradients } = await airborneSurvey();
  const places = 'line,easting (m EPSG:32750),northing_m,height_m';
  const lattice = { nx: 15, ny: 15, x0: 496_500, y0: 7_598_500, dx: 500, dy: 500 };
  const plain = makeGrid({ crs: magnetic.crs, lattice }, 'Plain', 'height', new Float64Array(225));
  return {
    'synthetic-plain.tif': plain,
    'synthetic-magnetics.csv.gz': gzipSync(csvFrom(`${places},time,total_field_nt`, magnetic)),
    'synthetic-base.csv': csvFrom('time,total_field_nt', base),
    'synthetic-gradients.csv': csvFrom(`${places},GNE_eotvos,GUV_eotvos`, gradients),
  };
}
