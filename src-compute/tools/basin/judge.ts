import { counted } from '../../../src-common/data/format';
import type { Verdict } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { formatMeasure } from '../../../src-common/data/units';
import { listWells } from '../../../src-common/data/wells';
import { basinFindings } from '../../inverse/basin/findings';
import type { BasinResult } from '../../inverse/basin/result';
import { verdictOn, tooManyBlunders } from '../../inverse/core/verdict';
import { minus } from '../../numerics/vectors';
import type { RunContext } from '../kit/tool';

import { type BasinJob, wellMisfits } from './tables';

const MAX_NAMED = 12;

/** A withheld well is at odds with the rest beyond this many standard deviations. */
const ODD_WELL = 4;

/** The thickest fill known is about 20 km, in the South Caspian and the Bengal Fan. */
const THICKNESSES = [0, 25_000] as const;

export function judgeBasin(
  job: BasinJob,
  result: BasinResult,
  residual: Float64Array,
  context: RunContext,
): Verdict {
  const { survey, fit, wells } = job;
  const { blunders, suspects, regional } = result.stations;
  const { problem } = fit;
  const named = (stations: number[]): string => {
    const each = stations
      .slice(0, MAX_NAMED)
      .map((i) => `${survey.label(i)} by ${formatMeasure(residual[i], 'gravity', 3)}`);
    return (
      each.join(', ') +
      (stations.length > MAX_NAMED ? ` and ${stations.length - MAX_NAMED} more` : '')
    );
  };
  const listed = `Set aside ${counted(blunders.length, 'blunder')}, far out of line with the stations around: ${named(blunders)}.`;
  const many = tooManyBlunders(blunders.length, residual.length);
  if (blunders.length > 0 && !many) context.note(listed);
  if (suspects.length > 0)
    context.note(
      `Gave less weight to ${counted(suspects.length, 'station')} that may be wrong: ${named(suspects)}.`,
    );
  const odd = wells.filter(
    ({ reached }, i) =>
      (reached ? Math.abs(result.wells.scores[i]) : result.wells.scores[i]) > ODD_WELL,
  );
  const sound = (values: Float64Array): Float64Array =>
    values.map((value, i) => (blunders.includes(i) || suspects.includes(i) ? 0 : value));
  return verdictOn({
    fit: {
      stations: survey.stations,
      quantity: 'gravity',
      values: sound(minus(survey.values, regional)),
      residual: sound(residual),
      errors: problem.gravity.errors ?? result.extraNoise,
      estimated: !problem.gravity.errors,
      label: survey.label,
    },
    ranges: [
      {
        what: 'The thickness',
        quantity: 'thickness',
        values: result.maps.thickness,
        plausible: THICKNESSES,
      },
    ],
    choices: problem.law
      ? []
      : [
          {
            what: 'mean contrast',
            quantity: 'density',
            given: problem.contrast,
            chosen: result.contrast.value,
          },
        ],
    control:
      wells.length === 0
        ? undefined
        : {
            misfits: wellMisfits(wells, result.wells.modelled),
            errors: Float64Array.from(wells, ({ error }) => error),
            relief: statisticsOf(result.maps.thickness).max,
          },
    unfinished: !fit.converged,
    findings: [
      ...basinFindings(fit, result),
      many && { grade: 'doubtful', reason: listed },
      odd.length > 0 && {
        grade: 'doubtful',
        reason: `The gravity and the other wells disagree with ${listWells(odd)}; check the depths and the positions.`,
      },
    ],
  });
}
