import type { Matrix } from 'ml-matrix';
import { cholesky, dot } from '../../../numerics/dense';
import { gram } from '../../../numerics/vectors';
import { type Centre } from '../sources';
import type { Boundary } from './boundary';
import { domainRule, layerPotentials } from './layers';

/**
 * The Kohn-Vogelius functional J = ½ ∫ (uᴰ − uᴺ)² of Canelas, Laurain and Novotny (2014), as
 * ½ |gap − Σ sᵢ h(xᵢ)|², where sᵢ is a disc's area times its contrast. Dot products of these
 * vectors are integrals over the domain, so the derivatives of eq. 3.18 are −gap·hᵢ and hᵢ·hⱼ.
 */
export interface Functional {
  /** uᴰ − uᴺ for the background alone. */
  gap: Float64Array;
  /** The solution of eq. 3.14 for a unit contrast. */
  h(centre: Centre): Float64Array;
  /** 2 J for the measured flux alone: the scale of the errors of discretisation. */
  scale: number;
}

type Algebra = typeof import('ml-matrix');

/** Relative to its trace, this keeps the factorisation of a nearly singular matrix from failing. */
const JITTER = 1e-14;

/**
 * Takes the potential of a harmonic function on the panels to its outward derivative there, by
 * Green's identity S ∂u/∂n − D u = u. A free constant and a zero total flux make S regular.
 */
function dirichletSolver({ Matrix, solve }: Algebra, { panels }: Boundary): Matrix {
  const { single, double } = layerPotentials(panels, panels);
  const n = panels.length;
  const left = [...single.map((row) => [...row, 1]), [...panels.map((each) => each.length), 0]];
  const right = new Matrix(double).add(Matrix.eye(n)).addRow(n, new Array<number>(n).fill(0));
  return solve(new Matrix(left), right).removeRow(n);
}

/**
 * For a unit outward derivative on each panel in turn, the function with a constant Laplacian and
 * zero mean that has it (eq. 3.14), at the nodes of the domain, times the roots of their weights.
 */
function neumannSolutions({ Matrix, solve }: Algebra, boundary: Boundary): Float64Array[] {
  const { panels, area } = boundary;
  // r² / 4, scaled to carry the total flux, leaves a harmonic part with these derivatives.
  const rest = new Matrix(
    panels.map(({ x, y, nx, ny }, i) =>
      panels.map(({ length }, j) => Number(i === j) - ((x * nx + y * ny) * length) / (2 * area)),
    ),
  );
  const edge = layerPotentials(panels, panels);
  const left = new Matrix(edge.double).add(Matrix.eye(panels.length)).add(1 / panels.length);
  const potentials = solve(left, new Matrix(edge.single).mmul(rest));
  const rule = domainRule(boundary);
  const { single, double } = layerPotentials(rule, panels);
  const lever = Float64Array.from(panels, ({ x, y, nx, ny }) => (x * nx + y * ny) / 2);
  const bowl = rule.map(({ x, y }, node) => (x * x + y * y) / 4 - dot(single[node], lever));
  const weights = Float64Array.from(rule, (node) => node.weight);
  return panels.map(({ length }, j) => {
    const potential = Float64Array.from(potentials.getColumn(j));
    const values = weights.map(
      (_, node) => single[node][j] + (bowl[node] * length) / area - dot(double[node], potential),
    );
    const mean = dot(values, weights) / area;
    return values.map((value, node) => (value - mean) * Math.sqrt(weights[node]));
  });
}

/** Takes derivatives on the panels to a vector as long as their Neumann solution is in L²(Ω). */
function neumannNorm(algebra: Algebra, boundary: Boundary): Matrix {
  const n = boundary.panels.length;
  const products = gram(neumannSolutions(algebra, boundary));
  const trace = boundary.panels.reduce((sum, _, i) => sum + products[i * n + i], 0);
  for (let i = 0; i < n; i++) products[i * n + i] += JITTER * trace;
  if (!cholesky(products, n)) throw new RangeError('The Neumann problem has no solution.');
  return algebra.Matrix.from1DArray(n, n, products).transpose();
}

type Product = (vector: Float64Array) => Float64Array;

function multiplier(matrix: Matrix): Product {
  const rows = matrix.to2DArray().map((row) => Float64Array.from(row));
  return (vector) => Float64Array.from(rows, (row) => dot(row, vector));
}

interface Solvers {
  ofDerivative: Product;
  ofPotential: Product;
}

/** The last boundary's, since it is often searched again. */
let kept: { key: string; solvers: Solvers } | undefined;

async function solversOf(boundary: Boundary): Promise<Solvers> {
  const key = boundary.ring.join();
  if (kept?.key === key) return kept.solvers;
  const algebra = await import('ml-matrix');
  const norm = neumannNorm(algebra, boundary);
  const ofPotential = multiplier(norm.mmul(dirichletSolver(algebra, boundary)));
  kept = { key, solvers: { ofDerivative: multiplier(norm), ofPotential } };
  return kept.solvers;
}

/**
 * Solves the Dirichlet and Neumann problems by boundary elements. Both have the same source, so
 * their difference is the Neumann solution for the measured flux less the Dirichlet solution's.
 * The boundary should lie about the origin and be of about unit size.
 */
export async function kohnVogelius(boundary: Boundary, background: number): Promise<Functional> {
  const { panels } = boundary;
  const { ofDerivative, ofPotential } = await solversOf(boundary);
  const each = (value: (panel: (typeof panels)[number]) => number): Float64Array =>
    Float64Array.from(panels, value);
  const difference = (potential: Float64Array, flux: Float64Array): Float64Array => {
    const harmonic = ofPotential(potential);
    return ofDerivative(flux).map((value, i) => value + harmonic[i]);
  };
  const measured = ofDerivative(each(({ flux }) => flux));
  return {
    // The background's own potential is −background r² / 4.
    gap: difference(
      each(({ x, y, potential }) => potential + (background * (x * x + y * y)) / 4),
      each(({ x, y, nx, ny, flux }) => flux - (background * (x * nx + y * ny)) / 2),
    ),
    h([x, y]) {
      const { single, double } = layerPotentials([{ x, y }], panels);
      return difference(
        single[0].map((value, i) => value / panels[i].length),
        double[0].map((value, i) => -value / panels[i].length),
      );
    },
    scale: dot(measured, measured),
  };
}
