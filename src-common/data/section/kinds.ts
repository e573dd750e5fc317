import type { DatasetSummary } from '../dataset';
import type { Quantity } from '../units';

export function hasColumn(summary: DatasetSummary | undefined, wanted: Quantity): boolean {
  return (
    summary?.kind === 'table' &&
    summary.columns.some(({ quantity, uncertainty }) => quantity === wanted && !uncertainty)
  );
}

/** Whether a dataset is placed by distance along a profile. */
export function isOnProfile(summary: DatasetSummary | undefined): boolean {
  return (
    summary?.kind === 'polygons' ||
    summary?.kind === 'picture' ||
    (summary?.kind === 'mesh' && summary.profile) ||
    (summary?.kind === 'layers' && !!summary.profile) ||
    hasColumn(summary, 'distance')
  );
}

/** Whether any view draws a dataset, so that its layer can be shown, hidden and zoomed to. */
export function isDrawn(summary: DatasetSummary | undefined): boolean {
  return summary?.region !== undefined || isOnProfile(summary);
}

/** Whether a dataset is a profile of a field that polygons are fitted to: the one named, or either. */
export function isFieldProfile(
  summary: DatasetSummary | undefined,
  field?: 'gravity' | 'magnetic',
): boolean {
  const fields: Quantity[] = field ? [field] : ['gravity', 'magnetic'];
  return hasColumn(summary, 'distance') && fields.some((each) => hasColumn(summary, each));
}
