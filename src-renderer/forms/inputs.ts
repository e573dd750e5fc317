/** Which datasets and columns can serve as a tool's input. The tool itself has the last word. */
import type { DatasetSummary } from '../../src-common/data/dataset';
import { isAxis } from '../../src-common/data/table';
import type { Quantity } from '../../src-common/data/units';
import type { InputParameter } from './fields';
import { namesWells, wellRole } from '../../src-common/data/well-columns';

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

/** The columns that could be the data, and the likeliest: the main one, if that suits, or none for all. */
export function columnChoices(
  input: InputParameter,
  summary: DatasetSummary | undefined,
): { names: string[]; best?: string } {
  if (summary?.kind !== 'table') return { names: [] };
  if (!input.quantities && namesWells(summary.columns)) {
    // The columns of wells say what they are; only among several depths is there a choice.
    const names = summary.columns
      .filter(
        ({ name, quantity, uncertainty }) =>
          quantity === 'depth' && !uncertainty && !wellRole(name),
      )
      .map(({ name }) => name);
    return { names, best: names.find((name) => name === summary.main) ?? names.at(-1) };
  }
  const data = summary.columns.filter(
    (column) => column.quantity !== 'text' && !column.uncertainty && !isAxis(column.quantity),
  );
  const namesOf = (fits: Fit[]): string[] =>
    data
      .filter(({ quantity }) => fits.includes(quantityFit(input, [quantity])))
      .map(({ name }) => name);
  const [good, names] = [namesOf(['good']), namesOf(['good', 'possible'])];
  if (input.severalColumns && good.length > 0) return { names };
  const likely = good.length > 0 ? good : names;
  return { names, best: likely.find((name) => name === summary.main) ?? likely.at(-1) };
}
