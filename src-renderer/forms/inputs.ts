/** Which datasets and columns can serve as a tool's input. The tool itself has the last word. */
import type { DatasetSummary } from '../../src-common/data/dataset';
import { isAxis } from '../../src-common/data/table';
import type { Quantity } from '../../src-common/data/units';
import type { InputParameter } from './fields';

/** `possible`: it does not say what it holds, or it is a table where a grid is wanted or the reverse. */
export type Fit = 'good' | 'possible' | 'none';

function quantityFit({ quantities }: InputParameter, held: (Quantity | 'text')[]): Fit {
  if (!quantities || quantities.some((quantity) => held.includes(quantity))) return 'good';
  return held.includes('number') ? 'possible' : 'none';
}

export function fitOf(input: InputParameter, summary: DatasetSummary | undefined): Fit {
  if (!summary) return 'none';
  const ofKind = input.kinds.includes(summary.kind);
  if (ofKind && input.dated && summary.kind === 'harmonics' && !summary.span) return 'possible';
  if (summary.kind !== 'grid' && summary.kind !== 'table') return ofKind ? 'good' : 'none';
  const columns =
    summary.kind === 'grid' ? [summary] : summary.columns.filter((column) => !column.uncertainty);
  const fit = quantityFit(
    input,
    columns.map(({ quantity }) => quantity),
  );
  if (ofKind || fit === 'none') return fit;
  return input.kinds.includes(summary.kind === 'grid' ? 'table' : 'grid') ? 'possible' : 'none';
}

/** The columns that could be the data, and the likeliest: the main one, if that suits. */
export function columnChoices(
  input: InputParameter,
  summary: DatasetSummary | undefined,
): { names: string[]; best?: string } {
  if (summary?.kind !== 'table') return { names: [] };
  const data = summary.columns.filter(
    (column) => column.quantity !== 'text' && !column.uncertainty && !isAxis(column.quantity),
  );
  const namesOf = (fits: Fit[]): string[] =>
    data
      .filter(({ quantity }) => fits.includes(quantityFit(input, [quantity])))
      .map(({ name }) => name);
  const [good, names] = [namesOf(['good']), namesOf(['good', 'possible'])];
  const likely = good.length > 0 ? good : names;
  return { names, best: likely.find((name) => name === summary.main) ?? likely.at(-1) };
}
