/** The chosen functions as a table. A kernel has a position and a width; a polynomial, a degree and an order. */
import { type Atom, type Term, kernelAt, peakOf } from '../../inverse/pursuit/functions';
import { GEOGRAPHIC, LOCAL } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import {
  type NumberColumn,
  type Table,
  isNumeric,
  positionColumns,
} from '../../../src-common/data/table';

/** The centres are plain numbers here, because a map's table loses its rows without a position. */
const NAMES = [
  'centreLongitude',
  'centreLatitude',
  'localisation',
  'degree',
  'order',
  'coefficient',
] as const;

type Name = (typeof NAMES)[number];
type Row = Record<Name, number>;

/** Each polynomial's field is stored, and there are (n + 1)² of them. */
export const MAX_DEGREE = 20;

function rowOf({ atom, coefficient }: Term): Partial<Row> {
  if ('degree' in atom) return { ...atom, coefficient };
  return {
    centreLongitude: atom.longitude,
    centreLatitude: atom.latitude,
    localisation: atom.h,
    coefficient,
  };
}

export function termsTable(terms: Term[]): Table {
  const rows = terms.map(rowOf);
  const columns = NAMES.map((name): NumberColumn => {
    const values = Float64Array.from(rows, (row) => row[name] ?? NaN);
    return { name, quantity: name === 'coefficient' ? 'density' : 'number', values };
  });
  return { kind: 'table', name: 'Chosen functions', crs: LOCAL, columns, main: 'coefficient' };
}

/** The kernels' centres for the map, each with the density that its kernel adds there. */
export function centresTable(terms: Term[]): Table {
  const kernels = terms.flatMap(({ atom, coefficient }) =>
    'h' in atom ? { ...atom, peak: coefficient * peakOf(atom) } : [],
  );
  const [x, y, widths, peaks] = (['longitude', 'latitude', 'h', 'peak'] as const).map((key) =>
    Float64Array.from(kernels, (kernel) => kernel[key]),
  );
  const columns: NumberColumn[] = [
    ...positionColumns(GEOGRAPHIC, { x, y }),
    { name: 'localisation', quantity: 'number', values: widths },
    { name: 'density', quantity: 'density', values: peaks },
  ];
  return { kind: 'table', name: 'Chosen centres', crs: GEOGRAPHIC, columns, main: 'density' };
}

function atomOf(row: Row): Atom | undefined {
  const { centreLongitude: longitude, centreLatitude: latitude, localisation, degree, order } = row;
  if (localisation > 0 && localisation < 1 && Math.abs(latitude) <= 90) {
    return Number.isFinite(longitude) ? kernelAt(localisation, longitude, latitude) : undefined;
  }
  const whole = Number.isInteger(degree) && Number.isInteger(order);
  return whole && Math.abs(order) <= degree && degree <= MAX_DEGREE ? { degree, order } : undefined;
}

export function termsFrom({ name, columns }: Table): Term[] {
  const valuesOf = (wanted: Name): Float64Array | undefined =>
    columns.filter(isNumeric).find((column) => column.name === wanted)?.values;
  const [found, coefficients] = [NAMES.map(valuesOf), valuesOf('coefficient')];
  if (!coefficients) {
    throw new InputError(
      `"${name}" has no column of coefficients; give the chosen functions of an earlier pursuit.`,
      'refine',
    );
  }
  return Array.from(coefficients, (coefficient, i) => {
    const row = Object.fromEntries(NAMES.map((each, k) => [each, found[k]?.[i] ?? NaN]));
    const atom = atomOf(row as Row);
    if (atom && Number.isFinite(coefficient)) return { atom, coefficient };
    throw new InputError(
      `Row ${i + 1} of "${name}" needs a coefficient, with a position and a localisation below 1 or with a degree and an order; mend or remove it.`,
      'refine',
    );
  });
}
