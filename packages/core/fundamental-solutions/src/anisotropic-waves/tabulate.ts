import { Complex, formatNumber, InputError, maxAbs, range } from '@greenbound/numerics';
import { PlaneWaves, type Survey, type WaveMedium } from './christoffel.ts';
import { cosineTransform, momentsOnFace, type Spectrum, sampleSites, spectrumOf } from './moments.ts';
import { profileOf, strengthOf } from './profile.ts';
import { SUPPORT, slopeError, splineCoefficients } from './spline.ts';
import { type RadialScale, radialPlace, type WaveTable } from './table.ts';
import { withWorkspace } from './workspace.ts';

const MOST_BYTES = 2 ** 29;
/** Directions whose splines are formed in one product. */
const CHUNK = 64;

/** Sizes climb a ladder, so that many values of s share their moments, and a table depends on s and the reach alone. */
const nextSize = (size: number): number => 4 * Math.ceil(size / 3);

/** The latest `limit` values, by key. */
function recent<Value>(limit: number): (key: string, make: () => Value) => Value {
  const kept = new Map<string, Value>();
  return (key, make) => {
    const value = kept.get(key) ?? make();
    kept.delete(key);
    kept.set(key, value);
    if (kept.size > limit) kept.delete([...kept.keys()][0]);
    return value;
  };
}

/** Cells short enough for the slowest wave that has not died out; in 2D they also shrink towards the logarithm. */
function radialScale(dimension: number, s: Complex, most: number, reach: number, tolerance: number): RadialScale {
  const phase = (2 * Math.PI) / (1 + tolerance ** -0.2);
  const linear = Math.max(Complex.abs(s) * most, 1 / reach) / phase;
  const growth = Math.max((s[0] * most) / 4, 1e-3 / reach);
  const scale = { linear, growth, logarithmic: dimension === 2 ? 2 / phase : 0, first: 0, reach };
  return dimension === 2 ? { ...scale, first: radialPlace(scale, 1e-4 / (linear * phase)) } : scale;
}

/** The inverse of `radialPlace`. In 3D it continues to negative radii. */
function radiusAt(scale: RadialScale, place: number): number {
  const { linear, growth, logarithmic, first } = scale;
  if (logarithmic === 0) return Math.expm1((place * growth) / linear) / growth;
  // The place is convex in ln r, so Newton's method converges from above.
  let log = Math.min((place + first) / logarithmic, Math.log(2 * scale.reach + 40 / linear));
  for (let step = 1; Math.abs(step) > 1e-12; log -= step) {
    const r = Math.exp(log);
    step = (radialPlace(scale, r) - place) / (logarithmic + (linear * r) / (1 + growth * r));
  }
  return Math.exp(log);
}

/** The Chebyshev coefficients of f(z σ²), as real and imaginary parts in turn. */
function seriesOf(dimension: number, terms: number): (z: Complex) => Float64Array {
  const [profile, sites, transform] = [profileOf(dimension), sampleSites(terms), cosineTransform(terms)];
  const f = new Float64Array(6);
  return (z) => {
    const series = new Float64Array(2 * terms);
    for (let i = 0; i < terms; i++) {
      profile(z[0] * sites[i] ** 2, z[1] * sites[i] ** 2, f);
      for (let k = 0; k < terms; k++) {
        series[2 * k] += transform[k * terms + i] * f[0];
        series[2 * k + 1] += transform[k * terms + i] * f[1];
      }
    }
    return series;
  };
}

/** For each even degree, the norm of the harmonics of a series of moments. */
function sizesByDegree({ terms, degree, orders, values }: Spectrum, series: Float64Array): number[] {
  const length = values.length / (degree / 2 + 1);
  return range(degree / 2 + 1).map((l) => {
    let sum = 0;
    for (let at = l * length, end = at + (length / orders) * Math.min(orders, 4 * l + 2); at < end; ) {
      let re = 0;
      let im = 0;
      for (let k = 0; k < 2 * terms; k += 2, at++) {
        re += values[at] * series[k];
        im += values[at] * series[k + 1];
      }
      sum += re * re + im * im;
    }
    return Math.sqrt(sum);
  });
}

/** Sums the moments of each face against the `series` of each radial node, into the layout of a {@link WaveTable}. */
function contract(faces: Float64Array[], series: Float64Array[], entries: number): Float32Array {
  const [terms, nodes, pairs] = [series[0].length / 2, series.length, Math.ceil(entries / 2)];
  const [columns, width] = [4 * Math.ceil(nodes / 2), entries * terms];
  const out = new Float32Array(((faces.length * faces[0].length) / width) * pairs * nodes * 4);
  const lengths = [CHUNK * width, terms * columns, CHUNK * entries * columns];
  withWorkspace(lengths, ([moments, weights, sums], multiply) => {
    for (let i = 0; i < nodes; i++)
      for (let k = 0; k < 2 * terms; k++) weights[(k >> 1) * columns + 2 * i + (k & 1)] = series[i][k];
    let direction = 0;
    for (const face of faces) {
      for (let first = 0; first < face.length; first += moments.length) {
        const chunk = face.subarray(first, first + moments.length);
        moments.set(chunk);
        multiply([sums, columns], [moments, terms], [weights, columns], chunk.length / terms, terms, columns);
        for (let row = 0; row < chunk.length / terms; direction++) {
          for (let c = 0; c < entries; c++, row++) {
            let to = (direction * pairs + (c >> 1)) * nodes * 4 + 2 * (c & 1);
            for (let from = row * columns, end = from + 2 * nodes; from < end; from += 2, to += 4) {
              out[to] = sums[from];
              out[to + 1] = sums[from + 1];
            }
          }
        }
      }
    }
  });
  return out;
}

