import type { Series } from '../../src-common/data/chart';
import { seriesColours } from '../../src-common/graphics/chart-scales';

export function themedColours(series: Series[]): string[] {
  return seriesColours(series, 'var(--accent)', 'var(--text-muted)');
}
