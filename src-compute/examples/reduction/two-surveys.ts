import { MGAL } from '../../../src-common/data/constants';
import { LOCAL } from '../../../src-common/data/crs';
import { type Table, positionColumns } from '../../../src-common/data/table';
import { seededRandom } from '../../numerics/random';
import type { Example } from '../example';

const SHARED = 20;
const NOISE = 0.1 * MGAL;
/** About what parts the Potsdam datum from IGSN 71. */
const OLD_DATUM = 14 * MGAL;
const BLUNDER = 5 * MGAL;

const anomaly = (x: number, y: number): number =>
  -18 * MGAL * Math.exp(-(((x - 9000) / 5000) ** 2) - ((y - 5000) / 3000) ** 2);

function surveys(): Table[] {
  const random = seededRandom(11);
  const scatter = (count: number, west: number, width: number): number[][] =>
    Array.from({ length: count }, () => [
      west + width * random.uniform(),
      10_000 * random.uniform(),
    ]);
  const shared = scatter(SHARED, 8000, 2000);
  const survey = (
    name: string,
    column: string,
    own: number[][],
    error: (row: number) => number,
  ): Table => {
    const places = [...shared, ...own];
    const [x, y] = [0, 1].map((axis) => Float64Array.from(places, (place) => place[axis]));
    const values = x.map(
      (east, row) => anomaly(east, y[row]) + error(row) + NOISE * random.normal(),
    );
    const columns = [
      ...positionColumns(LOCAL, { x, y }),
      { name: column, quantity: 'gravity' as const, values },
    ];
    return { kind: 'table', name: `${name} (synthetic)`, crs: LOCAL, columns, main: column };
  };
  return [
    survey('New survey', 'bouguer', scatter(300, 0, 10_000), () => 0),
    survey(
      'Old survey',
      'CBA',
      scatter(120, 8000, 12_000),
      (row) => OLD_DATUM + (row ? 0 : BLUNDER),
    ),
  ];
}

export const twoSurveysExample: Example = {
  name: 'two-surveys',
  title: 'An old survey joined to a new one',
  summary: 'Synthetic surveys on datums 14 mGal apart, with 20 shared stations, one of them wrong.',
  async run(context) {
    const [recent, old] = surveys().map((table) => context.keep(table));
    const { figures } = await context.run(
      'merge-surveys',
      {},
      { 'surveys.0': recent, 'surveys.1': old },
    );
    const truths: Partial<Record<string, number>> = {
      repeats: SHARED,
      conflicts: 1,
      shift2: -OLD_DATUM,
      shift2Error: NOISE * Math.sqrt(2 / (SHARED - 1)),
    };
    return figures
      .filter(({ key }) => key in truths)
      .map((figure) => ({ ...figure, truth: truths[figure.key] }));
  },
};
