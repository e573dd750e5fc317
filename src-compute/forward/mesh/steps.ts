/** Edges and stations as whole steps of a lattice. */

/** An edge or a station within this share of a step of a node lies on it. */
const ON_LATTICE = 1e-5;

/** How many steps each value lies from the origin, if all lie on the lattice. */
export function stepsFrom(
  values: Float64Array,
  origin: number,
  step: number,
): Int32Array | undefined {
  const steps = Int32Array.from(values, (value) => Math.round((value - origin) / step));
  const fits = values.every(
    (value, i) => Math.abs((value - origin) / step - steps[i]) < ON_LATTICE,
  );
  return fits ? steps : undefined;
}

/** The cell that each step belongs to, given the cells' edges in steps from the first. */
export function cellsOfSteps(edges: Int32Array): Int32Array {
  const cells = new Int32Array(edges[edges.length - 1]);
  edges.forEach((edge, cell) => cells.fill(cell, edge));
  return cells;
}
