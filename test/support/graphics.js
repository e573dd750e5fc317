/** A grid of `valueAt(x, y)`, in local metres unless `more` says otherwise. */
export function gridFrom(lattice, valueAt, more = {}) {
  const { nx, ny, x0, y0, dx, dy } = lattice;
  const values = new Float64Array(nx * ny).map((_, i) =>
    valueAt(x0 + (i % nx) * dx, y0 + Math.floor(i / nx) * dy),
  );
  return {
    kind: 'grid',
    name: 'Grid',
    crs: { kind: 'local' },
    quantity: 'height',
    lattice,
    values,
    ...more,
  };
}

export function pairsOf(run) {
  return Array.from({ length: run.length / 2 }, (_, i) => [run[2 * i], run[2 * i + 1]]);
}
