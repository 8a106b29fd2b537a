// A profile is a Chebyshev series in σ = √(p |n·e|/p_max), whose coefficients alone depend on s and r. So the remainder
// along the direction e is that series with the *moments* ∮ Σ p^(dimension − 2) A T_k(2σ − 1) dn in place of T_k. The
// integral is a convolution on the circle or sphere, and so a product in harmonics (the Funk–Hecke theorem).
import { range } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { type PlaneWaves, waveVector } from './christoffel.ts';
import { SUPPORT, splineCoefficients } from './spline.ts';
import { withWorkspace } from './workspace.ts';

/** How finely the moments are resolved. */
export interface Resolution {
  /** Chebyshev terms, a multiple of 4. */
  terms: number;
  /** The highest harmonic, which is even. */
  degree: number;
}

/** The circular or spherical harmonics of all moments, as [degree/2][order, cosine or sine][entry][term]. */
export interface Spectrum extends Resolution {
  /** Harmonics stored for each degree. */
  orders: number;
  values: Float64Array;
}

/** The σ at which a profile is sampled. */
export const sampleSites = (terms: number): number[] =>
  range(terms).map((i) => (1 + Math.cos((Math.PI * (i + 0.5)) / terms)) / 2);

/** The matrix that turns those samples into Chebyshev coefficients. */
export const cosineTransform = (terms: number): Float64Array =>
  new Float64Array(terms * terms).map((_, at) => {
    const k = Math.floor(at / terms);
    return ((k === 0 ? 1 : 2) / terms) * Math.cos((Math.PI * k * ((at % terms) + 0.5)) / terms);
  });

function chebyshev(sigma: number, terms: number, out: Float64Array, at: number): void {
  const x = 2 * sigma - 1;
  out[at] = 1;
  out[at + 1] = x;
  for (let k = at + 2; k < at + terms; k++) out[k] = 2 * x * out[k - 1] - out[k - 2];
}

/** The Legendre functions of unit norm and even degree at z, as [order][degree/2]. */
function legendre(z: number, degree: number): Float64Array {
  const degrees = degree / 2 + 1;
  const out = new Float64Array((degree + 1) * degrees);
  for (let m = 0, diagonal = Math.SQRT1_2; m <= degree; m++) {
    for (let l = m, before = 0, value = diagonal, last = 1; l <= degree; l++) {
      if (l % 2 === 0) out[m * degrees + l / 2] = value;
      const factor = Math.sqrt((4 * (l + 1) ** 2 - 1) / ((l + 1) ** 2 - m * m));
      const next = factor * (z * value - before / last);
      before = value;
      value = next;
      last = factor;
    }
    diagonal *= Math.sqrt(((1 - z * z) * (2 * m + 3)) / (2 * m + 2));
  }
  return out;
}

/** Cosine and sine of unit norm, for the orders 0, `step`, … up to `degree`. */
const circular = (angle: number, degree: number, step: number): Float64Array =>
  new Float64Array(2 * (degree / step + 1)).map((_, at) => {
    const m = step * (at >> 1);
    return (at % 2 ? Math.sin(m * angle) : Math.cos(m * angle)) / Math.sqrt((m === 0 ? 2 : 1) * Math.PI);
  });

/** For each even degree, the matrix that takes the harmonics of T_j(2√(p/p_max) − 1) to those of the moments. */
function convolutions(dimension: number, { terms, degree }: Resolution): Float64Array {
  const { points, weights } = gaussLegendre(terms + degree + 12);
  const [count, degrees, square, sites] = [points.length, degree / 2 + 1, terms * terms, sampleSites(terms)];
  const lengths = [degrees * count, count * square, degrees * square, square, degrees * square];
  return withWorkspace(lengths, ([zonal, samples, sums, transform, out], multiply) => {
    points.forEach((x, q) => {
      const y = (1 + x) / 2;
      const height = dimension === 3 ? y * y : Math.sin((Math.PI / 2) * y * y);
      for (const [i, site] of sites.entries())
        chebyshev(site * Math.sqrt(height), terms, samples, q * square + i * terms);
      for (let l = 0, before = 0, value = 1; l <= degree; l++) {
        const shape = dimension === 3 ? 2 * value : Math.cos(((l * Math.PI) / 2) * (1 - y * y));
        if (l % 2 === 0) zonal[(l / 2) * count + q] = 2 * Math.PI * y * weights[q] * shape;
        [before, value] = [value, ((2 * l + 1) * height * value - l * before) / (l + 1)];
      }
    });
    multiply([sums, square], [zonal, count], [samples, square], degrees, count, square);
    transform.set(cosineTransform(terms));
    for (let at = 0; at < out.length; at += square)
      multiply([out.subarray(at), terms], [transform, terms], [sums.subarray(at), terms], terms, terms, terms);
    return out.slice();
  });
}

