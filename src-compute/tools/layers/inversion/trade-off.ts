/** What the data cannot tell apart, in words and as an ellipse. */
import type { Axis, Chart, Series } from '../../../../src-common/data/chart';
import { formatMeasure, formatNumber } from '../../../../src-common/data/units';
import type { TradeOff } from '../../../inverse/layers/uncertainty';
import type { LayersJob } from './picks';

/** An ellipse of this many standard deviations holds 95% of a pair of normal errors. */
const ELLIPSE_95 = 2.448;

/** A correlation below this is not worth putting into words. */
const SLIGHT = 0.2;

/** The first is always a top. `sign` turns the second's correlation from heights to depths. */
function sides({ fit, channels }: LayersJob, { fields }: TradeOff): { axes: Axis[]; sign: number } {
  const axes = fields.map((index): Axis => {
    const field = fit.covariance.prior.fields[index];
    return !('layer' in field)
      ? { label: 'the regional field', quantity: channels[0].quantity }
      : { label: `the top of ${fit.layers[field.layer].name}`, quantity: 'length' };
  });
  return { axes, sign: axes[1].quantity === 'length' ? 1 : -1 };
}

export function tradeOffText(job: LayersJob, tradeOff: TradeOff): string {
  const { axes, sign } = sides(job, tradeOff);
  const [first, second] = axes;
  const { deviations, correlation } = tradeOff;
  if (Math.abs(correlation) < SLIGHT)
    return `The errors of ${first.label} and of ${second.label} are nearly independent.`;
  const shift = sign * correlation * deviations[1];
  const ways = second.quantity === 'length' ? ['deeper', 'shallower'] : ['higher', 'lower'];
  const [given, follows] = [
    formatMeasure(deviations[0], 'length', 2),
    formatMeasure(Math.abs(shift), second.quantity, 2),
  ];
  return `Where ${first.label} is really ${given} deeper, ${second.label} is probably ${follows} ${ways[shift > 0 ? 0 : 1]} (correlation ${formatNumber(Math.abs(correlation), 2)}).`;
}

export function tradeOffChart(job: LayersJob, tradeOff: TradeOff): Chart {
  const { axes, sign } = sides(job, tradeOff);
  const { deviations, correlation } = tradeOff;
  const lag = Math.acos(sign * correlation);
  const angles = Array.from({ length: 73 }, (_, k) => (k * Math.PI) / 36);
  const ellipse = (label: string, mark: 'line' | 'guide', size: number): Series => ({
    label,
    mark,
    x: angles.map((angle) => size * deviations[0] * Math.cos(angle)),
    y: angles.map((angle) => size * deviations[1] * Math.cos(angle + lag)),
  });
  const [x, y] = axes.map(({ label, quantity }) => ({
    label: quantity === 'length' ? `Deepening of ${label}` : `Change in ${label}`,
    quantity,
  }));
  return {
    title: 'Changes that fit as well, at a typical place',
    x,
    y,
    series: [ellipse('95%', 'line', ELLIPSE_95), ellipse('1σ', 'guide', 1)],
  };
}
