import { InputError } from '../../../src-common/data/errors';
import { dot } from '../../numerics/dense';
import { times } from '../../numerics/vectors';
import { type BodyData, radiusOf, searchBodies } from '../bodies/bodies';
import type { Centre } from '../bodies/sources';
import type { SearchSpace } from '../bodies/search-space';
import type { Contrast } from './domain';
import { type Ball, type Start, ellipseStart } from './starts';

/** The ellipse takes its proportions from this many bodies, fitted to this many stations, at most. */
const SEEDS = { bodies: 4, stations: 600 };

/** Where the contrast fades or turns, a body is sized as if it had this share of its greatest. */
const MIN_CONTRAST_SHARE = 0.25;

/** The strongest contrast of a sign under a place, down to twice its depth; zero if there is none. */
function strongest(contrast: Contrast, centre: Centre, ground: number, sign: number): number {
  const cover = ground - centre[centre.length - 1];
  const heights = Array.from({ length: 21 }, (_, k) => ground - (k * cover) / 10);
  return Math.max(0, ...heights.map((height) => sign * contrast(centre.with(-1, height))));
}

/** An ellipse where a few spheres or cylinders would explain the data. */
export function ellipseFromData(
  survey: Omit<BodyData, 'sign' | 'regional'>,
  layout: SearchSpace,
  contrast: Contrast,
): Start {
  const { stations, values, weights } = survey;
  const modulus = survey.component === 'g_modulus';
  const sign = dot(times(values, weights), weights) < 0 ? -1 : 1;
  const { fit } = searchBodies({ ...survey, sign, regional: 'none' }, layout, {
    strategy: 'fast',
    maxCount: SEEDS.bodies,
    count: modulus ? 1 : undefined,
    searched: SEEDS.stations,
  });
  if (fit.centres.length === 0) {
    throw new InputError('No anomaly stands out from the noise in the data.', 'gravity');
  }
  const balls = fit.centres.map((centre, i): Ball => {
    const signs = modulus ? [1, -1] : [sign];
    const most = Math.max(
      ...signs.map((s) => strongest(contrast, centre, layout.ground(centre), s)),
    );
    if (most === 0) {
      throw new InputError(
        modulus
          ? 'The density contrast must not be zero.'
          : `The anomaly is ${sign > 0 ? 'positive' : 'negative'} but the density contrast is not; check its sign, and that the regional field was removed.`,
        'contrast',
      );
    }
    const here = Math.max(...signs.map((s) => s * contrast(centre)), MIN_CONTRAST_SHARE * most);
    return { centre, radius: radiusOf(fit.amounts[i] / here, !stations.y) };
  });
  return ellipseStart(balls);
}
