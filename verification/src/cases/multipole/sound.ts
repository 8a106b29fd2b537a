import { type FrequencyResult, type HarmonicProblem, solveHarmonic } from '@greenbound/dynamics';
import { joinMeshes, type Mesh, transformMesh } from '@greenbound/geometry';
import { Complex, distance, hankel2, range } from '@greenbound/numerics';
import { compare, inTurn, observedOrder, relativeError, type VerificationCase } from '../../case.ts';
import { scalarScattering } from '../../exact/scattering.ts';
import { arc, box } from '../../shapes.ts';
import { compass, valuesOf } from '../harmonic/shared.ts';
import { method } from './operator.ts';

type Problem = Omit<HarmonicProblem, 'analysis' | 'materials'> & Partial<Pick<HarmonicProblem, 'materials'>>;

/** By default with ρ = c = 1, so that ω is k. */
async function solveAt(omega: number, problem: Problem, threads?: number): Promise<FrequencyResult> {
  const materials = { air: { rho: 1, c: 1 } };
  const analysis = { omega, fields: 0 };
  return (await solveHarmonic({ physics: 'acoustics', method, materials, ...problem, analysis }, { threads }))
    .results[0];
}

const circle = (count: number, radius = 1): Mesh => arc('wall', radius, 0, 2 * Math.PI, count, 'line2');
const outside = [{ material: 'air', exterior: true }];

/** A square array of rods that carry the velocity of a line source in the first, and the field of that source. */
export function rodArray(across: number, elementsOnRod: number, k: number): { problem: Problem; exact: Complex[] } {
  const source = [0.05, 0.02];
  const pressure = (point: readonly number[]): Complex[] => hankel2(1, k * distance(point.slice(0, 2), source));
  const normalVelocity = (point: readonly number[], normal: readonly number[]): Complex => {
    const along =
      ((point[0] - source[0]) * normal[0] + (point[1] - source[1]) * normal[1]) / distance(point.slice(0, 2), source);
    return Complex.multiply(pressure(point)[1], [0, -along]);
  };
  const rods = range(across * across).map((rod) =>
    transformMesh(circle(elementsOnRod, 0.2), ([x, y]) => [x + (rod % across), y + Math.floor(rod / across), 0]),
  );
  const probes = [
    [0.5, 0.5],
    [-1, 0.3],
    [across, across / 2],
    [1.5, across],
  ];
  return {
    problem: { mesh: joinMeshes(rods), regions: outside, conditions: [{ at: 'wall', normalVelocity }], probes },
    exact: probes.map((probe) => pressure(probe)[0]),
  };
}

/** k, then −k J₁(k)/J₀(k) and its reciprocal. */
const DISC = [
  [0.5, -0.129076, -7.747354],
  [1, -0.575081, -1.738886],
  [2, -5.151841, -0.194105],
  [5, -9.222553, -0.10843],
];

export const soundCases: VerificationCase[] = [
  {
    id: 'multipole-disc',
    method,
    kind: 'analytical',
    source: 'J₀(kr) in the unit circle, with 256 elements (Mallardo and Aliabadi, Table 1, analytic rows)',
    async run() {
      const [mesh, angle] = [circle(256), Math.PI / 256];
      const normal = Complex.polar(1, angle);
      const probes = [Complex.scale(normal, Math.cos(angle))];
      const checks = await inTurn(DISC, async ([k, flux, pressure]) => {
        // ∂p/∂n = −ik v.
        const held = await solveAt(k, { mesh, probes, conditions: [{ at: 'wall', pressure: 1 }] });
        const driven = await solveAt(k, { mesh, probes, conditions: [{ at: 'wall', normalVelocity: [0, 1 / k] }] });
        const [vx, vy] = valuesOf(held.probes, 'velocity');
        const velocity = Complex.add(Complex.scale(vx, normal[0]), Complex.scale(vy, normal[1]));
        return [
          compare(`flux for unit pressure, k = ${k}`, Complex.multiply(velocity, [0, -k]), [flux, 0], 5e-3),
          compare(`pressure for unit flux, k = ${k}`, valuesOf(driven.probes, 'pressure'), [pressure, 0], 5e-3),
        ];
      });
      return checks.flat();
    },
  },
  {
    id: 'multipole-cylinder-at-a-fictitious-frequency',
    method,
    kind: 'analytical',
    source: 'The series for a plane wave on a rigid cylinder, at the second zero of J₀',
    async run() {
      const [k, counts, farField] = [5.520078110286311, [128, 256, 512], compass(8, 2)];
      const exact = farField.map(scalarScattering(k, 2, { admittance: [0, 0] }).far);
      const found = await inTurn(counts, async (count) => {
        const result = await solveAt(k, {
          mesh: circle(count),
          regions: outside,
          incident: [{ direction: [1, 0] }],
          farField,
        });
        return valuesOf(result.farField, 'pressure');
      });
      return [
        compare('far field', found[2], exact, 1e-3),
        observedOrder(
          'the far field',
          counts.map((count) => 1 / count),
          found.map((values) => relativeError(values, exact)),
          2,
          0.1,
        ),
      ];
    },
  },
  {
    id: 'multipole-beside-the-dense-matrix',
    method,
    kind: 'manufactured',
    source:
      'The same constant elements by quadrature and LU: a lined wall, a lossy inclusion, a source and a mirror plane',
    async run() {
      const problem: Problem = {
        mesh: joinMeshes([arc('drop', 1, 0, Math.PI, 120, 'line2'), box([2, 0.5], [2.1, 2], [2, 60], 'line2')]),
        symmetry: ['y'],
        quadrature: { tolerance: 1e-9 },
        materials: { air: { rho: 1.2, c: 1 }, foam: { rho: 4, c: 0.7, damping: { lossFactor: 0.2, mass: 1 } } },
        regions: [
          { material: 'air', boundary: ['drop', 'x0', 'x1', 'y0', 'y1'], exterior: true },
          { material: 'foam', boundary: 'drop' },
        ],
        conditions: [
          { at: 'x0', impedance: [2, -1] },
          { at: 'y1', pressure: [0.1, 0.3] },
          { at: 'x1', normalVelocity: ([, y]) => y },
        ],
        pointLoads: [{ point: [-2, 1], volumeVelocity: 1 }],
        incident: [{ direction: [1, 0] }],
        probes: [
          [0.2, 0.4],
          [1.5, 1],
          [3, 0.2],
          [2, 1.01],
        ],
      };
      const dense = await solveAt(6, {
        ...problem,
        method: undefined,
        elements: { order: 0 },
        solver: { method: 'lu' },
      });
      const fast = await solveAt(6, { ...problem, solver: { tolerance: 1e-9 } });
      return (['pressure', 'velocity'] as const).map((key) =>
        compare(key, valuesOf(fast.probes, key), valuesOf(dense.probes, key), 1e-7),
      );
    },
  },
  {
    id: 'multipole-rod-array',
    method,
    kind: 'manufactured',
    source: 'A line source inside one of 144 rods, with 18,432 elements, on two threads',
    full: true,
    async run() {
      const { problem, exact } = rodArray(12, 128, 2);
      return [compare('pressure', valuesOf((await solveAt(2, problem, 2)).probes, 'pressure'), exact, 1e-3)];
    },
  },
];
