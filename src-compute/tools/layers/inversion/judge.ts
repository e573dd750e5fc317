import { counted, listed } from '../../../../src-common/data/format';
import { partialOnLattice, valueAt } from '../../../../src-common/data/laid-model';
import type { Verdict } from '../../../../src-common/data/run';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { formatMeasure, formatNumber } from '../../../../src-common/data/units';
import {
  type Finding,
  type LimitEvidence,
  verdictOn,
  tooManyBlunders,
} from '../../../inverse/core/verdict';
import { missingShare } from '../../../inverse/layers/missing-field';
import { rms } from '../../../numerics/vectors';
import type { RunContext } from '../../kit/tool';
import { residuals } from './outcome';
import { type LayersJob, pickMisfit, withheldMisfits } from './picks';

/** Withheld picks may miss by this many of their standard deviations, in RMS: doubtful, then poor. */
const WITHHELD = [1.8, 3] as const;

const MIN_PICKS = 10;

/** The regional field may be this many times as large as the data before the model counts as at odds with them. */
const MAX_REGIONAL = 1.2;

/** A top is undecided when its uncertainty is this share of its own relief. */
const UNDECIDED = 0.8;

/** A density that moves by more of its stated uncertainties than this is taking up another fault. */
const DENSITY_SHIFT = 3;

/** From sea ice to eclogite, in kg/m³. */
const DENSITIES = [800, 3700] as const;

/** The data lack the field of the fixed tops if the regional field cancels more of it than this. */
const MAX_MISSING = 0.75;

const length = (value: number): string => formatMeasure(value, 'length', 3);

function judgeTop(job: LayersJob, layer: number, deviation: Float64Array): (Finding | false)[] {
  const { fit } = job;
  const { name, top, free } = fit.layers[layer];
  const given = fit.problem.model.layers[layer].top;
  const own = fit.picks.filter((pick) => pick.layer === layer);
  const tied = own.length > 0 || !!free?.includes(0);
  if (!tied && given.surface === undefined) {
    const reason = `Nothing ties the top of ${name}, and the data’s level is unknown, so its depth is a guess; give it picks, a known area or a depth to start from.`;
    return [{ grade: 'poor', reason }];
  }
  const where = (values: Float64Array): Float64Array => values.filter((_, cell) => free?.[cell]);
  const [uncertain, relief] = [rms(where(deviation)), statisticsOf(where(top)).standardDeviation];
  const { misfits, scores } = withheldMisfits(job, layer);
  const odd = own
    .filter((pick) => fit.outliers.includes(pick))
    .map((pick) => {
      const place = [pick.point.x, pick.point.y].map((each) => formatNumber(each, 7)).join(', ');
      return `(${place}) by ${length(pickMisfit(job, pick))}`;
    });
  return [
    !tied && {
      grade: 'doubtful',
      reason: `No pick or known area ties the top of ${name}, so its mean depth is the one given, and its broad relief cannot be told from a regional field.`,
    },
    tied &&
      uncertain > UNDECIDED * relief && {
        grade: 'doubtful',
        reason: `The data say little of the top of ${name}: it is uncertain by ${length(uncertain)}, and its relief is ${length(relief)}.`,
      },
    !free?.includes(0) &&
      own.length > 0 &&
      own.length < MIN_PICKS && {
        grade: 'doubtful',
        reason: `Only ${counted(own.length, 'pick')} can tell the top of ${name} from the regional field, too few to test its band; ${MIN_PICKS} or more are needed to trust it.`,
      },
    rms(scores) > WITHHELD[0] && {
      grade: rms(scores) > WITHHELD[1] ? 'poor' : 'doubtful',
      reason: `Withheld picks miss the top of ${name} by ${length(rms(misfits))} RMS, ${formatNumber(rms(scores), 2)} times what its band allows; check that the lines tie, and the densities.`,
    },
    odd.length > 0 && {
      grade: 'doubtful',
      reason: `The other data disagree with ${counted(odd.length, 'pick')} on the top of ${name}, which got less weight: ${listed(odd)}.`,
    },
  ];
}

