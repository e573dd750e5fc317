/** Signs that the inputs of a basin do not belong together, or say too little. */
import { quantilesOf } from '../../../src-common/data/statistics';
import { formatNumber } from '../../../src-common/data/units';
import type { Finding } from '../core/verdict';
import { lessPlane } from './data';
import { cellsAround } from './geometry';
import type { BasinFit } from './invert';
import { type BasinProblem, isTied } from './problem';
import type { BasinResult } from './result';

/** Wells this many times as deep as gravity alone suggests are nearer to feet (3.28) than to metres. */
const FEET_RATIO = 2;

/** So many stations are needed on each side to compare the fill with the outcrop. */
const MIN_COMPARED = 5;

/** A volume whose range spans more than this factor is little more than a guess. */
const WIDE_RANGE = 2.5;

/** Light fill lowers the anomaly. */
function judgeSign({
  gravity: { stations, values },
  outcrop,
  lattice,
}: BasinProblem): Finding | undefined {
  if (!outcrop) return undefined;
  const flat = lessPlane(stations, values);
  const bare = Array.from(stations.x, (x, i) =>
    cellsAround(lattice, x, stations.y[i]).every(([cell]) => outcrop[cell]),
  );
  const [onFill, onOutcrop] = [false, true].map((wanted) =>
    flat.filter((_, i) => bare[i] === wanted),
  );
  if (onFill.length < MIN_COMPARED) {
    return {
      grade: 'poor',
      reason:
        'Almost every station stands on outcrop, so the fill is not surveyed; check that the polygons are those of bedrock.',
    };
  }
  if (
    onOutcrop.length < MIN_COMPARED ||
    quantilesOf(onFill, [0.5])[0] < quantilesOf(onOutcrop, [0.5])[0]
  )
    return undefined;
  return {
    grade: 'poor',
    reason:
      'The anomaly is higher over the fill than over the outcrop, which light fill cannot cause. The contrast or the anomaly has the wrong sign, or the polygons outline the basin and not the bedrock.',
  };
}

function judgeWellUnits({ problem, blind, simulation }: BasinFit): Finding | undefined {
  // Without outcrop the first step may put the rims anywhere, but the anomaly's size still holds.
  const least = problem.outcrop ? 0 : simulation.model.typical / 2;
  const ratios = problem.wells.flatMap(({ depth, reached }, i) =>
    reached && blind[i] > 0 ? [depth / Math.max(blind[i], least)] : [],
  );
  const [ratio] = quantilesOf(ratios, [0.5]);
  if (!(ratio > FEET_RATIO)) return undefined;
  const otherwise = problem.outcrop
    ? 'the contrast is much too great'
    : 'the contrast is too great, or the survey misses the rims';
  return {
    grade: problem.outcrop ? 'poor' : 'doubtful',
    reason: `The wells are ${formatNumber(ratio, 2)} times as deep as the gravity alone suggests. If their depths are in feet, state that in the column's name, as depth_ft; otherwise ${otherwise}.`,
  };
}

function judgeControl(problem: BasinProblem, { volume }: BasinResult): Finding | undefined {
  if (!isTied(problem)) {
    return {
      grade: 'doubtful',
      reason:
        'With no outcrop and no well to bedrock, nothing ties the regional field, so the band is wide and an even layer of fill would be missed. A map of outcrop would help most.',
    };
  }
  if (volume.upper < WIDE_RANGE * volume.lower) return undefined;
  return {
    grade: 'doubtful',
    reason: `The data fix the amount of fill only within a factor of ${formatNumber(volume.upper / volume.lower, 2)}; ${problem.outcrop ? 'wells to bedrock' : 'a map of outcrop'} would help most.`,
  };
}

export function basinFindings(fit: BasinFit, result: BasinResult): (Finding | undefined)[] {
  return [judgeSign(fit.problem), judgeWellUnits(fit), judgeControl(fit.problem, result)];
}
