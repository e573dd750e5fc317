/** The zeros of the Chebyshev polynomial of degree `count`, ascending in -1..1. */
export function chebyshevNodes(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, j) => -Math.cos((Math.PI * (j + 0.5)) / count));
}

/** Fills `out` with T₀(x), T₁(x), … */
export function chebyshevValues(out: Float64Array, x: number): void {
  let previous = x,
    value = 1;
  for (let k = 0; k < out.length; k++) {
    out[k] = value;
    const next = 2 * x * value - previous;
    previous = value;
    value = next;
  }
}

/** The matrix, row by row, that takes values at `chebyshevNodes` to Chebyshev coefficients. */
export function chebyshevTransform(count: number): Float64Array {
  const matrix = new Float64Array(count * count);
  const values = new Float64Array(count);
  chebyshevNodes(count).forEach((node, j) => {
    chebyshevValues(values, node);
    for (let k = 0; k < count; k++) matrix[k * count + j] = ((k ? 2 : 1) * values[k]) / count;
  });
  return matrix;
}

/** By what factor Chebyshev coefficients fall with each degree, given a singularity at x + iy. */
export function chebyshevRate(x: number, y: number): number {
  const semiAxis = (Math.hypot(x - 1, y) + Math.hypot(x + 1, y)) / 2;
  return semiAxis + Math.sqrt(Math.max(semiAxis * semiAxis - 1, 0));
}

/** Fills `out` with the weights that interpolate values at `nodes` to `x`. */
export function lagrangeWeights(out: Float64Array, nodes: ArrayLike<number>, x: number): void {
  for (let j = 0; j < nodes.length; j++) {
    let weight = 1;
    for (let i = 0; i < nodes.length; i++)
      if (i !== j) weight *= (x - nodes[i]) / (nodes[j] - nodes[i]);
    out[j] = weight;
  }
}

/** The weights that give, from values at `nodes`, their polynomial and its first two derivatives at `x`. */
export function lagrangeDerivatives(nodes: ArrayLike<number>, x: number): number[][] {
  const weights: number[][] = [[], [], []];
  for (let j = 0; j < nodes.length; j++) {
    let value = 1,
      slope = 0,
      bend = 0;
    for (let i = 0; i < nodes.length; i++) {
      if (i === j) continue;
      const rate = 1 / (nodes[j] - nodes[i]);
      const factor = (x - nodes[i]) * rate;
      bend = bend * factor + 2 * slope * rate;
      slope = slope * factor + value * rate;
      value *= factor;
    }
    weights[0].push(value);
    weights[1].push(slope);
    weights[2].push(bend);
  }
  return weights;
}
