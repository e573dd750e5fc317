import type { Chart, Series } from '../../../src-common/data/chart';
import { cellCentres } from '../../../src-common/data/lattice';
import type { Verdict } from '../../../src-common/data/run';
import { statisticsOf } from '../../../src-common/data/statistics';
import { type Table, columnsOf } from '../../../src-common/data/table';
import { formatMeasure, formatNumber } from '../../../src-common/data/units';
import { areaShares, spreadOver } from '../../forward/global/cells';
import { verdictOn } from '../../inverse/core/verdict';
import { LEAST_CONTRAST } from '../../inverse/global-moho/columns';
import type { GlobalProblem, GlobalSolution, Move } from '../../inverse/global-moho/gemma';
import type { Spectra } from '../../inverse/global-moho/wiener';
import { minus } from '../../numerics/vectors';
import type { RunContext } from '../kit/tool';

/** Turns a load into the relief that a reader can picture, in kg/m³. */
const USUAL_CONTRAST = 400;

/** A limit that holds more than this share of the sphere is a warning, not a note. */
const WIDESPREAD = 0.02;

/** From the highest ground to below Tibet's Moho, in metres. */
const MOHO_DEPTHS = [-9000, 90_000] as const;

/** Values from x = 1, on a logarithmic axis. */
function line(label: string, mark: Series['mark'], values: number[]): Series {
  return { label, mark, x: values.map((_, i) => i + 1), y: values.map((value) => value || NaN) };
}

export function movesChart(moves: Move[], tolerance: number): Chart {
  return {
    title: 'Convergence',
    x: { label: 'Iteration', quantity: 'number' },
    y: { label: 'Move of the Moho', quantity: 'length', log: true },
    series: [
      line(
        'Largest',
        'line',
        moves.map(({ largest }) => largest),
      ),
      line(
        'Standard deviation',
        'line',
        moves.map(({ typical }) => typical),
      ),
      line(
        'Tolerance',
        'guide',
        moves.map(() => tolerance),
      ),
    ],
  };
}

export function spectraChart({ observed, signal, noise }: Spectra): Chart {
  const relief = (variances: Float64Array): number[] =>
    Array.from(variances.slice(1), (variance) => Math.sqrt(variance) / USUAL_CONTRAST);
  return {
    title: `Spectra of the Wiener filter, as relief at ${USUAL_CONTRAST} kg/m³`,
    x: { label: 'Degree', quantity: 'number' },
    y: { label: 'Amplitude', quantity: 'length', log: true },
    series: [
      line('Reduced data', 'line', relief(observed)),
      line('Signal', 'line', relief(signal)),
      line('Noise', 'guide', relief(noise)),
    ],
  };
}

export function globalVerdict(
  { earth, provinces, seismic, data }: GlobalProblem,
  { moho, alone, other, adjustment, columns, moves, converged, predicted }: GlobalSolution,
  control: Table | undefined,
  context: RunContext,
): Verdict {
  if (!converged) {
    const moved = formatMeasure(moves[moves.length - 1].largest, 'length', 2);
    context.warn(
      `After ${moves.length} iterations the Moho still moves by ${moved}; raise the noise or lower the highest degree.`,
    );
  }
  const shares = areaShares(earth.lattice);
  const tell = (holds: (cell: number) => boolean, what: string): void => {
    const share = shares.reduce((sum, area, cell) => (holds(cell) ? sum + area : sum), 0);
    const message = `Over ${formatNumber(100 * share, 2)}% of the Earth ${what}.`;
    if (share > WIDESPREAD) context.warn(message);
    else if (share > 0) context.note(message);
  };
  tell(
    (cell) => alone[cell] !== adjustment.moho[cell],
    'the Moho is held at a limit: just under the basement, or the base of the mantle layer',
  );
  tell(
    (cell) => columns.isCapped(cell, moho[cell]),
    `the crust is made lighter, to keep a contrast of ${LEAST_CONTRAST} kg/m³`,
  );
  if (other) {
    const relief = formatMeasure(spreadOver(shares, minus(alone, moho)), 'length', 2);
    context.note(
      `Other sources, such as slabs, take a field that would move the Moho by ${relief} RMS.`,
    );
  }
  const unfitted =
    provinces.names.length - new Set(seismic.map(({ cell }) => provinces.of[cell])).size;
  if (unfitted > 0)
    context.note(
      `${unfitted} provinces hold no seismic depth and keep the crustal model's densities.`,
    );
  const { min, max } = statisticsOf(moho);
  const misfits = control
    ? Float64Array.from(columnsOf(control, 'length').at(-1)?.values ?? []).filter(
        (misfit) => !Number.isNaN(misfit),
      )
    : Float64Array.from(seismic, ({ cell, depth }) => depth - moho[cell]);
  const errors = control ? undefined : Float64Array.from(seismic, (each) => each.uncertainty);
  const { values, lattice } = data;
  return verdictOn({
    fit: {
      stations: cellCentres(lattice),
      quantity: 'gradient',
      values,
      residual: minus(values, predicted),
      modelled: true,
    },
    ranges: [{ what: 'The Moho’s depth', quantity: 'depth', values: moho, plausible: MOHO_DEPTHS }],
    control: { misfits, errors, relief: max - min },
  });
}
