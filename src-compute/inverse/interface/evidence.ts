import { cellSize } from '../../../src-common/data/lattice';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { minus } from '../../numerics/vectors';
import {
  type Evidence,
  type FitEvidence,
  ROCK_CONTRASTS,
  type RangeEvidence,
} from '../core/verdict';
import { contrastsAlong } from './modes';
import { type Inversion, type Iterate, unweighted } from './problem';

/** Depths in metres that the surfaces of the crust do not pass. The deepest Moho is under Tibet. */
const DEEPEST = { basin: 25_000, moho: 95_000 };

/** A reference in this range of depths is the Moho; above it a basin's top, and below it the mantle's own. */
const MOHO_REFERENCE = { min: 8000, max: 60_000 };

/** A reference below this lies under all salt, whose base is a fall in density. */
const LOWER_CRUST = 20_000;

/** A model under this many times as wide as it is deep owes much to what is assumed beyond it. */
const MIN_WIDTH = 2;

/** What the verdict asks of an interface. Its `depths` are blank where there are no data. */
export function interfaceEvidence(
  problem: Inversion,
  { depths, predicted }: Iterate,
  survey: Omit<FitEvidence, 'values' | 'residual' | 'errors'>,
): Required<Pick<Evidence, 'fit' | 'ranges' | 'limits' | 'findings'>> {
  const { frame, observed, reference, noise, weights, lower, upper } = problem;
  const { count, mean } = statisticsOf(depths);
  const level = statisticsOf(reference).mean;
  const basin = level < MOHO_REFERENCE.min;
  const ranges: RangeEvidence[] = [];
  if (level <= MOHO_REFERENCE.max) {
    const what = basin ? 'The depth of the basement' : 'The depth of the Moho or the crustal layer';
    // Relief that reaches the lower crust from the surface is a Moho measured from there.
    const deepest = basin && mean < MOHO_REFERENCE.min ? DEEPEST.basin : DEEPEST.moho;
    ranges.push({ what, quantity: 'depth', values: depths, plausible: [-Infinity, deepest] });
  }
  const contrasts = survey.quantity === 'gravity' ? contrastsAlong(problem, reference) : [];
  ranges.push({
    what: 'The density contrast',
    quantity: 'density',
    values: contrasts,
    plausible: ROCK_CONTRASTS,
  });
  // A basin's floor rests on the surface wherever there is no basin, which is no fault.
  const held = depths.filter(
    (depth, cell) => depth !== reference[cell] && (depth <= lower[cell] || depth >= upper[cell]),
  );
  const { width, height } = cellSize(frame);
  const { nx, ny } = frame.lattice;
  const side = Math.min(nx * width, ny > 1 ? ny * height : Infinity);
  return {
    fit: {
      ...survey,
      values: unweighted(problem, observed),
      residual: unweighted(problem, minus(observed, predicted)),
      errors: noise && weights ? weights.map((weight) => noise / weight) : noise,
      advice: 'Check the sign of the contrast, and that the regional field was removed.',
    },
    ranges,
    limits: [
      {
        share: held.length / count,
        what: 'the cells are held at a depth limit, so the data there are not fitted; try another reference depth or a larger contrast',
        tolerated: 0,
      },
    ],
    findings: [
      level >= LOWER_CRUST &&
        level <= MOHO_REFERENCE.max &&
        statisticsOf(contrasts).mean < 0 && {
          grade: 'doubtful',
          reason:
            'The contrast is negative, which turns a Moho upside down: it is the density below minus that above, and the mantle is the denser.',
        },
      side < MIN_WIDTH * (mean + problem.height) && {
        grade: 'doubtful',
        reason: `The data span only ${formatMeasure(side, 'length', 2)} over an interface ${formatMeasure(mean + problem.height, 'length', 2)} below them, so its depth rests on what is assumed beyond their edges.`,
      },
    ],
  };
}
