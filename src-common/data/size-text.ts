import type { DatasetSummary } from './dataset';

/** A dataset's kind and size, in words. */
export function sizeText(summary: DatasetSummary): string {
  switch (summary.kind) {
    case 'grid':
      return `grid, ${summary.lattice.nx} columns by ${summary.lattice.ny} rows`;
    case 'table':
      return `table, ${summary.rows} rows`;
    case 'density':
      return `density model, ${summary.law}`;
    case 'overlay':
      return `overlay, ${summary.shapes} shapes`;
    case 'mesh':
      return `mesh, ${[summary.nx, ...(summary.profile ? [] : [summary.ny]), summary.nz].join(' by ')} cells`;
    case 'harmonics':
      return `spherical harmonics to degree ${summary.maxDegree}`;
    case 'series':
      return `${summary.times.length} grids, ${summary.lattice.nx} columns by ${summary.lattice.ny} rows`;
    case 'layers':
      return `layered model, ${summary.layers.length} layers`;
    case 'seismic':
      return `seismic line in ${summary.domain}, ${summary.traces} traces of ${summary.samples} samples`;
    case 'backdrop':
      return `backdrop, ${summary.width} by ${summary.height} pixels`;
    case 'picture':
      return 'image';
    case 'polygons':
      return `polygon model, ${summary.bodies} bodies`;
  }
}
