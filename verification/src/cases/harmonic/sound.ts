import { joinMeshes, type Mesh } from '@greenbound/geometry';
import { Complex, distance } from '@greenbound/numerics';
import { type Check, compare, inTurn, observedOrder, relativeError, type VerificationCase } from '../../case.ts';
import { type Obstacle, productOf, scalarScattering, sumOf } from '../../exact/scattering.ts';
import { arc, box } from '../../shapes.ts';
import { compass, method, quarterSphere, solveOne, valuesOf } from './shared.ts';

const { divide, multiply, polar, scale } = Complex;
const air = { rho: 1.2, c: 340 };
const around = { physics: 'acoustics', materials: { air }, regions: [{ material: 'air', exterior: true }] } as const;

const circle = (count: number): Mesh => arc('wall', 1, 0, 2 * Math.PI, count);

/** A plane wave along x on the unit sphere or circle, which is rigid unless `more` says otherwise. */
async function scatter(
  label: string,
  k: number,
  mesh: Mesh,
  obstacle: Obstacle,
  more: object,
  tolerance: number,
): Promise<Check[]> {
  const { dimension } = mesh;
  const [probes, farField] = [compass(3, dimension).map((point) => point.map((x) => 1.4 * x)), compass(8, dimension)];
  const found = await solveOne(k * air.c, {
    ...around,
    mesh,
    symmetry: dimension === 3 ? ['y', 'z'] : [],
    incident: [{ direction: farField[0] }],
    probes,
    farField,
    ...more,
  });
  const exact = scalarScattering(k, dimension, obstacle);
  return [
    compare(
      `${label}: pressure on the wall`,
      valuesOf(found.surface, 'pressure'),
      found.nodes.map(exact.at),
      tolerance,
    ),
    compare(`${label}: pressure nearby`, valuesOf(found.probes, 'pressure'), probes.map(exact.at), tolerance),
    compare(`${label}: far field`, valuesOf(found.farField, 'pressure'), farField.map(exact.far), tolerance),
  ];
}

const RIGID: Obstacle = { admittance: [0, 0] };

