// The ring kernels of an isotropic solid with inertia: Kelvin's, in closed form, plus the integral around the ring of
// what Stokes's solution adds to Kelvin's. That remainder is bounded, or for the stress's double layer grows as 1/R.
import type { IsotropicElasticity } from '@greenbound/materials';
import { Complex } from '@greenbound/numerics';
import { gaussLegendre } from '@greenbound/quadrature';
import { kelvin } from '../kelvin.ts';
import { type EvaluateKernel, type FundamentalSolution, type Kernel, valueStride } from '../kernel.ts';
import { once } from '../once.ts';
import { elastodynamic } from '../waves/elastodynamic.ts';
import { axisymmetricKelvin } from './kelvin.ts';

type Kind = 'field' | 'flux';

/** By row of a ring kernel: the row of the 3D one, for a source in the plane z = 0; and its sign in a mirror x = 0. */
const ROWS = { field: [0, 1], flux: [0, 1, 3, 4] };
const MIRRORED = { field: [-1, 1], flux: [1, -1, -1, 1] };

const GAUSS = gaussLegendre(5);
const MOST_POINTS = 400;
/** The first panel's least angle, the ratio of one panel's end to the last's, and the most radians of a wave in a panel. */
const [NARROWEST, GRADING, PHASE] = [0.02, 3, 2.5];

/** Fills `rule` with cos θ, sin θ and the weight, over 0 ≤ θ ≤ π, graded towards the nearest point. Gives their number. */
function ringRule(gap: number, mean: number, wavenumber: number, rule: Float64Array): number {
  const widest = Math.max(0.06, Math.min(1.6, PHASE / (wavenumber * mean)));
  let count = 0;
  for (let from = 0, to = Math.max(NARROWEST * widest, (2 * gap) / mean); from < Math.PI; from = to, to *= GRADING) {
    // The distance varies ever more slowly towards the far side.
    to = Math.min(to, from + widest / Math.max(0.5, Math.cos(from / 2)));
    if (to > Math.PI - 0.3 * (to - from)) to = Math.PI;
    for (let q = 0; q < GAUSS.points.length; q++, count++) {
      const angle = from + ((to - from) * (1 + GAUSS.points[q])) / 2;
      rule[3 * count] = Math.cos(angle);
      rule[3 * count + 1] = Math.sin(angle);
      rule[3 * count + 2] = (to - from) * GAUSS.weights[q];
    }
  }
  return count;
}

/** `waves` and `still` evaluate the 3D kernels, on arrays from `allocate`. */
function ringKernel(
  kind: Kind,
  closed: EvaluateKernel,
  [waves, still]: readonly EvaluateKernel[],
  wavenumber: number,
  allocate: (length: number) => Float64Array,
): EvaluateKernel {
  const [picked, rows, spatial] = kind === 'field' ? [ROWS.field, 2, 3] : [ROWS.flux, 4, 9];
  const [waveStride, stillStride] = [6 * spatial, 3 * spatial + 1];
  const [origin, ring, rule] = [allocate(4), allocate(6 * MOST_POINTS), new Float64Array(3 * MOST_POINTS)];
  const [waveValues, stillValues] = [waveStride, stillStride].map((stride) =>
    [0, 1].map(() => allocate(stride * MOST_POINTS)),
  );
  const [point, exact] = [new Float64Array(6), [0, 1].map(() => new Float64Array(2 * rows))];
  return (source, points, count, single, double) => {
    for (let k = 0; k < 3; k++) origin[k] = source[k];
    for (let q = 0; q < count; q++) {
      for (let k = 0; k < 6; k++) point[k] = points[6 * q + k];
      const radius = point[0];
      const gap = Math.sqrt((radius - source[0]) ** 2 + (point[1] - source[1]) ** 2);
      const around = ringRule(gap, Math.sqrt(Math.abs(radius * source[0])) + 1e-9 * gap, wavenumber, rule);
      for (let k = 0; k < around; k++) {
        ring[6 * k] = radius * rule[3 * k];
        ring[6 * k + 1] = point[1];
        ring[6 * k + 2] = radius * rule[3 * k + 1];
        ring[6 * k + 3] = point[3] * rule[3 * k];
        ring[6 * k + 4] = point[4];
        ring[6 * k + 5] = point[3] * rule[3 * k + 1];
      }
      closed(source, point, 1, single && exact[0], exact[1]);
      waves(origin, ring, around, single && waveValues[0], waveValues[1]);
      still(origin, ring, around, single && stillValues[0], stillValues[1]);
      for (let layer = single ? 0 : 1; layer < 2; layer++) {
        const out = layer === 0 && single ? single : double;
        const moving = waveValues[layer];
        const resting = stillValues[layer];
        for (let i = 0; i < rows; i++) {
          let radialRe = 0;
          let radialIm = 0;
          let axialRe = 0;
          let axialIm = 0;
          for (let k = 0, a = picked[i], b = a; k < around; k++, a += waveStride, b += stillStride) {
            const weight = rule[3 * k + 2];
            const cos = weight * rule[3 * k];
            const sin = weight * rule[3 * k + 1];
            radialRe += cos * (moving[a] - resting[b]) + sin * (moving[a + 4 * spatial] - resting[b + 2 * spatial]);
            radialIm += cos * moving[a + spatial] + sin * moving[a + 5 * spatial];
            axialRe += weight * (moving[a + 2 * spatial] - resting[b + spatial]);
            axialIm += weight * moving[a + 3 * spatial];
          }
          const at = 4 * rows * q + i;
          out[at] = exact[layer][i] + radius * radialRe;
          out[at + rows] = radius * radialIm;
          out[at + 2 * rows] = exact[layer][rows + i] + radius * axialRe;
          out[at + 3 * rows] = radius * axialIm;
        }
      }
    }
  };
}