/** The spectrum in the axes whose wave vectors are `rows`, with the pole on the third. `most` is p_max. */
export function spectrumOf(waves: PlaneWaves, rows: number[][], most: number, resolution: Resolution): Spectrum {
  const { terms, degree } = resolution;
  const { dimension, entries, slowness, amplitudes } = waves;
  const spatial = dimension === 3;
  const [width, degrees, around] = [entries * terms, degree / 2 + 1, spatial ? 2 * degree + 4 : degree + 4];
  const orders = spatial ? 2 * (degree + 1) : 2;
  const fourier = spatial ? orders : 2 * degrees;
  // Every amplitude is even, so half of the directions serve.
  const gauss = gaussLegendre(degree + 2);
  const heights = spatial ? [...gauss.points.subarray(degrees)] : [0];
  const angles = range(around).map((j) => ((spatial ? 2 : 1) * Math.PI * j) / around);
  const [rings, size] = [heights.length, degrees * orders * width];
  const lengths = [around * width, fourier * around, size, degrees * rings, size, degrees * terms * terms];
  return withWorkspace(lengths, ([samples, analysis, byRing, polar, harmonics, filters], multiply) => {
    angles.forEach((angle, j) => {
      for (const [m, value] of circular(angle, degree, spatial ? 1 : 2).entries())
        analysis[m * around + j] = (value * 2 * Math.PI) / around;
    });
    const [k, series] = [new Float64Array(3), new Float64Array(terms)];
    heights.forEach((z, ring) => {
      const radius = Math.sqrt(1 - z * z);
      samples.fill(0);
      for (let j = 0; j < around; j++) {
        waves.solve(waveVector(rows, [radius * Math.cos(angles[j]), radius * Math.sin(angles[j]), z], k));
        for (let wave = 0; wave < slowness.length; wave++) {
          chebyshev(Math.sqrt(slowness[wave] / most), terms, series, 0);
          for (let c = 0, at = j * width; c < entries; c++) {
            const amplitude = amplitudes[wave * entries + c] * (spatial ? slowness[wave] : 1);
            for (let term = 0; term < terms; term++) samples[at++] += amplitude * series[term];
          }
        }
      }
      const target = spatial ? byRing.subarray(ring * orders * width) : harmonics;
      multiply([target, width], [analysis, around], [samples, width], fourier, around, width);
    });
    const tables = spatial ? heights.map((z) => legendre(z, degree)) : [];
    for (let m = 0; spatial && m <= degree; m++) {
      const first = Math.ceil(m / 2);
      for (let l = first; l < degrees; l++)
        for (let ring = 0; ring < rings; ring++)
          polar[(l - first) * rings + ring] = 2 * gauss.weights[degrees + ring] * tables[ring][m * degrees + l];
      multiply(
        [harmonics.subarray((first * orders + 2 * m) * width), orders * width],
        [polar, rings],
        [byRing.subarray(2 * m * width), orders * width],
        degrees - first,
        rings,
        2 * width,
      );
    }
    filters.set(convolutions(dimension, resolution));
    const values = byRing.fill(0);
    for (let l = 0; l < degrees; l++) {
      const [at, count] = [l * orders * width, Math.min(orders, 4 * l + 2) * entries];
      const filter = filters.subarray(l * terms * terms);
      multiply([values.subarray(at), terms], [harmonics.subarray(at), terms], [filter, terms], count, terms, terms);
    }
    return { terms, degree, orders, values: values.slice() };
  });
}

/**
 * The spline coefficients of the moments, as [v][u][entry][term], about the first axis of their spectrum. There u and v
 * are the tangents of longitude and latitude, and `cells` cells span −1 to 1. A plane has no v.
 */
export function momentsOnFace({ degree, orders, values }: Spectrum, cells: number): Float64Array {
  const [spatial, degrees, nodes] = [orders > 2, degree / 2 + 1, cells + SUPPORT - 1];
  const width = values.length / (degrees * orders);
  const [lines, fourier] = spatial ? [nodes, orders] : [1, 2 * degrees];
  const tangent = (at: number): number => (2 * at) / cells - 1;
  const lengths = [values.length, nodes * degrees, lines * fourier * width, nodes * fourier, nodes * width];
  return withWorkspace(lengths, ([harmonics, polar, byLine, synthesis, line], multiply) => {
    (spatial ? harmonics : byLine).set(values);
    const tables = spatial ? splineCoefficients(cells, (at) => legendre(Math.sin(Math.atan(tangent(at))), degree)) : [];
    for (let m = 0; spatial && m <= degree; m++) {
      const first = Math.ceil(m / 2);
      for (const [v, table] of tables.entries())
        polar.set(table.subarray(m * degrees + first, (m + 1) * degrees), v * degrees);
      multiply(
        [byLine.subarray(2 * m * width), orders * width],
        [polar, degrees],
        [harmonics.subarray((first * orders + 2 * m) * width), orders * width],
        nodes,
        degrees - first,
        2 * width,
      );
    }
    const around = splineCoefficients(cells, (at) => circular(Math.atan(tangent(at)), degree, spatial ? 1 : 2));
    for (const [u, row] of around.entries()) synthesis.set(row, u * fourier);
    const out = new Float64Array(lines * line.length);
    for (let v = 0; v < lines; v++) {
      multiply(
        [line, width],
        [synthesis, fourier],
        [byLine.subarray(v * fourier * width), width],
        nodes,
        fourier,
        width,
      );
      out.set(line, v * line.length);
    }
    return out;
  });
}
