import { prepareDynamics, responseAt, solveHarmonic } from '@greenbound/dynamics';
import { anisotropicWaves, evaluateAt } from '@greenbound/fundamental-solutions';
import { meshBox } from '@greenbound/geometry';
import { reduceToPlane, resolveSolid, type SolidInput } from '@greenbound/materials';
import { type Complex, range } from '@greenbound/numerics';
import { compare, inTurn, type VerificationCase } from '../../case.ts';
import { sphere } from '../../shapes.ts';
import * as reference from './reference.ts';

const ISOTROPIC = { E: 2.5, nu: 0.25, rho: 1 };

function kernelCase(
  id: string,
  material: SolidInput,
  point: number[],
  s: Complex,
  exact: number[][],
): VerificationCase {
  return {
    id: `${id}-wave-kernel`,
    method: s[0] === 0 ? 'piezoelectric-modes' : 'anisotropic-waves',
    kind: 'analytical',
    source: material === ISOTROPIC ? 'The closed form for an isotropic solid' : 'A Fourier integral over wave vectors',
    async run() {
      const { stiffness = [], density = 0 } = resolveSolid(material, material.e ? 4 : 3);
      const law = point.length === 3 ? stiffness : reduceToPlane(stiffness, 'generalized').stiffness;
      const solution = anisotropicWaves(law, density, { reach: 1.5, length: 2 }).at(s);
      const { exact: _, ...tabulated } = solution.field;
      const [direct, interpolated] = [solution.field, tabulated].map(
        (kernel) => evaluateAt(solution, kernel, [0, 0, 0], point).single,
      );
      return [
        compare('U by quadrature', direct, exact, 1e-7, 0.02),
        compare('U from the table', interpolated, exact, 1e-5),
      ];
    },
  };
}

/** A shear wave along x in PZT-4 poled along y: u_y = cos kx carries the potential e₁₆/ε₁₁ times itself. */
const stiffenedWave = (sides: number[]): VerificationCase => ({
  id: `piezoelectric-plane-wave-${sides.length}d`,
  method: 'anisotropic-waves',
  kind: 'manufactured',
  full: sides.length === 3,
  source: 'A plane wave whose shear modulus is stiffened to c₆₆ + e₁₆²/ε₁₁',
  async run() {
    const { C, e, permittivity, rho } = reference.PZT_4;
    const [k, carried] = [2, e[0][5] / permittivity[0][0]];
    const modulus = C[5][5] + e[0][5] * carried;
    const wave = ([x]: readonly number[]): number => Math.cos(k * x);
    const point = sides.map((side) => 0.4 * side);
    const { results } = await solveHarmonic(
      {
        physics: 'piezoelectric',
        mesh: meshBox({ max: sides, size: sides.length === 3 ? 0.25 : 0.1, name: 'all' }),
        plane: sides.length === 3 ? undefined : 'strain',
        materials: { ceramic: reference.PZT_4 },
        conditions: [
          {
            at: 'all',
            displacement: sides.map((_, i) => (i === 1 ? wave : 0)),
            electricPotential: (x) => carried * wave(x),
          },
        ],
        probes: [point],
        analysis: { omega: k * Math.sqrt(modulus / rho), fields: 0 },
      },
      { threads: 1 },
    );
    const [{ displacement = [], electricPotential = [0, 0], stress = [] }] = results[0].probes;
    const shear = -k * modulus * Math.sin(k * point[0]);
    return [
      compare(
        'displacement',
        displacement,
        sides.map((_, i) => [i === 1 ? wave(point) : 0, 0]),
        1e-3,
      ),
      compare('potential', electricPotential, [carried * wave(point), 0], 1e-3),
      compare(
        'stress',
        stress,
        stress.map((_, i) => [i === stress.length - 1 ? shear : 0, 0]),
        1e-3,
      ),
    ];
  },
});

/** Decaying waves get a coarser quadrature far from the source, and a graded one about it. */
const decayingWaves: VerificationCase = {
  id: 'decaying-waves-round-a-hole',
  method: 'anisotropic-waves',
  kind: 'property',
  full: true,
  source: 'The closed-form kernels of the same solid, on the same mesh',
  async run() {
    const C = range(6).map((i) => range(6).map((j) => (i < 3 && j < 3 ? 1 : 0) + (i === j ? (i < 3 ? 2 : 1) : 0)));
    const [tabulated, closedForm] = await inTurn([{ C, rho: 1 }, ISOTROPIC], async (solid) => {
      const prepared = prepareDynamics({
        mesh: sphere('wall', 1, 2, 'triangle3'),
        elements: { order: 0 },
        materials: { solid },
        regions: [{ material: 'solid', exterior: true }],
        conditions: [{ at: 'wall', pressure: 1 }],
      });
      const { surface = [] } = await responseAt(prepared, [14, 4], { threads: 1, fields: true });
      return surface.map(({ displacement = [] }) => displacement);
    });
    return [compare('displacement', tabulated, closedForm, 1e-4)];
  },
};

const [plane, space] = [
  [0.6, 0.8],
  [0.6, 0.48, 0.64],
];

export const kernelCases: VerificationCase[] = [
  kernelCase('isotropic-plane', ISOTROPIC, plane, [0, 2], reference.HANKEL_KERNEL),
  kernelCase('quartz-plane', reference.QUARTZ, plane, [0, 2], reference.QUARTZ_KERNEL),
  kernelCase('graphite-epoxy-plane', reference.GRAPHITE_EPOXY, plane, [1, 1], reference.GRAPHITE_PLANE_KERNEL),
  kernelCase('graphite-epoxy', reference.GRAPHITE_EPOXY, space, [1, 1], reference.GRAPHITE_KERNEL),
  kernelCase('isotropic', ISOTROPIC, space, [1, 1], reference.STOKES_KERNEL),
  decayingWaves,
  stiffenedWave([1, 0.8]),
  stiffenedWave([1, 0.75, 0.5]),
];
