// Marching in a plane of any anisotropy (Wang, Achenbach and Hirose 1996). Each kernel is the static one, plus a regular
// sum of plane waves whose integrals over an element and in time have closed forms.
import { evaluateAt, type FundamentalSolution } from '@greenbound/fundamental-solutions';
import { resolveSolid } from '@greenbound/materials';
import { accumulate, dot, range, scale, subtract, zeros } from '@greenbound/numerics';
import type { DynamicSubstance } from '../harmonic/media.ts';
import { fluxAlong, modesAlong } from '../transient/speeds.ts';
import type { Formulation } from './formulation.ts';
import { visitPieces } from './fronts.ts';
import { addDifferences, segmentFrom } from './segments.ts';
import { constantElements } from './space.ts';

const LEAST_DIRECTIONS = 192;

/** One plane wave, with m × m tensors that hold its share of the circle. */
interface Wave {
  direction: number[];
  speed: number;
  /** P/(4π²ρc²). */
  single: number[];
  /** Q/(4π²ρc³), for the normals along x and along y. */
  double: number[][];
}

function wavesAlong(substance: DynamicSubstance, density: number, angle: number, weight: number): Wave[] {
  const direction = [Math.cos(angle), Math.sin(angle)];
  return modesAlong(substance, density, substance.medium.stiffness.length, direction).map(({ speed, field }) => {
    const force = scale(field, weight / (4 * Math.PI ** 2 * density * speed * speed));
    const flux = fluxAlong(substance, field, direction);
    return {
      direction,
      speed,
      single: force.flatMap((f) => scale(field, f)),
      double: [0, 1].map((k) => force.flatMap((f) => flux.map((row) => (f * row[k]) / speed))),
    };
  });
}

/** The constant that makes the static kernel −∮ Σ P ln|n·x/length| dθ/(4π²ρc²), so that no motion precedes the front. */
export function staticConstant(substance: DynamicSubstance, density: number, length: number): number[] {
  const { fundamental } = substance.medium;
  const constant = scale(evaluateAt(fundamental, fundamental.field, [0, 0], [0, length]).single.flat(), -1);
  const cuts = [...range(24).map((k) => 3 ** -(k + 3)), ...range(14).map((k) => (k + 1) / 9)];
  visitPieces(cuts, Math.PI / 2, 8, (angle, weight) => {
    for (const { single } of [angle, -angle].flatMap((each) => wavesAlong(substance, density, each, 2 * weight)))
      accumulate(constant, single, -Math.log(Math.sin(angle)));
  });
  return constant;
}

/** ∫ U ds and ∫ T ds of a static solution, each m × m. */
function staticIntegrals(solution: FundamentalSolution, segment: ReturnType<typeof segmentFrom>): number[][] {
  const { from, to, height, normal, gap } = segment;
  const m = solution.components;
  const [single, double] = [new Float64Array(m * m + 1), new Float64Array(m * m + 1)];
  const [origin, point, sums] = [new Float64Array(3), new Float64Array(12), [zeros(m * m), zeros(m * m)]];
  const add = (along: number, weight: number, doubleWeight: number): void => {
    point.set([height * normal[0] - along * normal[1], height * normal[1] + along * normal[0], 0, ...normal]);
    solution.field.evaluate(origin, point, 1, single, double);
    for (let k = 0; k < m * m; k++) {
      const transposed = (k % m) * m + Math.floor(k / m);
      sums[0][k] += weight * single[transposed];
      sums[1][k] += doubleWeight * double[transposed];
    }
  };
  // On the element itself, a logarithm has its mean at 1/e of the way to the end, and the principal value is zero.
  if (gap === 0) add(to / Math.E, to - from, 0);
  else {
    const foot = Math.max(from, Math.min(to, 0)) - from;
    const cuts = [foot];
    for (let step = (gap * (solution.nearness ?? 1)) / 2; step < to - from; step *= 2)
      cuts.push(foot - step, foot + step);
    const inner = cuts.filter((cut) => cut > 0 && cut < to - from);
    visitPieces(inner, to - from, 6, (s, weight) => add(from + s, weight, weight));
  }
  return sums;
}

/** The mean of ln|χ| from `middle` − `half` to `middle` + `half`. */
function meanLogarithm(middle: number, half: number): number {
  const square = (half * half) / (middle * middle);
  if (square < 0.01) return Math.log(Math.abs(middle)) - square * (1 / 6 + square * (1 / 20 + square / 42));
  const [a, b] = [middle - half, middle + half];
  return ((b && b * Math.log(Math.abs(b))) - (a && a * Math.log(Math.abs(a)))) / (2 * half) - 1;
}

export const anisotropic: Formulation = {
  order: 0,
  stepwiseTraction: true,
  elements: constantElements,
  kernel({ dynamics, problem, fastest, dt, steps }, region, diameter) {
    const substance = dynamics.media[region];
    const { fundamental } = substance.medium;
    const density = resolveSolid(problem.materials[dynamics.body.regions[region].material], 3).density ?? 0;
    const [m, lags] = [fundamental.components, steps + 1];
    const size = m * m;
    // Neighbouring directions must differ, across the body, by no more than the slowest wave goes in a few steps.
    const count = Math.max(LEAST_DIRECTIONS, 4 * Math.ceil((0.5 * diameter) / (substance.slowest * dt)));
    const waves = range(count).flatMap((k) =>
      wavesAlong(substance, density, (2 * Math.PI * (k + 0.5)) / count, (2 * Math.PI) / count),
    );
    const constant = staticConstant(substance, density, diameter);
    const [single, double, logs] = [lags * size, lags * size, lags].map((length) => new Float64Array(length));
    return {
      lags,
      band: lags,
      integrate(source, patch, row) {
        const segment = segmentFrom(source, patch);
        const [nx, ny] = segment.normal;
        const [length, offset] = [segment.to - segment.from, subtract(patch.panel.centre, source)];
        const first = Math.floor(segment.gap / (fastest[region] * dt));
        if (first >= lags) return;
        const [steady, steadyDouble] = staticIntegrals(fundamental, segment);
        single.fill(0);
        double.fill(0);
        for (let lag = first; lag < lags; lag++) {
          for (let k = 0; k < size; k++) {
            single[lag * size + k] = steady[k] + length * constant[k];
            double[lag * size + k] = (lag + 1) * steadyDouble[k];
          }
        }
        for (const wave of waves) {
          const { direction, speed } = wave;
          const middle = dot(direction, offset) / diameter;
          const half = ((direction[1] * nx - direction[0] * ny) * length) / (2 * diameter);
          const stride = (speed * dt) / diameter;
          for (let lag = first; lag < lags; lag++)
            logs[lag] = length * meanLogarithm(middle + (lag + 1) * stride, half);
          for (let k = 0; k < size; k++) {
            const g = wave.single[k];
            const h = (nx * wave.double[0][k] + ny * wave.double[1][k]) / dt;
            for (let lag = first, at = first * size + k; lag < lags; lag++, at += size) {
              single[at] += g * logs[lag];
              double[at] += h * logs[lag];
            }
          }
        }
        addDifferences(row, patch.slots[0], m, single, double);
      },
    };
  },
};