export const soundCases: VerificationCase[] = [
  {
    id: 'sphere-at-a-fictitious-frequency',
    method,
    kind: 'analytical',
    source: 'The series for a plane wave on a rigid sphere, at the first zero of j₀',
    run: () => scatter('ka = π', Math.PI, quarterSphere(6), RIGID, {}, 1e-3),
  },
  {
    id: 'spheres-at-more-fictitious-frequencies',
    method,
    kind: 'analytical',
    source: 'The series for a plane wave on a rigid or soft sphere, at zeros of j₀ and j₁',
    full: true,
    async run() {
      const soft = { conditions: [{ at: 'wall', pressure: 0 }] };
      const [, ...offTheWall] = await scatter(
        'soft, ka = π',
        Math.PI,
        quarterSphere(6),
        { admittance: [1e12, 0] },
        soft,
        1e-4,
      );
      return [
        ...(await scatter('rigid, ka = 4.4934', 4.493409457909064, quarterSphere(8), RIGID, {}, 1e-3)),
        ...(await scatter('rigid, ka = 2π', 2 * Math.PI, quarterSphere(12), RIGID, {}, 1e-3)),
        ...(await scatter(
          'rigid, ka = π, compressed',
          Math.PI,
          quarterSphere(12),
          RIGID,
          { solver: { method: 'hmatrix' } },
          1e-4,
        )),
        ...offTheWall,
      ];
    },
  },
  {
    id: 'sound-on-a-cylinder',
    method,
    kind: 'analytical',
    source: 'Series for a plane wave on a rigid, a lined and a fluid cylinder, at zeros of J₀ and J₁',
    async run() {
      const [first, second] = [2.404825557695773, 3.831705970207512];
      const impedance: Complex = [500, -300];
      const filled = {
        materials: { air, gas: { rho: 3, c: 250 } },
        regions: [
          { material: 'air', boundary: 'wall', exterior: true },
          { material: 'gas', boundary: 'wall' },
        ],
      };
      const counts = [16, 32, 64];
      const errors = await inTurn(counts, async (count) => {
        const { surface, nodes } = await solveOne(first * air.c, {
          ...around,
          mesh: circle(count),
          incident: [{ direction: [1, 0] }],
        });
        return relativeError(valuesOf(surface, 'pressure'), nodes.map(scalarScattering(first, 2, RIGID).at));
      });
      return [
        ...(await scatter('rigid', first, circle(48), RIGID, {}, 1e-4)),
        ...(await scatter(
          'lined',
          second,
          circle(64),
          { admittance: divide([0, second * air.c * air.rho], impedance) },
          { conditions: [{ at: 'wall', impedance }] },
          1e-4,
        )),
        ...(await scatter(
          'fluid',
          first,
          circle(64),
          { wavenumber: (first * 340) / 250, contrast: 1.2 / 3 },
          filled,
          1e-4,
        )),
        observedOrder(
          'the pressure',
          counts.map((count) => 1 / count),
          errors,
          3,
        ),
      ];
    },
  },
  {
    id: 'source-in-a-resonant-box',
    method,
    kind: 'manufactured',
    source:
      'A monopole within a cube, whose wave passes its faces and those of a thin slab, at the lowest resonance of the cube',
    full: true,
    async run() {
      const [k, centre] = [Math.PI * Math.sqrt(3), [0.45, 0.55, 0.5]];
      const pressure = (point: readonly number[]): Complex =>
        polar(1 / distance(point, centre), -k * distance(point, centre));
      const velocity = [0, 1, 2].map((axis) => (point: readonly number[]): Complex => {
        const r = distance(point, centre);
        return scale(
          productOf(pressure(point), [1, -1 / (k * r)]),
          (point[axis] - centre[axis]) / (r * air.rho * air.c),
        );
      });
      const mesh = joinMeshes([
        box([0, 0, 0], [1, 1, 1], [4, 4, 4], 'quad9'),
        box([1.5, 0, 0], [1.55, 1, 1], [1, 4, 4], 'quad9', 'slab '),
      ]);
      const { surface, nodes } = await solveOne(k * air.c, {
        ...around,
        mesh,
        conditions: [{ at: [...mesh.groups.keys()], velocity }],
      });
      return [compare('pressure on the faces', valuesOf(surface, 'pressure'), nodes.map(pressure), 1e-2)];
    },
  },
  {
    id: 'point-source-over-rigid-ground',
    method,
    kind: 'analytical',
    source: 'A monopole and its image, p = iωρQ exp(−ikr)/4πr, in a fluid with losses',
    async run() {
      const [omega, Q, lossFactor, probe, direction] = [900, [0.02, 0.01] as const, 0.05, [1, 2, 0.5], [0.6, 0, 0.8]];
      const kappa = divide([0, omega / air.c], Complex.sqrt([1, lossFactor]));
      const strength = scale(multiply([0, omega * air.rho], Q), 1 / (4 * Math.PI));
      const images = (wave: (height: number) => Complex): Complex => multiply(strength, sumOf([0.7, -0.7].map(wave)));
      const found = await solveOne(omega, {
        ...around,
        materials: { air: { ...air, damping: { lossFactor } } },
        symmetry: ['z'],
        pointLoads: [{ point: [0, 0, 0.7], volumeVelocity: Q }],
        probes: [probe],
        farField: [direction],
      });
      const near = images((z) =>
        scale(Complex.exp(scale(kappa, -distance(probe, [0, 0, z]))), 1 / distance(probe, [0, 0, z])),
      );
      return [
        compare('pressure', valuesOf(found.probes, 'pressure'), near, 1e-12),
        compare(
          'far field',
          valuesOf(found.farField, 'pressure'),
          images((z) => Complex.exp(scale(kappa, 0.8 * z))),
          1e-12,
        ),
      ];
    },
  },
  {
    id: 'impedance-tube',
    method,
    kind: 'analytical',
    source: 'Plane waves in a tube between a piston and a lining',
    async run() {
      const [k, impedance, speed] = [4, [700, 250] as const, 0.01];
      const reflected = multiply(
        divide([impedance[0] - 408, impedance[1]], [impedance[0] + 408, impedance[1]]),
        polar(1, -2 * k),
      );
      const waves = (x: number, sign: number): Complex =>
        divide(
          sumOf([polar(speed, -k * x), multiply(reflected, polar(sign * speed, k * x))]),
          Complex.subtract([1, 0], reflected),
        );
      const { probes, reactions } = await solveOne(k * air.c, {
        physics: 'acoustics',
        materials: { air },
        mesh: box([0, 0, 0], [1, 0.2, 0.2], [8, 2, 2], 'quad9'),
        conditions: [
          { at: 'x0', normalVelocity: -speed },
          { at: 'x1', impedance },
        ],
        probes: [
          [0.4, 0.1, 0.05],
          [0.7, 0.2, 0.1],
        ],
      });
      return [
        compare(
          'pressure',
          valuesOf(probes, 'pressure'),
          [0.4, 0.7].map((x) => scale(waves(x, 1), 408)),
          1e-3,
        ),
        compare('velocity inside', valuesOf(probes.slice(0, 1), 'velocity'), [waves(0.4, -1), [0, 0], [0, 0]], 2e-3),
        compare('flow into the lining', valuesOf([reactions.x1], 'volumeVelocity'), scale(waves(1, -1), 0.04), 1e-3),
      ];
    },
  },
];