/**
 * A static double layer with the ring's singularity that vanishes on any constant field. For the axial component that is
 * the ring's own. No radial translation is a solution, so for that one it is the plane kernel with its image in the axis.
 */
function constantFieldPart(solid: IsotropicElasticity): FundamentalSolution {
  const [ring, plane] = [axisymmetricKelvin(solid), kelvin(solid, 2)];
  const kernelOf = (kind: Kind): Kernel => {
    const { rows, singularity } = ring[kind];
    const image = new Float64Array(3);
    let [own, mirrored] = [new Float64Array(), new Float64Array()];
    const evaluate: EvaluateKernel = (source, points, count, single, double) => {
      if (own.length < 2 * rows * count) [own, mirrored] = [0, 1].map(() => new Float64Array(4 * rows * count));
      image.set([-source[0], source[1]]);
      ring[kind].evaluate(source, points, count, single, double);
      plane[kind].evaluate(source, points, count, null, own);
      plane[kind].evaluate(image, points, count, null, mirrored);
      for (let v = 0; v < 2 * rows * count; v += 2 * rows)
        for (let i = 0; i < rows; i++) double[v + i] = own[v + i] - MIRRORED[kind][i] * mirrored[v + i];
    };
    return { rows, singularity, evaluate };
  };
  return { ...ring, field: kernelOf('field'), flux: kernelOf('flux'), recipe: undefined };
}

/**
 * Waves in an isotropic body of revolution without torsion, at the Laplace parameter `s`, laid out as
 * {@link axisymmetricKelvin} is. Its static part holds the image in the axis, so its medium needs no `meridian`.
 *
 * @param wavenumber What quadrature resolves, around the ring too. Default: that of the S wave.
 */
export function axisymmetricWaves(
  solid: IsotropicElasticity & { density: number },
  s: Complex,
  wavenumber = Complex.abs(s) * Math.sqrt(solid.density / solid.shearModulus),
): FundamentalSolution {
  const [ring, spatial] = [axisymmetricKelvin(solid), [elastodynamic(solid, s, 3), kelvin(solid, 3)]];
  const kernelOf = (kind: Kind): Kernel => {
    const { rows, singularity, evaluate: closed } = ring[kind];
    const parts = spatial.map((solution) => solution[kind]);
    const plain = once(() =>
      ringKernel(
        kind,
        closed,
        parts.map(({ evaluate }) => evaluate),
        wavenumber,
        (length) => new Float64Array(length),
      ),
    );
    const doubles = spatial.reduce((sum, solution) => sum + 2 * valueStride(solution, solution[kind]), 8);
    return {
      rows,
      singularity,
      evaluate: (source, points, count, single, double) => plain()(source, points, count, single, double),
      accelerate: (heap) =>
        ringKernel(
          kind,
          closed,
          parts.map((part) => part.accelerate?.(heap) ?? part.evaluate),
          wavenumber,
          (length) => heap.float64(length),
        ),
      heapBytes: parts.reduce((sum, { heapBytes = 0 }) => sum + heapBytes, 8 * MOST_POINTS * doubles),
    };
  };
  return {
    ...ring,
    complex: true,
    field: kernelOf('field'),
    flux: kernelOf('flux'),
    staticPart: constantFieldPart(solid),
    wavenumber,
    recipe: { module: import.meta.url, name: 'axisymmetricWaves', parameters: [solid, s, wavenumber] },
  };
}
