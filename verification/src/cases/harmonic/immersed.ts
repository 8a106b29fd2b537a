import type { HarmonicProblem } from '@greenbound/dynamics';
import { joinMeshes, type Mesh } from '@greenbound/geometry';
import { Complex } from '@greenbound/numerics';
import { type Check, compare, type VerificationCase } from '../../case.ts';
import { elasticCompliances, scalarScattering } from '../../exact/scattering.ts';
import { arc, line } from '../../shapes.ts';
import { carry, compass, method, quarterSphere, solveOne, valuesOf } from './shared.ts';

const water = { rho: 1000, c: 1480 };

/** A plane wave along x on an acrylic body of radius 1. */
async function scatter(
  k: number,
  body: Pick<HarmonicProblem, 'plane' | 'symmetry'> & { mesh: Mesh },
  tolerance: number,
): Promise<Check[]> {
  const [mu, nu, rho, { dimension }] = [2.2e9, 0.33, 1190, body.mesh];
  const [omega, farField] = [k * water.c, compass(8, dimension)];
  const found = await solveOne(omega, {
    ...body,
    materials: { water, acrylic: { E: 2 * mu * (1 + nu), nu, rho } },
    regions: [
      { material: 'water', boundary: 'wall', exterior: true },
      { material: 'acrylic', boundary: 'wall' },
    ],
    incident: [{ direction: farField[0] }],
    farField,
  });
  const beta = omega * Math.sqrt(rho / mu);
  const compliances = elasticCompliances(beta * Math.sqrt((0.5 - nu) / (1 - nu)), beta, dimension);
  const exact = scalarScattering(k, dimension, {
    admittances: compliances.map((value) => [(value * water.rho * omega ** 2) / mu, 0]),
  });
  return [
    compare('pressure on the body', valuesOf(found.surface, 'pressure'), found.nodes.map(exact.at), tolerance),
    compare('far field', valuesOf(found.farField, 'pressure'), farField.map(exact.far), tolerance),
  ];
}

export const immersedCases: VerificationCase[] = [
  {
    id: 'elastic-cylinder-in-water',
    method,
    kind: 'analytical',
    source: 'The series for a plane wave on an elastic cylinder (Faran 1951), at a fictitious frequency',
    run: () => scatter(2.404825557695773, { mesh: arc('wall', 1, 0, 2 * Math.PI, 72), plane: 'strain' }, 2e-4),
  },
  {
    id: 'elastic-sphere-in-water',
    method,
    kind: 'analytical',
    source: 'The series for a plane wave on an elastic sphere (Faran 1951), at a fictitious frequency',
    full: true,
    run: () => scatter(Math.PI, { mesh: quarterSphere(10), symmetry: ['y', 'z'] }, 5e-3),
  },
  {
    id: 'shaken-block-under-water',
    method,
    kind: 'analytical',
    source: 'Transfer matrices for plane waves in a damped block, shaken at its base, under water with a free surface',
    async run() {
      const [omega, modulus, shake] = [3000, Complex.scale([1, 0.1], 1.2 * 3e9), 1e-6];
      const sides = (name: string, from: number) => [0, 0.5].map((y) => line(name, [from, y], [from + 1, y], 10));
      const { probes } = await solveOne(omega, {
        mesh: joinMeshes([
          ...['base', 'face', 'top'].map((name, x) => line(name, [x, 0], [x, 0.5], 5)),
          ...sides('rollers', 0),
          ...sides('walls', 1),
        ]),
        plane: 'strain',
        materials: { water, block: { E: 3e9, nu: 0.25, rho: 1200, damping: { lossFactor: 0.1 } } },
        regions: [
          { material: 'block', boundary: ['base', 'rollers', 'face'] },
          { material: 'water', boundary: ['face', 'walls', 'top'] },
        ],
        conditions: [
          { at: 'top', pressure: 0 },
          { at: 'rollers', normalDisplacement: 0 },
          { at: 'base', displacement: [shake, 0] },
        ],
        probes: [
          [1.5, 0.2],
          [1, 0.3],
          [0.5, 0.2],
        ],
      });
      const inWater = (x: number): Complex[] =>
        carry(
          [
            [1, 0],
            [0, 0],
          ],
          x - 2,
          [water.rho * water.c ** 2, 0],
          [-water.rho * omega ** 2, 0],
        );
      const inBlock = (x: number): Complex[] => carry(inWater(1), x - 1, modulus, [-1200 * omega ** 2, 0]);
      const sized = (value: Complex, sign = 1): Complex =>
        Complex.divide(Complex.scale(value, sign * shake), inBlock(0)[0]);
      return [
        compare(
          'pressure',
          valuesOf(probes, 'pressure'),
          [1.5, 1].map((x) => sized(inWater(x)[1], -1)),
          2e-4,
        ),
        compare(
          'displacement',
          valuesOf(probes, 'displacement'),
          [1, 0.5].map((x) => [sized(inBlock(x)[0]), [0, 0]]),
          2e-4,
        ),
      ];
    },
  },
];
