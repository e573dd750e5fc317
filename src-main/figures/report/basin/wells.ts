/** The wells of a basin's report. */
import { columnNamed } from '../../../../src-common/data/basin';
import { counted } from '../../../../src-common/data/format';
import { statisticsOf } from '../../../../src-common/data/statistics';
import { type Table, isCoordinate, isNumeric } from '../../../../src-common/data/table';
import { quantityLabel, standardUnit } from '../../../../src-common/data/units';
import { readWells } from '../../../../src-common/data/wells';
import { formatToStep } from '../../../../src-common/graphics/ticks';
import { metres } from '../../../../src-common/graphics/well-marks';
import { type TableColumn, table } from '../table';
import type { Writer } from '../writer';

/** Wells shallower than this are listed to a decimetre. */
const SHALLOW = 100;

const LENGTHS = {
  drilled_thickness: 'Drilled',
  model_thickness: 'Mapped',
  misfit: 'Misfit',
  misfit_withheld: 'Misfit if withheld',
};

export function showWells(writer: Writer, output: Table | undefined): void {
  writer.section('Wells');
  if (!output) {
    return writer.say(
      'No wells were used, so no thickness on the map has been checked by drilling.',
    );
  }
  const { wells } = readWells(output);
  const reached = wells.filter((well) => well.reached);
  const withheld = columnNamed(output, 'misfit_withheld');
  const { rms } = statisticsOf(reached.map(({ row }) => withheld?.[row] ?? NaN));
  const test = `Each was also left out in turn and predicted from everything else. Those predictions miss by ${metres(rms)} (RMS), which is the fairest measure of the map away from the wells.`;
  writer.say(
    `Of ${counted(wells.length, 'well')}, ${reached.length} reached bedrock. ${Number.isNaN(rms) ? '' : test}`,
  );

  const step = statisticsOf(wells.map(({ depth }) => depth)).max < SHALLOW ? 0.1 : 1;
  const places = output.columns.filter(isNumeric).filter(isCoordinate);
  const columns: TableColumn[] = [
    { title: 'Well', share: 1.2 },
    ...places.map(({ quantity }) => ({
      title: `${quantityLabel(quantity)} (${standardUnit(quantity).symbol})`,
      share: 1.15,
      numeric: true,
    })),
    { title: 'Ended in', share: 0.9 },
    ...Object.values(LENGTHS).map((title) => ({
      title: `${title} (m)`,
      share: 1.1,
      numeric: true,
    })),
  ];
  const rows = wells.map(({ row, name, reached: inBedrock }) => [
    name,
    ...places.map(({ quantity, values }) =>
      formatToStep(values[row], standardUnit(quantity).symbol === '°' ? 1e-5 : 1),
    ),
    inBedrock ? 'bedrock' : 'fill',
    ...Object.keys(LENGTHS).map((key) => {
      const value = columnNamed(output, key)?.[row] ?? NaN;
      const kept = !inBedrock && key.startsWith('misfit') && value === 0;
      if (kept || Number.isNaN(value)) return '–';
      return (!inBedrock && key === 'drilled_thickness' ? '> ' : '') + formatToStep(value, step);
    }),
  ]);
  writer.table(
    'Thickness of the fill at each well. A misfit is drilled minus mapped; a well that ended in fill has one only if the map is thinner than it.',
    table(columns, rows),
  );
}