/** Makes the table for any s, out to a distance in the metric. It keeps the moments from call to call. */
export function tabulator(
  medium: WaveMedium,
  { least, most, amplitude }: Survey,
  tolerance: number,
): (s: Complex, distance: number) => WaveTable {
  const waves = new PlaneWaves(medium);
  const { dimension, entries } = waves;
  const [spectra, moments] = [recent<Spectrum>(8), recent<Float64Array[]>(3)];
  const onFace = (face: number, terms: number, degree: number): Spectrum => {
    const rows = range(dimension).map((a) => medium.metric[(face + a) % dimension]);
    return spectrumOf(waves, rows, most, { terms, degree });
  };
  return (s, distance) => {
    // Potentials spread at once, so only a purely elastic kernel dies out.
    const decays = s[0] > 0 && medium.displacements === medium.stiffness[0].length;
    const reach = Math.min(distance, decays ? (5 - Math.log(tolerance)) / (s[0] * least) : Infinity);
    const phase = Complex.abs(s) * most * reach;
    const afford = (bytes: number): void => {
      if (bytes <= MOST_BYTES) return;
      throw new InputError(
        `The model and its probes span ${formatNumber(phase / (2 * Math.PI), 3)} of the shortest wavelengths: too many to tabulate the kernel of this anisotropic material. Lower the frequency, or bring distant probes closer.`,
      );
    };
    const radial = radialScale(dimension, s, most, reach, tolerance);
    const shells = Math.ceil(radialPlace(radial, reach) + 1e-6);
    const argument = (r: number): Complex => Complex.scale(s, most * r);

    let terms = 24;
    for (const z = argument(radiusAt(radial, shells + 2)); ; terms = nextSize(terms)) {
      afford(8 * terms ** 3);
      const series = seriesOf(dimension, terms)(z);
      if (maxAbs(series.subarray(-8)) * (1 + phase) <= 0.1 * tolerance * maxAbs(series)) break;
    }
    const seriesAt = seriesOf(dimension, terms);
    const strength = strengthOf(dimension, s);

    // The error of a slope is judged against the kernel's own slope, and at low frequency against the remainder's.
    const trials = [1, 0.7, 0.4, 0.2, 0.07].map((part) => {
      const [r, area] = [part * reach, 2 * Math.PI * (dimension - 1)];
      const wave = (part * phase) ** ((dimension - 1) / 2) * Math.exp(-s[0] * most * r);
      const size = (amplitude / (area * r ** (dimension - 2))) * (1 + wave) * Math.min(1, phase) ** 2;
      return { series: seriesAt(argument(r)), weight: Complex.abs(strength) / (Math.sqrt(area) * size) };
    });
    let degree = 12;
    let shares: number[];
    for (; ; degree = nextSize(degree)) {
      afford(16 * terms * (terms * (terms + degree) + (degree + 2) ** (dimension - 1) * entries));
      const spectrum = spectra(`${terms} ${degree}`, () => onFace(0, terms, degree));
      const sizes = trials.map(({ series, weight }) => sizesByDegree(spectrum, series).map((size) => size * weight));
      shares = sizes[0].map((_, l) => 2 * l * Math.max(...sizes.map((byDegree) => byDegree[l])));
      if (Math.hypot(...shares.slice(-2)) <= 2 * tolerance) break;
    }
    let cells = 12;
    while (Math.hypot(...shares.map((share, l) => share * slopeError((2 * (2 * l + 4)) / cells))) > tolerance)
      cells = nextSize(cells);
    const directions = dimension * (cells + SUPPORT - 1) ** (dimension - 1);
    afford(8 * directions * (entries + 1) * Math.max(terms, shells + SUPPORT));

    const faces = moments(`${terms} ${degree} ${cells}`, () =>
      range(dimension).map((face) => {
        const make = (): Spectrum => onFace(face, terms, degree);
        return momentsOnFace(face === 0 ? spectra(`${terms} ${degree}`, make) : make(), cells);
      }),
    );
    // Single precision holds the smaller of f and exp(−z), at a size near 1.
    const whole = dimension === 3 && phase > 4;
    const size = Math.min(1, phase) ** (4 - dimension) * Complex.abs(strength) * most ** (dimension - 2);
    const series = splineCoefficients(shells, (place) => {
      const values = seriesAt(argument(radiusAt(radial, place)));
      if (whole) values[0] += 1;
      for (let k = 0; k < values.length; k += 2)
        values.set(Complex.scale(Complex.multiply([values[k], values[k + 1]], strength), 1 / size), k);
      return values;
    });
    return {
      metric: medium.metric,
      radial,
      vanishes: reach < distance,
      whole,
      cells,
      shells,
      units: waves.units.map((unit) => unit * size),
      coefficients: contract(faces, series, entries),
    };
  };
}