function atLimits({ fit }: LayersJob, layer: number): LimitEvidence[] {
  const { model, start } = fit.problem;
  const { name, top, free } = fit.layers[layer];
  return (['ceiling', 'floor'] as const).map((side) => {
    const limit = partialOnLattice(model.layers[layer].top[side], start.lattice);
    const cells = [...top.keys()].filter((cell) => free?.[cell]);
    return {
      share: cells.filter((cell) => top[cell] === limit[cell]).length / cells.length,
      what: `the top of ${name} rests on its ${side === 'floor' ? 'maximum' : 'minimum'} depth`,
    };
  });
}

export function judgeLayers(job: LayersJob, context: RunContext): Verdict {
  const { fit, channels, uncertainty } = job;
  const { blocks, fields } = fit.covariance.prior;
  const left = residuals(job);
  const densities = blocks.flatMap(({ of, layer }, field) => {
    if (of !== 'density') return [];
    const { name, top, density } = fit.layers[layer];
    const shift = statisticsOf(fit.departures[field]).mean;
    const values = top.map((_, cell) => valueAt(density.surface, cell));
    return { name, shift, times: Math.abs(shift) / fields[field].size, values };
  });
  const blunders = channels.flatMap(({ name, blunders, values, label }): Finding[] => {
    if (blunders.length === 0) return [];
    const reason = `Set aside ${counted(blunders.length, 'blunder')} in the ${name}, far out of line with the stations around: ${listed(blunders.map(label))}.`;
    if (tooManyBlunders(blunders.length, values.length)) return [{ grade: 'doubtful', reason }];
    context.note(reason);
    return [];
  });
  const fits = channels.flatMap(({ name, quantity, survey, fitted, label }, k): Finding[] => {
    const { grade, reasons } = verdictOn({
      fit: {
        stations: survey.stations,
        quantity,
        values: survey.values,
        residual: left[k],
        errors: survey.errors ?? Math.sqrt(fit.covariance.noise(fit.surveys[k].readings[0])),
        estimated: !survey.errors,
        label: (station) => label(fitted[station]),
      },
    });
    if (grade === 'good') return [];
    return reasons.map((reason) => ({
      grade,
      reason: channels.length > 1 ? `In the ${name}: ${reason}` : reason,
    }));
  });
  const regionals = channels.map(({ name, quantity, survey }, k): Finding | false => {
    const [regional, data] = [fit.regional[k], survey.values].map(
      (values) => statisticsOf(values).standardDeviation,
    );
    const [own, all] = [regional, data].map((size) => formatMeasure(size, quantity, 3));
    return (
      regional > MAX_REGIONAL * data && {
        grade: 'doubtful',
        reason: `The regional field varies by ${own}, more than the ${name} itself (${all}), so the model’s own field is far from the data; check their sign, the densities, and that no layer is missing.`,
      }
    );
  });
  return verdictOn({
    ranges: densities.map(({ name, values }) => ({
      what: `The density of ${name}`,
      quantity: 'density',
      values,
      plausible: DENSITIES,
    })),
    limits: [...uncertainty.tops.keys()].flatMap((layer) => atLimits(job, layer)),
    unfinished: !fit.settled,
    findings: [
      channels[0].quantity === 'gravity' &&
        missingShare(fit) > MAX_MISSING && {
          grade: 'poor',
          reason:
            'The gravity lacks the pull of the model’s fixed tops, and the regional field has had to cancel it. If it is a Bouguer anomaly, give its density; otherwise check its height and its sign.',
        },
      ...fits,
      ...regionals,
      ...[...uncertainty.tops].flatMap(([layer, { deviation }]) => judgeTop(job, layer, deviation)),
      ...densities.map(
        ({ name, shift, times }): Finding | false =>
          times > DENSITY_SHIFT && {
            grade: 'doubtful',
            reason: `The density of ${name} moved by ${formatMeasure(shift, 'density', 3)}, ${formatNumber(times, 2)} times its stated uncertainty; check the other densities and the picks.`,
          },
      ),
      ...blunders,
    ],
  });
}
