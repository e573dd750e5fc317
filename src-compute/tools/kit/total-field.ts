import { InputError } from '../../../src-common/data/errors';
import type { Grid } from '../../../src-common/data/grid';
import { MAIN_FIELD_RANGE } from '../../../src-common/data/inducing-field';
import { median } from '../../../src-common/data/statistics';
import { type Table, requireColumn } from '../../../src-common/data/table';
import { formatMeasure } from '../../../src-common/data/units';
import { dataset } from './parameters';
import { type Survey, type SurveyOptions, readSurvey } from './survey';
import type { RunContext } from './tool';

export const MAGNETIC_INPUT = dataset({
  label: 'Magnetic anomaly',
  help: 'The total-field anomaly: the measured strength less the main field.',
  kinds: ['table', 'grid'],
  quantities: ['magnetic'],
});

/** Whether values, in tesla, still hold the Earth's main field. */
export function holdsMainField(values: Float64Array): boolean {
  return median(values) > MAIN_FIELD_RANGE.min;
}

/** Refuses a total field where its anomaly is wanted. */
export function checkAnomaly({ name, values }: Pick<Grid, 'name' | 'values'>, key?: string): void {
  if (!holdsMainField(values)) return;
  throw new InputError(
    `"${name}" is about ${formatMeasure(median(values), 'magnetic')}, so it is the total field and no anomaly; take off the main field first (Correct magnetic readings, correct-magnetic).`,
    key,
  );
}

/** A total-field anomaly, in tesla. Its direction comes from `resolveField`. */
export async function readTotalField(
  source: Grid | Table,
  options: Omit<SurveyOptions, 'component' | 'quantity'>,
  context: RunContext,
): Promise<Omit<Survey, 'component'>> {
  checkAnomaly(source.kind === 'grid' ? source : requireColumn(source, 'magnetic'));
  // The component only picks the column, and the quantity overrules it.
  return readSurvey(source, { ...options, component: 'g_zz', quantity: 'magnetic' }, context);
}
