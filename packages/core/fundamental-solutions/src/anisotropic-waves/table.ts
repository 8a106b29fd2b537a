import { dot } from '@greenbound/numerics';
import type { Remainder } from './direct.ts';
import { SUPPORT, splineWeights } from './spline.ts';

/** How radii, in the metric, are divided into cells: see {@link radialPlace}. */
export interface RadialScale {
  linear: number;
  growth: number;
  logarithmic: number;
  first: number;
  reach: number;
}

/** The number of cells inside the radius r. */
export const radialPlace = ({ linear, growth, logarithmic, first }: RadialScale, r: number): number =>
  (linear / growth) * Math.log1p(growth * r) + (logarithmic && logarithmic * Math.log(r)) - first;

/**
 * The dynamic remainder at one s, as a quintic spline in direction and radius. With ξ = M x, face a serves where |ξ_a|
 * is largest. On it (X, Y, Z) = ±(ξ_a, ξ_a+1, ξ_a+2) with X > 0, u = Y/X and v = Z/√(X² + Y²).
 */
export interface WaveTable {
  metric: number[][];
  radial: RadialScale;
  /** Whether the whole kernel is negligible beyond the reach. */
  vanishes: boolean;
  /** Whether the table includes the remainder's value at the origin. */
  whole: boolean;
  /** Cells along u and v, and along the radius. */
  cells: number;
  shells: number;
  /** For each entry of the packed matrix, what its spline is multiplied by. */
  units: Float64Array;
  /** [face][v][u][pair of entries][radius][entry of the pair][real, imaginary]. */
  coefficients: Float32Array;
}

/** The orders of derivative along u, v and the radius that make up the value, the gradient and the Hessian. */
const UNIT = [0, 1, 2].map((a) => [0, 1, 2].map((b) => Number(a === b)));
const DERIVATIVES = [[0, 0, 0], ...UNIT, ...UNIT.flatMap((a) => UNIT.map((b) => a.map((order, k) => order + b[k])))];

/** The gradients and Hessians, along X, Y and Z, of the three coordinates counted in cells. */
function chart({ radial, cells }: WaveTable, [X, Y, Z = 0]: number[]): { slopes: number[][]; bends: number[][] } {
  const { linear, growth, logarithmic } = radial;
  const [r, w, half] = [Math.hypot(X, Y, Z), Math.hypot(X, Y), cells / 2];
  const [u, v, e] = [(half * Y) / X, (half * Z) / w ** 3, [X / r, Y / r, Z / r]];
  const first = linear / (1 + growth * r) + logarithmic / r;
  const second = (-linear * growth) / (1 + growth * r) ** 2 - logarithmic / r ** 2;
  const [xy, xz, yz] = [(3 * v * X * Y) / w ** 2, (-half * X) / w ** 3, (-half * Y) / w ** 3];
  return {
    slopes: [[-u / X, half / X, 0], [-v * X, -v * Y, half / w], e.map((part) => first * part)],
    bends: [
      [(2 * u) / X ** 2, -half / X ** 2, 0, -half / X ** 2, 0, 0, 0, 0, 0],
      [v * (3 * (X / w) ** 2 - 1), xy, xz, xy, v * (3 * (Y / w) ** 2 - 1), yz, xz, yz, 0],
      e.flatMap((a, i) => e.map((b, j) => second * a * b + (first * (UNIT[i][j] - a * b)) / r)),
    ],
  };
}

/** The remainder from a table, and from `beyond` outside its reach. `origin` is the value at the origin. */
export function tabulatedRemainder(table: WaveTable, origin: Float64Array, beyond: Remainder): Remainder {
  const { metric, radial, cells, shells, units, coefficients } = table;
  const [dimension, width] = [metric.length, 2 * units.length];
  const [side, nodes, pairs] = [cells + SUPPORT - 1, shells + SUPPORT - 1, Math.ceil(units.length / 2)];
  const [alongU, alongV, alongR] = [0, 1, 2].map(() => new Float64Array(3 * SUPPORT));
  const local = new Float64Array(DERIVATIVES.length * width);
  const [line, sheet] = [new Float64Array(3), new Float64Array(9)];
  const locate = (place: number, count: number, weights: Float64Array): number => {
    const cell = Math.max(0, Math.min(Math.floor(place), count - 1));
    splineWeights(place - cell, weights);
    return cell;
  };
  return (x, order, out) => {
    const xi = metric.map((row) => dot(row, x));
    const r = Math.hypot(...xi);
    if (r > radial.reach) return !table.vanishes && beyond(x, order, out);
    out.fill(0);
    const place = radialPlace(radial, r);
    if (!(place > 0)) return true;
    const face = xi.reduce((best, part, a) => (Math.abs(part) > Math.abs(xi[best]) ? a : best), 0);
    const rows = metric.map((_, a) => metric[(face + a) % dimension].map((entry) => Math.sign(xi[face]) * entry));
    const [X, Y, Z] = rows.map((row) => dot(row, x));
    const u = locate(((Y / X + 1) * cells) / 2, cells, alongU);
    const v = dimension === 3 ? locate(((Z / Math.hypot(X, Y) + 1) * cells) / 2, cells, alongV) : 0;
    const shell = locate(place, shells, alongR);
    if (dimension === 2) alongV[0] = 1;
    const count = order > 1 ? DERIVATIVES.length : 4;
    local.fill(0);
    for (let b = 0; b < (dimension === 3 ? SUPPORT : 1); b++) {
      const direction = ((dimension === 3 ? face * side : face) + v + b) * side + u;
      for (let c = 0; c < width; c++) {
        sheet.fill(0);
        for (let a = 0; a < SUPPORT; a++) {
          const at = (((direction + a) * pairs + (c >> 2)) * nodes + shell) * 4 + (c & 3);
          for (let k = 0; k <= order; k++) {
            line[k] = 0;
            for (let j = 0; j < SUPPORT; j++) line[k] += alongR[k * SUPPORT + j] * coefficients[at + 4 * j];
            for (let i = 0; i + k <= order; i++) sheet[3 * i + k] += alongU[i * SUPPORT + a] * line[k];
          }
        }
        for (let d = 0; d < count; d++) {
          const orders = DERIVATIVES[d];
          local[d * width + c] += units[c >> 1] * alongV[orders[1] * SUPPORT + b] * sheet[3 * orders[0] + orders[2]];
        }
      }
    }

    const { slopes, bends } = chart(table, [X, Y, Z]);
    const gradients = slopes.map((slope) =>
      rows.map((_, i) => rows.reduce((sum, row, a) => sum + slope[a] * row[i], 0)),
    );
    const add = (block: number, from: number, factor: number): void => {
      for (let c = 0; c < width; c++) out[block * width + c] += factor * local[from * width + c];
    };
    for (let c = 0; c < width; c++) out[c] = local[c] - (table.whole ? origin[c] : 0);
    for (let p = 0; p < 3; p++) {
      for (let i = 0; i < dimension; i++) {
        add(1 + i, 1 + p, gradients[p][i]);
        for (let j = 0; order > 1 && j < dimension; j++) {
          let bend = 0;
          for (let a = 0; a < dimension; a++)
            for (let b = 0; b < dimension; b++) bend += rows[a][i] * bends[p][3 * a + b] * rows[b][j];
          const block = 1 + dimension * (1 + i) + j;
          add(block, 1 + p, bend);
          for (let q = 0; q < 3; q++) add(block, 4 + 3 * p + q, gradients[p][i] * gradients[q][j]);
        }
      }
    }
    return true;
  };
}
