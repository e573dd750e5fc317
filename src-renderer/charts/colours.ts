import type { Series } from '../../src-compute/model/chart';
import { seriesColours } from '../../src-compute/model/chart-scales';

export function themedColours(series: Series[]): string[] {
  return seriesColours(series, 'var(--accent)', 'var(--text-muted)');
}
